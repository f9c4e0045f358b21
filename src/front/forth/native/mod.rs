//! From the AST to the stack IR: the steps become its main block, and each word a lambda.

mod definition;
mod primitives;
mod program;
mod spelling;
mod stack_comment;

pub use primitives::EXECUTE;
pub use program::lower;
pub use stack_comment::item_names;
