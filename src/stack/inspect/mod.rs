//! Finds what a check tells the user: each lambda's stack effect, and the commands that must fail.
//!
//! The specialiser sees only what the top level reaches, and hides an uneven branch by spilling.
//! This walk takes every lambda alone, on arguments of which nothing is known, and may give up at
//! any point. It claims a fault only where no path gets past the command.

mod apply;
mod calls;
mod control;
mod effects;
mod faults;
mod state;
mod walker;

pub use effects::{Counts, Effect, describes};
pub use state::{Meeting, Unevenness};

use super::ir::{LambdaId, Program};
use crate::context::Messages;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use walker::Walker;

pub struct Findings {
    /// Each with the lambda that it is in, unless that is the top level.
    pub warnings: Vec<(Option<LambdaId>, Diagnostic)>,
    /// For each lambda.
    pub outcomes: Vec<Outcome>,
    /// For each lambda, its effect on the types that it was seen to be given.
    pub effects: Vec<Option<Effect>>,
}

/// What a lambda does, whatever it is given.
#[derive(Clone, Default)]
pub enum Outcome {
    Fixed(Effect),
    /// Its paths surely leave the stack at different depths.
    Uneven(Unevenness),
    NeverReturns,
    #[default]
    Unknown,
}

pub fn inspect(program: &Program) -> Findings {
    Walker::new(program).run()
}

impl Findings {
    /// Hands the effects and the warnings to a check. Faults in a broken text may be of its making.
    pub fn publish(self, program: &Program, messages: &mut Messages) {
        let effects = program
            .lambdas
            .iter()
            .zip(&self.effects)
            .filter(|(lambda, _)| lambda.span != Span::NONE);
        let effects = effects
            .filter_map(|(lambda, effect)| Some((lambda.span, effect.as_ref()?.to_string())));
        if let Some(index) = &mut messages.index {
            index.effects.extend(effects);
        }
        if messages.errors.is_empty() {
            messages.warnings.extend(self.warnings.into_iter().map(|(_, warning)| warning));
            messages.warnings.sort_by_key(|warning| warning.span);
        }
    }
}
