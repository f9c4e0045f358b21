//! From threaded code to the stack IR.
//!
//! ```text
//! cells → decode → peephole → instructions → lower → structure → lambda
//! ```
//!
//! [`survey`] and [`reach`] tell the planner what a word may do. [`late`] ties the lambdas of a
//! rehearsal to the definitions that the binary compiles.

mod decode;
mod inline;
mod instruction;
mod late;
mod likely;
mod lower;
mod peephole;
mod primitives;
mod program;
mod reach;
mod remarks;
mod structure;
mod survey;

pub use late::{Late, Pattern};
pub use program::lower;
pub use reach::Reach;
pub use remarks::absences;
pub use survey::{Survey, Traits};
