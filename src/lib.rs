//! Compiles FALSE, Falsish, Brainfuck, Forth, $0M and BogusForth to readable C and to
//! standalone executables.
//!
//! ```
//! use bfc::{Language, Program};
//!
//! let program = Program::new("answer.f", "6 7*.").language(Language::False);
//! assert!(program.to_c()?.contains("int main("));
//!
//! let folder = tempfile::tempdir()?;
//! let executable = folder.path().join("answer.exe");
//! program.build(&executable)?;
//! assert_eq!(std::process::Command::new(&executable).output()?.stdout, b"42");
//!
//! let error = Program::new("open.f", "1 [2").to_c().unwrap_err();
//! assert!(error.to_string().contains("open.f:1:3"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod backend;
mod c;
mod cli;
mod context;
mod diagnostic;
mod driver;
mod front;
mod html;
mod indent;
mod index;
mod language;
mod limits;
mod lsp;
mod options;
mod pipeline;
mod source;
mod stack;
mod tape;

pub use api::{Error, Program};
#[doc(hidden)]
pub use cli::main as command_line;
pub use language::Language;
