//! Stacks opened on top of the current one. One whose items all stay cached never exists at run
//! time, and neither do its scoped variables.

use super::cache::WHOLE_STACK;
use super::state::{Bindings, Memory, Stack, Value};
use super::walker::{Step, Walker};
use crate::stack::flow::memory;
use crate::stack::ir::{Op, Scope};

/// How many scoped variables a program may have for their values to be cached.
const MAX_CACHED_BINDINGS: usize = 64;

/// How many stacks are followed at once. States are copied at every branch.
const MAX_KNOWN_STACKS: usize = 32;

pub const OTHER_STACK: &str = "it may return on another stack";
const OPENS_IN_MEMORY: &str = "it opens a stack in memory";

impl Walker<'_, '_> {
    /// The part in memory of a known stack, which is opened at run time if it was not yet.
    pub fn memory_at(&mut self, level: usize, reason: &'static str) -> &mut Memory {
        self.note_memory(level, reason);
        if level == 0 {
            self.footprint.memory.get_or_insert(reason);
        } else if self.state.stack_at(level).memory.is_none() {
            // Its items will come to lie on those below, which must be in memory by then.
            if !self.state.stack_at(level).isolated {
                self.spill_at(level - 1, 0, OPENS_IN_MEMORY);
                self.memory_at(level - 1, OPENS_IN_MEMORY);
                self.state.pristine = false;
            }
            self.run(&memory::OPEN_STACK, &[Value::int(0)]);
        }
        self.state.stack_at(level).memory.get_or_insert_default()
    }

    fn enter_stack(&mut self, stack: Stack) {
        self.state.outer.push(std::mem::replace(&mut self.state.stack, stack));
    }

    pub fn isolated(&mut self, body: &[Op]) -> Step {
        let span = self.output.span;
        self.enter_stack(Stack { isolated: true, ..Stack::default() });
        self.block(body)?;
        self.output.span = span;
        self.clear();
        if self.state.stack.memory.is_some() {
            self.run(&memory::CLOSE_STACK, &[]);
        }
        self.state.stack = self.state.outer.pop().unwrap_or_default();
        Ok(())
    }

    pub fn open_stack(&mut self) -> Step {
        if self.state.level() == MAX_KNOWN_STACKS {
            self.forget_stacks();
        }
        let count = self.pop_integer()?;
        if let Some(count) = self.cacheable(&count) {
            let cached = self.pop_many(count)?;
            self.enter_stack(Stack { cached, ..Stack::default() });
        } else {
            let below = self.expose_stack(WHOLE_STACK);
            below.at_least = 0;
            let memory = Some(*below);
            self.run(&memory::OPEN_STACK, &[count]);
            self.enter_stack(Stack { memory, ..Stack::default() });
        }
        let bound = (0..self.analysis.scoped.len())
            .map(|index| self.initial_binding(index))
            .collect::<Step<Vec<_>>>()?;
        let too_many = bound.len() > MAX_CACHED_BINDINGS;
        self.state.stack.scope = Bindings::Cached(bound);
        if too_many {
            self.save_scopes();
        }
        Ok(())
    }

    fn initial_binding(&mut self, index: usize) -> Step<Value> {
        let variable = self.program().variable(self.analysis.scoped[index]);
        let initial = Value::constant(variable.initial);
        let Scope::Stack { item: Some(item) } = variable.scope else { return Ok(initial) };
        match self.state.stack.memory {
            None => Ok(self.state.stack.cached.get(usize::from(item)).copied().unwrap_or(initial)),
            Some(known) => self.fetch(
                &memory::ITEM_OR_ZERO,
                &[Value::int(item.into())],
                known.items.join(initial.ty),
            ),
        }
    }

    pub fn close_stack(&mut self) {
        let Some(below) = self.state.outer.pop() else {
            self.forget_stacks();
            self.run(&memory::CLOSE_STACK, &[]);
            self.restore_scope();
            let anything = self.facts().items;
            self.memory(OTHER_STACK).add(&anything, 0);
            return;
        };
        let closed = std::mem::replace(&mut self.state.stack, below);
        if let Some(known) = closed.memory {
            self.run(&memory::CLOSE_STACK, &[]);
            self.store_items(self.state.level(), &known.items, known.at_least, OPENS_IN_MEMORY);
        }
        if matches!(closed.scope, Bindings::Saved) {
            self.restore_scope();
        }
        closed.cached.into_iter().for_each(|value| self.push(value));
    }

    /// Leaves all known stacks and scopes to the runtime, so that code may close any of them.
    pub fn forget_stacks(&mut self) {
        self.memory(OTHER_STACK);
        self.save_scopes();
        self.footprint.memory.get_or_insert(OTHER_STACK);
        self.footprint.stacks = true;
        self.state.outer.clear();
        self.state.stack.scope = Bindings::Inherited;
        self.state.pristine = false;
    }
}
