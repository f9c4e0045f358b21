//! BogusForth 0.8.4: one-character commands on numbers, byte strings and functions.

mod ast;
mod commands;
mod lex;
mod lower;
mod parse;
mod primitives;
mod recognise;

pub use commands::COMMANDS;
pub use lex::highlights;
pub use lower::lower;
pub use parse::parse;
pub use recognise::{Likeness, recognise};
