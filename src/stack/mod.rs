//! What all the stack languages share: one IR, one optimiser and one C generator.
//!
//! ```text
//! ir::Program → outline → specialise → flow::Flow → passes → generate → c::Unit
//! ```

pub mod arithmetic;
pub mod command;
pub mod console;
mod flow;
mod generate;
pub mod ir;
mod passes;
mod specialise;
#[cfg(test)]
mod tests;

pub use flow::Flow;

use crate::c;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::pipeline::Ir;
use specialise::{Mode, specialise};

impl Ir for ir::Program {
    type Optimised = Flow;

    fn optimise(mut self, context: &mut Context) -> Result<Flow> {
        passes::outline(&mut self);
        if context.optimising() {
            if let Some(functions) = specialise(&self, Mode::Optimising) {
                return Ok(passes::refine(self, functions, Mode::Optimising));
            }
            context.remark(Diagnostic::note(
                "the program's types did not settle, so it is translated plainly",
            ));
        }
        let functions = specialise(&self, Mode::Plain)
            .ok_or_else(|| Diagnostic::bug("no plain translation"))?;
        Ok(passes::refine(self, functions, Mode::Plain))
    }

    fn generate(flow: Flow, context: &mut Context) -> Result<c::Unit> {
        Ok(generate::generate(&flow, context.sources))
    }
}
