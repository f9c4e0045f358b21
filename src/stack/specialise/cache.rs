//! The current stack: its cached top, and the traffic between that and memory.

use super::state::{Memory, Value};
use super::walker::{Step, Stopped, Walker};
use crate::stack::flow::{Origin, memory};
use crate::stack::ir::{Kinds, Type};

/// How many items stay cached. States are copied at every branch.
const MAX_CACHED: usize = 32;

/// How many items a function takes as arguments, and how deep a pick or roll by a constant is
/// made among cached items.
pub const MAX_ARGUMENTS: usize = 10;

const UNDERFLOW: &str = "stack underflow";

// Why a function has no fixed stack effect.
pub const UNEVEN: &str = "its paths leave different numbers of items";
pub const WHOLE_STACK: &str = "it works on the whole stack";
const TOO_DEEP: &str = "it takes items that its caller holds in memory";
const TOO_MANY: &str = "it stacks many items";
const PLAIN: &str = "not inferred at -O0";

/// Raises what a lambda wants, if this instance got all of that and there is room for more.
fn raise(wanted: &mut usize, got: usize, missing: usize) -> bool {
    let may_rise = *wanted == got && got + missing <= MAX_ARGUMENTS;
    *wanted += if may_rise { missing } else { 0 };
    may_rise
}

impl Walker<'_, '_> {
    pub fn push(&mut self, value: Value) {
        if self.state.stack.cached.len() >= MAX_CACHED {
            self.spill(MAX_CACHED / 2, TOO_MANY);
        }
        self.state.stack.cached.push(value);
    }

    pub fn pop(&mut self) -> Step<Value> {
        self.reach(1)?;
        self.note_reach(1);
        self.state.stack.cached.pop().ok_or(Stopped)
    }

    /// The top `count` items, deepest first.
    pub fn pop_many(&mut self, count: usize) -> Step<Vec<Value>> {
        self.reach(count)?;
        self.note_reach(count);
        let cached = &mut self.state.stack.cached;
        Ok(cached.split_off(cached.len() - count))
    }

    /// Makes sure that the top `count` items are cached.
    pub fn reach(&mut self, count: usize) -> Step {
        let missing = count.saturating_sub(self.state.stack.cached.len());
        if missing > 0 {
            self.ask_for_arguments(missing)?;
        }
        (0..missing).try_for_each(|_| self.reload())
    }

    /// Abandons the walk if the items that it lacks could be passed as further arguments.
    pub fn ask_for_arguments(&mut self, missing: usize) -> Step {
        let instance = &self.analysis.instances[self.id];
        let Origin::Lambda(lambda) = instance.origin else { return Ok(()) };
        let possible = !self.is_plain() && self.state.level() == 0 && self.state.pristine;
        let wanted = &mut self.analysis.wanted[lambda.0 as usize].items;
        if possible && raise(wanted, instance.arguments.items.len(), missing) {
            return Err(self.abandon());
        }
        Ok(())
    }

    /// The same for floats.
    pub fn ask_for_floats(&mut self, missing: usize) -> Step {
        let instance = &self.analysis.instances[self.id];
        let Origin::Lambda(lambda) = instance.origin else { return Ok(()) };
        let possible = !self.is_plain() && !self.footprint.floats;
        let wanted = &mut self.analysis.wanted[lambda.0 as usize].floats;
        if possible && raise(wanted, instance.arguments.floats, missing) {
            return Err(self.abandon());
        }
        Ok(())
    }

    /// Caches so many items and floats, even if the stacks hold fewer. A path that is short of
    /// them may well only hand them on, and then they go back where they came from.
    pub fn borrow(&mut self, items: usize, floats: usize) -> Step {
        while self.state.stack.cached.len() < items.min(MAX_ARGUMENTS) {
            let known = self.memory(UNEVEN);
            known.at_least = known.at_least.saturating_sub(1);
            let ty = known.items;
            let value = self.fetch(&memory::BORROW, &[], ty)?;
            self.state.stack.cached.insert(0, value);
        }
        while self.state.floats.len() < floats.min(MAX_ARGUMENTS) {
            self.footprint.floats = true;
            let value = self.fetch(&memory::BORROW_FLOAT, &[], Type::of(Kinds::FLOAT))?;
            self.state.floats.insert(0, value);
        }
        Ok(())
    }

    /// Moves one item from memory to the bottom of the cache.
    pub fn reload(&mut self) -> Step {
        if self.state.stack.memory.is_none() {
            return Err(self.fail(UNDERFLOW));
        }
        let plain = self.is_plain();
        let known = self.memory(if plain { PLAIN } else { TOO_DEEP });
        let pop = if known.at_least > 0 && !plain { &memory::TAKE } else { &memory::POP };
        known.at_least = known.at_least.saturating_sub(1);
        let items = known.items;
        let value = self.fetch(pop, &[], items)?;
        self.state.stack.cached.insert(0, value);
        Ok(())
    }

    /// The part of the current stack that is in memory, for code that is about to work on it.
    pub fn memory(&mut self, reason: &'static str) -> &mut Memory {
        self.memory_at(self.state.level(), reason)
    }

    /// Moves all but the top `kept` cached items to memory.
    pub fn spill(&mut self, kept: usize, reason: &'static str) {
        self.spill_at(self.state.level(), kept, reason);
    }

    pub fn spill_at(&mut self, level: usize, kept: usize, reason: &'static str) {
        let cached = &mut self.state.stack_at(level).cached;
        let spilled: Vec<Value> = cached.drain(..cached.len().saturating_sub(kept)).collect();
        for value in spilled {
            self.store_items(level, &value.ty, 1, reason);
            self.run(&memory::PUSH, &[value]);
        }
    }

    /// Notes that at least `count` items of this type go to memory.
    pub fn store_items(&mut self, level: usize, ty: &Type, count: usize, reason: &'static str) {
        self.memory_at(level, reason).add(ty, count);
        self.analysis.facts.spill(ty);
        self.state.pristine &= level > 0;
    }

    /// Puts the whole current stack in memory, for code that is about to work on it there.
    pub fn expose_stack(&mut self, reason: &'static str) -> &mut Memory {
        self.spill(0, reason);
        self.state.pristine &= self.state.level() > 0;
        self.memory(reason)
    }

    /// Leaves nothing cached, as the plain translation does between commands.
    pub fn flush(&mut self) {
        let anything = Type::of(self.program().dialect.kinds);
        let known = self.expose_stack(PLAIN);
        *known = Memory { items: anything, at_least: 0 };
        self.spill_floats(0);
        self.save_scopes();
    }

    pub fn move_to_floats(&mut self) -> Step {
        self.pop().map(|value| self.push_float(value))
    }

    pub fn push_float(&mut self, value: Value) {
        if self.state.floats.len() >= MAX_CACHED {
            self.spill_floats(MAX_CACHED / 2);
        }
        self.state.floats.push(value);
    }

    pub fn move_from_floats(&mut self) -> Step {
        let value = match self.state.floats.pop() {
            Some(value) => value,
            None => {
                self.ask_for_floats(1)?;
                self.footprint.floats = true;
                self.fetch(&memory::POP_FLOAT, &[], Type::of(Kinds::FLOAT))?
            }
        };
        self.push(value);
        Ok(())
    }

    pub fn spill_floats(&mut self, kept: usize) {
        let count = self.state.floats.len().saturating_sub(kept);
        for value in self.state.floats.drain(..count).collect::<Vec<_>>() {
            self.footprint.floats = true;
            self.run(&memory::PUSH_FLOAT, &[value]);
        }
    }
}
