//! The IR of the tape languages, its passes and its C. `docs/internals/tape.md` is the tour.

mod builder;
mod evaluate;
mod generate;
mod ir;
mod passes;

pub use builder::Builder;
pub use generate::generate;
pub use ir::{
    Block, Function, Machine, Primitive, Program, Relation, Role, Target, Value, Variable,
};
pub use passes::optimise;
