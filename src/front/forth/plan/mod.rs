//! Runs a program as far as the build may, and decides what is left for the binary.
//!
//! The first try is for a binary with no text interpreter ([`standalone`]). If later text depends
//! on the run, the build starts again, for a binary that goes on interpreting ([`resume`]).

mod absent;
mod binary;
mod errors;
mod late;
mod likely;
mod patterns;
mod reach;
mod rehearsal;
mod resume;
mod session;
mod standalone;

use std::collections::HashSet;
use std::rc::Rc;

pub use binary::{Action, Step};
pub use late::Late;
pub use patterns::Pattern;
pub use reach::{Reach, Use, use_by};
pub use resume::Resumption;

use super::dictionary::{Dictionary, Words};
use super::kernel::layout::{Areas, SHARED_CONTROL_TRAIT};
use super::machine::Texts;
use super::memory::{Image, Memory};
use super::system::System;
use crate::context::{Context, Messages};
use crate::diagnostic::{Diagnostic, Result};
use crate::language::Language;
use session::Session;

pub struct Plan {
    pub system: Rc<System>,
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
    let system = Rc::new(System::assemble(context.language)?);
    let mut attempt = Attempt::in_modes(0, &system, context);
    // The text shows only as it is read which modes it needs. They can only grow.
    while attempt.wanted_modes != attempt.modes {
        attempt = Attempt::in_modes(attempt.wanted_modes, &system, context);
    }
    // A program for gforth may count or move the control items on the data stack.
    if attempt.met_unmatched && context.language == Language::Forth {
        let other = Attempt::in_modes(attempt.modes | SHARED_CONTROL_TRAIT, &system, context);
        if !other.met_unmatched {
            attempt = other;
        }
    }
    context.messages.warnings.extend(attempt.messages.warnings);
    context.messages.remarks.extend(attempt.messages.remarks);
    attempt.plan
}

/// What comes of reading the program in some modes.
struct Attempt {
    modes: i64,
    wanted_modes: i64,
    met_unmatched: bool,
    messages: Messages,
    plan: Result<Plan>,
}

impl Attempt {
    fn in_modes(modes: i64, system: &Rc<System>, context: &mut Context) -> Attempt {
        let (file, search_path) = (context.file, &context.options.search_path);
        let mut messages = Messages::default();
        let mut session =
            Session::new(system, Texts::new(context.sources, file, search_path), modes);
        let parts = match standalone::plan(&mut session) {
            Ok((image, steps, reach)) => Ok((image, steps, Rest::Nothing(reach))),
            Err(standalone::Failure::Error(error)) => Err(error),
            Err(standalone::Failure::NeedsInterpreter(reason)) => {
                // The first try has skipped words, so its machine is of no use to the second.
                drop(session);
                session =
                    Session::new(system, Texts::new(context.sources, file, search_path), modes);
                let parts = resume::plan(&mut session, &mut messages.warnings);
                // The second try may run the program to its end after all.
                if let Ok((_, _, Rest::Interpret(_))) = parts {
                    messages.remarks.push(interpreter_note(reason));
                }
                parts
            }
        };
        let Session { machine, dictionary, met_unmatched, .. } = session;
        let (memory, knowledge) = (machine.memory, machine.knowledge);
        let (areas, late_constants) = (knowledge.areas, knowledge.late_constants);
        let system = system.clone();
        let plan = parts.map(|(image, steps, rest)| Plan {
            system,
            dictionary,
            memory,
            late_constants,
            areas,
            image,
            steps,
            rest,
        });
        let (wanted_modes, met_unmatched) = (machine.wanted_modes, met_unmatched.get());
        Attempt { modes, wanted_modes, met_unmatched, messages, plan }
    }
}

fn interpreter_note(reason: Diagnostic) -> Diagnostic {
    let message = format!("the binary holds the text interpreter, since {}", reason.message);
    let hint = "run it with BFC_THREADED=1 to see which later definitions it finds no C for";
    Diagnostic { message, ..reason }.hint(hint)
}
