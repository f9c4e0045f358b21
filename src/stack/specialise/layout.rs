//! Which parts of a state are cached. Paths that meet must agree on it, so each gives up what
//! any other lacks.

use std::collections::BTreeSet;

use super::cache::UNEVEN;
use super::state::{Bindings, Stack, State};
use super::walker::Walker;
use crate::stack::ir::Slot;

#[derive(Clone, PartialEq, Eq)]
pub struct Layout {
    stacks: Vec<StackLayout>,
    /// Whether the paths are on different stacks, so that all must forget theirs.
    forgets_stacks: bool,
    floats: usize,
    slots: BTreeSet<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct StackLayout {
    cached: usize,
    in_memory: bool,
    scope_is_saved: bool,
}

impl Layout {
    pub fn of(state: &State) -> Layout {
        let stack_layout = |stack: &Stack| StackLayout {
            cached: stack.cached.len(),
            in_memory: stack.memory.is_some(),
            scope_is_saved: matches!(stack.scope, Bindings::Saved),
        };
        Layout {
            stacks: state.stacks().map(stack_layout).collect(),
            forgets_stacks: false,
            floats: state.floats.len(),
            slots: state.slots.keys().copied().collect(),
        }
    }

    /// The richest layout to which both can be brought.
    pub fn common(mut self, other: &Layout) -> Layout {
        self.forgets_stacks |= other.forgets_stacks || self.stacks.len() != other.stacks.len();
        if self.forgets_stacks {
            let cached = self.stacks.last().map_or(0, |top| top.cached);
            self.stacks = vec![StackLayout { cached, in_memory: true, scope_is_saved: false }];
        }
        for (mine, theirs) in self.stacks.iter_mut().rev().zip(other.stacks.iter().rev()) {
            mine.in_memory |= theirs.in_memory || mine.cached != theirs.cached;
            mine.cached = mine.cached.min(theirs.cached);
            mine.scope_is_saved |= theirs.scope_is_saved && !self.forgets_stacks;
        }
        self.floats = self.floats.min(other.floats);
        self.slots.retain(|slot| other.slots.contains(slot));
        self
    }
}

impl Walker<'_, '_> {
    /// Gives the current state a layout that it has in common with others.
    ///
    /// A stack that goes to memory takes those below it along. It does so on every path alike.
    pub fn fit(&mut self, layout: &Layout) {
        if layout.forgets_stacks {
            self.forget_stacks();
        }
        for (level, stack) in layout.stacks.iter().enumerate() {
            if stack.in_memory && level > 0 {
                self.memory_at(level, UNEVEN);
            }
            self.spill_at(level, stack.cached, UNEVEN);
            if stack.scope_is_saved {
                self.save_scopes_up_to(level);
            }
        }
        self.spill_floats(layout.floats);
        self.state.slots.retain(|slot, _| layout.slots.contains(slot));
    }
}
