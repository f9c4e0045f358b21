//! From the AST to the stack IR: the steps become its main block, and each word a lambda.

mod definition;
mod primitives;
mod program;
mod spelling;
mod stack_comment;

pub use program::lower;
