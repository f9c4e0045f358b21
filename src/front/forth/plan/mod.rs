//! Runs a program as far as the build may, and decides what is left for the binary.
//!
//! The first try is for a binary with no text interpreter ([`standalone`]). If later text depends
//! on the run, the build starts again, for a binary that goes on interpreting ([`resume`]).

mod binary;
mod errors;
mod late;
mod likely;
mod reach;
mod resume;
mod session;
mod standalone;

use std::collections::HashSet;

pub use binary::{Action, Step};
pub use late::{Late, Pattern};
pub use reach::{Reach, Use, use_by};
pub use resume::Resumption;

use super::dictionary::{Dictionary, Words};
use super::kernel::layout::Areas;
use super::memory::{Image, Memory};
use super::system::System;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use session::Session;

pub struct Plan {
    pub system: System,
    pub dictionary: Dictionary,
    /// Holds every definition that may become C.
    pub memory: Memory,
    pub late_constants: HashSet<i64>,
    pub areas: Areas,
    /// The memory that the binary starts with.
    pub image: Image,
    /// What the binary does first.
    pub steps: Vec<Step>,
    pub rest: Rest,
}

/// What follows the steps.
pub enum Rest {
    /// Nothing: they are the whole program, and this is what they can reach.
    Nothing(Reach),
    Interpret(Resumption),
}

impl Plan {
    pub fn words(&self) -> Words<'_> {
        let Plan { system, dictionary, memory, late_constants, .. } = self;
        Words { system, dictionary, memory, late_constants }
    }
}

pub fn make(context: &mut Context) -> Result<Plan> {
    let system = System::assemble(context.language)?;
    let mut session = Session::new(&system, context.sources, context.file);
    let (image, steps, rest) = match standalone::plan(&mut session) {
        Ok((image, steps, reach)) => (image, steps, Rest::Nothing(reach)),
        Err(standalone::Failure::Error(error)) => return Err(error),
        Err(standalone::Failure::NeedsInterpreter(reason)) => {
            // The first try has skipped words, so its machine is of no use to the second.
            drop(session);
            session = Session::new(&system, context.sources, context.file);
            let parts = resume::plan(&mut session, &mut context.messages.warnings)?;
            // The second try may run the program to its end after all.
            if let Rest::Interpret(_) = parts.2 {
                context.messages.remarks.push(interpreter_note(reason));
            }
            parts
        }
    };
    let Session { machine, dictionary, .. } = session;
    let (memory, knowledge) = (machine.memory, machine.knowledge);
    let (areas, late_constants) = (knowledge.areas, knowledge.late_constants);
    Ok(Plan { system, dictionary, memory, late_constants, areas, image, steps, rest })
}

fn interpreter_note(reason: Diagnostic) -> Diagnostic {
    let message = format!("the binary holds the text interpreter, since {}", reason.message);
    Diagnostic { message, ..reason }
}
