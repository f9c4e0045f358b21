//! Makes bounds checks few and keeps them out of loops, without changing when a program fails.
//!
//! A check may move across anything that does not show. The accesses that overtake it are safe
//! because the tape has a padding of zeros at both ends.

mod lift;
mod merge;
mod overtake;
mod prune;

pub use lift::lift_out_of_loops;
pub use merge::merge;
pub use overtake::drop_overtaken;
pub use prune::prune;
