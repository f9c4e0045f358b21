//! Falsish: FALSE with floats, text, named variables, nested stacks and code made at run time.

mod ast;
mod big;
mod commands;
mod loops;
mod lower;
mod names;
mod parse;
mod primitives;
mod reduce;

pub use commands::COMMANDS;
pub use lower::lower;
pub use parse::{highlights, parse};
pub use reduce::code_of;
