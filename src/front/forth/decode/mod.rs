//! Reads threaded code back as instructions, and finds what a word may do.
//!
//! ```text
//! cells → decoder → peephole → instructions → survey
//! ```

mod decoder;
mod instruction;
mod peephole;
mod survey;

pub use instruction::{Body, Guard, Instruction, Obstacle, Op, Origin, Role, Value};
pub use survey::{Survey, Traits, callees};
