//! Forth, in both dialects. `docs/internals/forth.md` explains the design.
//!
//! A Forth program extends its own compiler, so the build has to run it.
//!
//! ```text
//! kernel + system → machine → plan → native → stack IR → C, with output's additions
//! ```

mod dictionary;
mod kernel;
mod machine;
mod native;
mod output;
mod plan;
mod syntax;
mod system;

use std::fmt;

pub use syntax::dialect;

use crate::c;
use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::{FrontEnd, Ir};
use crate::stack::Flow;
use crate::stack::ir::Program;
use native::Late;
use output::Surroundings;
use plan::Rest;

pub struct Forth;

/// A stage of the stack IR, and what the C needs beside it.
pub struct Surrounded<Code> {
    code: Code,
    surroundings: Surroundings,
}

impl FrontEnd for Forth {
    type Ast = syntax::Text;
    type Ir = Surrounded<Program>;

    fn parse(context: &mut Context) -> Result<syntax::Text> {
        Ok(syntax::Text(context.sources.file(context.file).clone()))
    }

    fn lower(_: syntax::Text, context: &mut Context) -> Result<Self::Ir> {
        let plan = plan::make(context)?;
        let late = match &plan.rest {
            Rest::Nothing(_) => Late::default(),
            Rest::Interpret(resumption) => Late::of(plan.words(), resumption),
        };
        let code = native::lower(&plan, &late, context.optimising());
        let absences = native::absences(&plan, &late, &code);
        let mut surroundings = Surroundings::of(plan, &late, &code);
        for absence in absences {
            context.messages.remarks.extend(absence.remark);
            surroundings.absent_words.push((absence.span, absence.reason));
        }
        Ok(Surrounded { code, surroundings })
    }
}

impl Ir for Surrounded<Program> {
    type Optimised = Surrounded<Flow>;

    fn optimise(self, context: &mut Context) -> Result<Self::Optimised> {
        Ok(Surrounded { code: self.code.optimise(context)?, surroundings: self.surroundings })
    }

    fn generate(optimised: Self::Optimised, context: &mut Context) -> Result<c::Unit> {
        let mut unit = Program::generate(optimised.code, context)?;
        optimised.surroundings.add_to(&mut unit);
        Ok(unit)
    }
}

impl fmt::Display for Surrounded<Flow> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.code.fmt(f)
    }
}
