//! Lets a program reach the stacks and the machine's pointers through addresses.
//!
//! A word that is given such an address runs on a copy in memory of the items that it may touch,
//! which is then read back. `crt/forth/windows.h` does the same in the binary.

use std::ptr;

use super::Machine;
use crate::front::forth::kernel::layout::{
    CELL, DATA_BASE, FLOAT_BASE, FRAMES, IP, R0, RETURN_BASE, RP, S0, SP, in_stack_area,
};
use crate::front::forth::kernel::memory::{ADD_STORE, FETCH, STORE};
use crate::front::forth::kernel::{Inputs, MayStop, Outputs, Sandbox};
use crate::stack::ir::Primitive;

/// For each view, its stack among the machine's three, its base, and the step from item to item.
pub const VIEWS: [(usize, i64, i64); 5] = [
    (0, DATA_BASE, -CELL),
    (1, FLOAT_BASE, -CELL),
    (2, RETURN_BASE, -CELL),
    (0, S0, CELL),
    (2, R0, CELL),
];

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
                let items = self.items_in_reach(&inputs[..primitive.inputs.len()])?;
                for &(address, stack, index) in &items {
                    let item = self.stacks()[stack].items()[index];
                    self.memory.set_unjournaled(address, item);
                }
                let outputs = run(self, inputs)?;
                for (address, stack, index) in items {
                    let item = self.memory.peek(address);
                    self.stacks()[stack].set_item(index, item);
                }
                Ok(outputs)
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

    /// The address, the stack and the index of each item that a word with these inputs may touch.
    fn items_in_reach(&mut self, inputs: &[i64]) -> MayStop<Vec<(i64, usize, usize)>> {
        let depths = [self.data.whole_depth()?, self.floats.len(), self.returns.len()];
        let mut items = Vec::new();
        for (at, &start) in inputs.iter().enumerate().filter(|(_, start)| in_stack_area(**start)) {
            // A count follows its address. It may be one of cells.
            let count = inputs[at + 1..].iter().find(|input| !in_stack_area(**input));
            let cells = count.map_or(0, |&count| count.clamp(0, (FRAMES - start) / CELL));
            self.burn(cells)?;
            for address in (0..=cells.max(1)).map(|cell| (start & -CELL) + cell * CELL) {
                items.extend(VIEWS.iter().find_map(|&(stack, base, step)| {
                    let index = usize::try_from((address - base) / step - 1).ok()?;
                    (index < depths[stack]).then_some((address, stack, index))
                }));
            }
        }
        Ok(items)
    }
}
