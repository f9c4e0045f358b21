//! Source files: their decoded text, and spans that point into it.

mod decode;
mod digest;
mod file;
mod map;
mod span;

pub use decode::{LINE_ENDS, narrow_text};
pub use digest::Digest;
pub use file::SourceFile;
pub use map::{Disk, LoadError, Loader, SourceMap, read_bounded};
pub use span::{FileId, Span};
