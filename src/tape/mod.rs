//! The IR of the tape languages, its passes and its C. `docs/internals/tape.md` is the tour.

mod builder;
mod call_graph;
mod evaluate;
mod generate;
mod ir;
mod passes;
#[cfg(test)]
mod tests;

pub use builder::Builder;
pub use ir::{
    Block, Function, Machine, Primitive, Program, Relation, Role, Target, Value, Variable,
};

use crate::c;
use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::Ir;

impl Ir for Program {
    type Optimised = Program;

    fn optimise(mut self, context: &mut Context) -> Result<Program> {
        if context.optimising() {
            passes::optimise(&mut self);
        }
        passes::prepare_for_c(&mut self, context.optimising());
        Ok(self)
    }

    fn generate(program: Program, context: &mut Context) -> Result<c::Unit> {
        Ok(generate::unit(&program, context))
    }
}
