//! Learns the stack effect of each inlined lambda, for people to read. No code depends on it.

use super::walker::Walker;
use crate::stack::flow::StackEffect;
use crate::stack::ir::{Kinds, LambdaId};

/// The effects so far of the inlined lambdas that the walk is inside of.
#[derive(Default)]
pub struct InlinedEffects(Vec<OpenEffect>);

struct OpenEffect {
    lambda: LambdaId,
    level: usize,
    /// The cached items at its start.
    before: Vec<Kinds>,
    /// How many of them it has left alone.
    untouched: usize,
    in_memory: Option<&'static str>,
}

impl Walker<'_, '_> {
    fn cached_kinds(&self) -> Vec<Kinds> {
        self.state.stack.cached.iter().map(|value| value.ty.kinds()).collect()
    }

    pub fn begin_inlined(&mut self, lambda: LambdaId) {
        let before = self.cached_kinds();
        self.inlined.0.retain(|open| open.lambda != lambda);
        self.inlined.0.push(OpenEffect {
            lambda,
            level: self.state.level(),
            untouched: before.len(),
            before,
            in_memory: None,
        });
    }

    pub fn end_inlined(&mut self, lambda: LambdaId) {
        let Some(open) = self.inlined.0.extract_if(.., |open| open.lambda == lambda).next() else {
            return;
        };
        let touched = |kinds: &[Kinds]| kinds.get(open.untouched..).unwrap_or_default().to_vec();
        let in_memory = open
            .in_memory
            .or((open.level != self.state.level()).then_some(super::nested::OTHER_STACK));
        let effect = StackEffect {
            takes: touched(&open.before),
            gives: Some(touched(&self.cached_kinds())),
            in_memory,
        };
        self.output.function.inlined.insert(lambda, effect);
    }

    /// Notes that the top `count` cached items are looked at.
    pub fn note_reach(&mut self, count: usize) {
        let (level, below) = (self.state.level(), self.state.stack.cached.len() - count);
        for open in self.inlined.0.iter_mut().filter(|open| open.level == level) {
            open.untouched = open.untouched.min(below);
        }
    }

    pub fn note_memory(&mut self, level: usize, reason: &'static str) {
        for open in self.inlined.0.iter_mut().filter(|open| open.level == level) {
            open.in_memory.get_or_insert(reason);
        }
    }
}
