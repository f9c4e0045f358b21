//! The operations that rearrange, count or empty the stack. On cached items they cost nothing.

use super::cache::{MAX_ARGUMENTS, WHOLE_STACK};
use super::state::{Memory, Operand, Value};
use super::walker::{Step, Walker};
use crate::stack::arithmetic;
use crate::stack::flow::memory;
use crate::stack::ir::{Kinds, Op, Shuffle};

const COMPUTED_INDEX: &str = "it reaches into the stack by a computed index";

impl Walker<'_, '_> {
    pub fn shuffle(&mut self, shuffle: Shuffle) -> Step {
        let taken = self.pop_many(shuffle.takes.into())?;
        shuffle.gives.iter().for_each(|&index| self.push(taken[usize::from(index)]));
        Ok(())
    }

    pub fn pop_integer(&mut self) -> Step<Value> {
        let value = self.pop()?;
        self.expect(value, Kinds::INT)
    }

    /// The index as a number of items, if the items down to it can be cached.
    pub fn cacheable(&self, index: &Value) -> Option<usize> {
        let limit = self.state.stack.cached.len().max(MAX_ARGUMENTS);
        usize::try_from(index.as_int()?).ok().filter(|&index| index <= limit)
    }

    /// The item `index` below the top, which stays.
    pub fn peek(&mut self, index: usize) -> Step<Value> {
        let place = self.locate(index)?;
        Ok(self.state.stack.cached[place])
    }

    /// Caches the item `index` below the top, and gives its place in the cache.
    fn locate(&mut self, index: usize) -> Step<usize> {
        self.reach(index + 1)?;
        self.note_reach(index + 1);
        Ok(self.state.stack.cached.len() - 1 - index)
    }

    pub fn pick(&mut self) -> Step {
        let index = self.pop_integer()?;
        let value = if let Some(index) = self.cacheable(&index) {
            self.peek(index)?
        } else {
            // The top stays cached, so that a loop around the pick moves nothing. A long run of
            // constants is likely the table that is picked from.
            let cached = &self.state.stack.cached;
            let stays = |value: &&Value| {
                cached.len() < memory::PICKS.len() || matches!(value.operand, Operand::Local(_))
            };
            let kept = cached.iter().rev().take(memory::PICKS.len() - 1).take_while(stays).count();
            self.spill(kept, COMPUTED_INDEX);
            let items = self.memory(COMPUTED_INDEX).items;
            let mut inputs = self.state.stack.cached.clone();
            let ty = inputs.iter().fold(items, |ty, value| ty.join(value.ty));
            inputs.push(index);
            self.fetch(&memory::PICKS[kept], &inputs, ty)?
        };
        self.push(value);
        Ok(())
    }

    pub fn roll(&mut self) -> Step {
        let index = self.pop_integer()?;
        let value = if let Some(index) = self.cacheable(&index) {
            let place = self.locate(index)?;
            self.state.stack.cached.remove(place)
        } else {
            let known = self.expose_stack(COMPUTED_INDEX);
            known.at_least = known.at_least.saturating_sub(1);
            let items = known.items;
            self.fetch(&memory::ROLL, &[index], items)?
        };
        self.push(value);
        Ok(())
    }

    pub fn put(&mut self) -> Step {
        self.reach(2)?;
        let index = self.pop_integer()?;
        if let Some(index) = self.cacheable(&index) {
            let place = self.locate(index)?;
            self.state.stack.cached[place..].rotate_right(1);
        } else {
            let value = self.pop()?;
            self.expose_stack(COMPUTED_INDEX);
            self.store_items(self.state.level(), &value.ty, 1, COMPUTED_INDEX);
            self.run(&memory::PUT, &[value, index]);
        }
        Ok(())
    }

    pub fn depth(&mut self) -> Step {
        let cached = Value::int(self.state.stack.cached.len() as i64);
        let mut depth = cached;
        if self.state.stack.memory.is_some() {
            self.memory(WHOLE_STACK);
            depth = self.fetch(&memory::DEPTH, &[], cached.ty)?;
            if cached.as_int() != Some(0) {
                depth = self.fetch(&arithmetic::ADD, &[depth, cached], cached.ty)?;
            }
        }
        self.push(depth);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.note_reach(self.state.stack.cached.len());
        self.state.stack.cached.clear();
        if self.state.stack.memory.is_some() && !self.memory(WHOLE_STACK).items.is_empty() {
            *self.expose_stack(WHOLE_STACK) = Memory::default();
            self.run(&memory::CLEAR, &[]);
        }
    }

    pub fn for_each_item(&mut self, all: &[Op], each: &[Op]) -> Step {
        self.note_reach(self.state.stack.cached.len());
        let cached = std::mem::take(&mut self.state.stack.cached);
        if self.state.stack.memory.is_some() && !self.memory(WHOLE_STACK).items.is_empty() {
            self.block(all)?;
        }
        cached.into_iter().try_for_each(|value| {
            self.push(value);
            self.block(each)
        })
    }
}
