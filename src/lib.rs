//! Compiles FALSE, Falsish, Brainfuck, Forth, $0M and BogusForth to readable C and to
//! standalone executables.

mod c;
mod cli;
mod context;
mod diagnostic;
mod driver;
mod front;
mod language;
mod limits;
mod options;
mod pipeline;
mod source;
mod stack;
mod tape;

#[doc(hidden)]
pub use cli::main as command_line;
pub use language::Language;
