//! Source files: their decoded text, and spans that point into it.

mod decode;
mod file;
mod map;
mod span;

pub use file::SourceFile;
pub use map::{Disk, LoadError, Loader, SourceMap};
pub use span::{FileId, Span};
