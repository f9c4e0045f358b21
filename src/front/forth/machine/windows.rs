//! Lets a program reach the stacks and the machine's pointers through addresses.
//!
//! A word that is given such an address runs on a copy of the stacks in memory, which is then
//! read back. `crt/forth/windows.h` does the same in the binary.

use std::ptr;

use super::{Machine, Stack};
use crate::front::forth::kernel::layout::{CELL, IP, R0, RP, S0, SP, in_stack_area};
use crate::front::forth::kernel::memory::{ADD_STORE, FETCH, STORE};
use crate::front::forth::kernel::{Inputs, MayStop, Outputs, Sandbox};
use crate::stack::ir::Primitive;

impl Machine<'_> {
    pub(super) fn run_on_memory(
        &mut self,
        primitive: &Primitive,
        run: fn(&mut dyn Sandbox, Inputs) -> MayStop<Outputs>,
        inputs: Inputs,
    ) -> MayStop<Outputs> {
        if !(in_stack_area(inputs[0]) || in_stack_area(inputs[1]) || in_stack_area(inputs[2])) {
            return run(self, inputs);
        }
        // A binary without the engine has no such addresses, so this word cannot be its step.
        self.knowledge.seen.compiler = true;
        match inputs {
            [pointer @ (SP | RP | IP), ..] if ptr::eq(primitive, &FETCH) => {
                // The result of `sp @` counts itself.
                Ok([self.pointer(pointer)? + if pointer == SP { CELL } else { 0 }, 0, 0])
            }
            [value, pointer @ (SP | RP | IP), ..] if ptr::eq(primitive, &STORE) => {
                self.set_pointer(pointer, value)
            }
            [step, pointer @ (SP | RP | IP), ..] if ptr::eq(primitive, &ADD_STORE) => {
                let value = self.pointer(pointer)?.wrapping_add(step);
                self.set_pointer(pointer, value)
            }
            _ => {
                self.copy_stacks_out()?;
                let outputs = run(self, inputs)?;
                self.copy_stacks_back().and(Ok(outputs))
            }
        }
    }

    fn pointer(&mut self, pointer: i64) -> MayStop<i64> {
        Ok(match pointer {
            SP => S0 + CELL * self.data.whole_depth()? as i64,
            RP => R0 + CELL * self.returns.len() as i64,
            _ => self.ip(),
        })
    }

    fn set_pointer(&mut self, pointer: i64, value: i64) -> MayStop<Outputs> {
        match pointer {
            SP => self.data.whole_depth().and(self.data.set_depth(value.wrapping_sub(S0) >> 3))?,
            RP => self.returns.set_depth(value.wrapping_sub(R0) >> 3)?,
            _ => self.jump(value),
        }
        Ok([0; 3])
    }

    fn copy_stacks_out(&mut self) -> MayStop<()> {
        self.data.whole_depth()?;
        self.burn((self.data.len() + self.returns.len()) as i64)?;
        for (stack, floor) in [(&self.data, S0), (&self.returns, R0)] {
            let bytes: Vec<u8> = stack.items().iter().flat_map(|item| item.to_le_bytes()).collect();
            if let Some(window) = self.memory.bytes_mut(floor + CELL, bytes.len()) {
                window.copy_from_slice(&bytes);
            }
        }
        Ok(())
    }

    fn copy_stacks_back(&mut self) -> MayStop<()> {
        let stacks: [(&mut Stack, i64); 2] = [(&mut self.data, S0), (&mut self.returns, R0)];
        for (stack, floor) in stacks.into_iter().filter(|(stack, _)| stack.len() > 0) {
            for (item, number) in stack.top_items(stack.len() as i64 - 1)?.iter_mut().zip(1..) {
                *item = self.memory.peek(floor + number * CELL);
            }
        }
        Ok(())
    }
}
