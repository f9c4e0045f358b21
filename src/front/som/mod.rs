//! $0M: ints, doubles, chars, strings, arrays and blocks, with commands overloaded on all of them.

mod ast;
mod commands;
mod elements;
mod iteration;
mod lower;
mod parse;
mod primitives;
mod typing;

pub use commands::COMMANDS;
pub use lower::lower;
pub use parse::{highlights, parse};
