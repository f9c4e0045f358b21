//! What all the stack languages share: one IR, one optimiser and one C generator.
//!
//! ```text
//! ir::Program → outline → specialise → flow::Flow → passes → generate → c::Unit
//! ```

pub mod arithmetic;
pub mod command;
pub mod console;
pub mod exports;
mod flow;
mod generate;
pub mod inspect;
pub mod ir;
mod passes;
mod remarks;
mod specialise;

pub use flow::Flow;
pub use generate::generate;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use specialise::{Mode, specialise};

pub fn optimise(mut program: ir::Program, context: &mut Context) -> Result<Flow> {
    ir::verify(&program, "lowering")?;
    passes::outline(&mut program);
    ir::verify(&program, "outline")?;
    let lists_calls = context.options.lists_calls();
    if context.optimising() {
        if let Some(functions) = specialise(&program, Mode::Optimising) {
            let flow = passes::refine(program, functions, Mode::Optimising, lists_calls)?;
            context.messages.remarks.extend(remarks::on_slow_loops(&flow));
            return Ok(flow);
        }
        let remark = "the program's types did not settle, so it is translated plainly";
        context.remark(Diagnostic::note(remark));
    }
    let functions =
        specialise(&program, Mode::Plain).ok_or_else(|| Diagnostic::bug("no plain translation"))?;
    passes::refine(program, functions, Mode::Plain, lists_calls)
}

/// What a check has to say of a program.
pub fn check(program: &ir::Program, context: &mut Context) {
    inspect::inspect(program).publish(program, context.messages);
}
