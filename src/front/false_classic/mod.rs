//! Classic FALSE: untyped 32-bit cells, 26 variables, and lambdas that are numbers.

mod ast;
mod commands;
mod exports;
mod lower;
mod parse;

pub use commands::COMMANDS;
pub use lower::lower;
pub use parse::{highlights, parse};
