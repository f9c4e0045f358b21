//! Runs a program as far as the build may, and decides what is left for the binary.
//!
//! The first try is for a binary with no text interpreter ([`standalone`]). If later text depends
//! on the run, the build starts again, for a binary that goes on interpreting ([`resume`]).

mod absent;
mod binary;
mod errors;
mod exports;
mod late;
mod likely;
mod patterns;
mod reach;
mod rehearsal;
mod resume;
mod review;
mod session;
mod standalone;

use std::collections::HashSet;
use std::rc::Rc;

pub use binary::{Action, Step};
pub use exports::Export;
pub use late::Late;
pub use patterns::Pattern;
pub use reach::{Reach, Use, use_by};
pub use resume::Resumption;
pub use review::Review;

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

    pub fn export(&self, name: &str) -> Result<Export> {
        exports::find(self.words(), name)
    }
}

pub fn make(context: &mut Context) -> Result<Plan> {
    let system = Rc::new(System::assemble(context.language)?);
    build(&system, context).map_err(|first| {
        let (Review { mut mistakes, .. }, ()) = review(&system, context, |_, _| ());
        // A review may have lost its way before the first.
        let last = mistakes.pop().unwrap_or(first);
        context.messages.errors.extend(mistakes);
        last
    })
}

/// Reports every mistake, and gives what `read` makes of the whole program.
pub fn check<T>(context: &mut Context, read: impl Fn(&Review, Words) -> T) -> Result<(Review, T)> {
    let system = Rc::new(System::assemble(context.language)?);
    let (mut found, result) = review(&system, context, read);
    let mistakes = std::mem::take(&mut found.mistakes);
    if found.has_kept_words && mistakes.is_empty() {
        let error = build(&system, context).err();
        context.messages.errors.extend(error);
    } else if found.is_certain {
        context.messages.errors.extend(mistakes);
    } else {
        context.messages.warnings.extend(mistakes.into_iter().map(errors::as_warning));
    }
    if !found.has_kept_words {
        context.messages.warnings.extend(found.missing_file.take());
    }
    Ok((found, result))
}

fn build(system: &Rc<System>, context: &mut Context) -> Result<Plan> {
    let (plan, messages) = in_best_modes(context.language, |modes| attempt(modes, system, context));
    context.messages.warnings.extend(messages.warnings);
    context.messages.remarks.extend(messages.remarks);
    plan
}

fn review<T>(
    system: &System,
    context: &mut Context,
    read: impl Fn(&Review, Words) -> T,
) -> (Review, T) {
    in_best_modes(context.language, |modes| {
        let texts = Texts::new(context.sources, context.file, &context.options.search_path);
        let mut session = Session::new(system, texts, modes);
        let review = review::review(&mut session);
        let result = read(&review, session.words());
        ((review, result), Wishes::of(&session))
    })
}

/// What reading the program in some modes has shown of those that it needs.
struct Wishes {
    modes: i64,
    met_unmatched: bool,
}

impl Wishes {
    fn of(session: &Session) -> Wishes {
        Wishes { modes: session.machine.wanted_modes, met_unmatched: session.met_unmatched.get() }
    }
}

fn in_best_modes<T>(language: Language, mut read: impl FnMut(i64) -> (T, Wishes)) -> T {
    let mut modes = 0;
    let (mut outcome, mut wishes) = read(modes);
    // The text shows only as it is read which modes it needs. They can only grow.
    while wishes.modes != modes {
        modes = wishes.modes;
        (outcome, wishes) = read(modes);
    }
    // A program for gforth may count or move the control items on the data stack.
    if wishes.met_unmatched && language == Language::Forth {
        let (other, wishes) = read(modes | SHARED_CONTROL_TRAIT);
        if !wishes.met_unmatched {
            return other;
        }
    }
    outcome
}

fn attempt(
    modes: i64,
    system: &Rc<System>,
    context: &mut Context,
) -> ((Result<Plan>, Messages), Wishes) {
    let (file, search_path) = (context.file, &context.options.search_path);
    let (exports, mut messages) = (&context.options.exports, Messages::default());
    let mut session = Session::new(system, Texts::new(context.sources, file, search_path), modes);
    let parts = match standalone::plan(&mut session, exports) {
        Ok((image, steps, reach)) => Ok((image, steps, Rest::Nothing(reach))),
        Err(standalone::Failure::Error(error)) => Err(error),
        Err(standalone::Failure::NeedsInterpreter(reason)) => {
            // The first try has skipped words, so its machine is of no use to the second.
            drop(session);
            session = Session::new(system, Texts::new(context.sources, file, search_path), modes);
            let parts = resume::plan(&mut session, !exports.is_empty(), &mut messages.warnings);
            // The second try may run the program to its end after all.
            if let Ok((_, _, Rest::Interpret(_))) = parts {
                messages.remarks.push(interpreter_note(reason));
            }
            parts
        }
    };
    let wishes = Wishes::of(&session);
    let Session { machine, dictionary, .. } = session;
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
    ((plan, messages), wishes)
}

fn interpreter_note(reason: Diagnostic) -> Diagnostic {
    let message = format!("the binary holds the text interpreter, since {}", reason.message);
    let hint = "run it with BFC_THREADED=1 to see which later definitions it finds no C for";
    Diagnostic { message, ..reason }.hint(hint)
}
