//! Reads threaded code back as instructions, and finds what a word may do.
//!
//! ```text
//! cells → steps → paths → peephole → frames → instructions → survey
//! ```
//!
//! `decoder` drives these, and `returns` says what a word that defeats them does to its callers.

mod decoder;
mod frames;
mod instruction;
mod marks;
mod paths;
mod peephole;
mod returns;
mod steps;
mod survey;

pub use decoder::Decoder;
pub use instruction::{Body, Frame, Guard, Instruction, Obstacle, Op, Origin, Role, Value};
pub use survey::{Survey, Traits, callees};
