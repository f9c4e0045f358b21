//! Learns the stack effect of each inlined lambda, for people to read. No code depends on it.

use super::walker::Walker;
use crate::stack::flow::StackEffect;
use crate::stack::ir::{Kinds, LambdaId};

/// An inlined lambda that the walk is inside of.
pub struct Watch {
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
        self.watches.retain(|watch| watch.lambda != lambda);
        self.watches.push(Watch {
            lambda,
            level: self.state.level(),
            untouched: before.len(),
            before,
            in_memory: None,
        });
    }

    pub fn end_inlined(&mut self, lambda: LambdaId) {
        let Some(watch) = self.watches.extract_if(.., |watch| watch.lambda == lambda).next() else {
            return;
        };
        let touched = |kinds: &[Kinds]| kinds.get(watch.untouched..).unwrap_or_default().to_vec();
        let in_memory = watch
            .in_memory
            .or((watch.level != self.state.level()).then_some(super::nested::OTHER_STACK));
        let effect = StackEffect {
            takes: touched(&watch.before),
            gives: Some(touched(&self.cached_kinds())),
            in_memory,
        };
        self.function.inlined.insert(lambda, effect);
    }

    /// Notes that the top `count` cached items are looked at.
    pub fn note_reach(&mut self, count: usize) {
        let (level, below) = (self.state.level(), self.state.stack.cached.len() - count);
        for watch in self.watches.iter_mut().filter(|watch| watch.level == level) {
            watch.untouched = watch.untouched.min(below);
        }
    }

    pub fn note_memory(&mut self, level: usize, reason: &'static str) {
        for watch in self.watches.iter_mut().filter(|watch| watch.level == level) {
            watch.in_memory.get_or_insert(reason);
        }
    }
}
