//! Runs the kernel's rows that take items off the stacks and put others there.

use super::{Flow, Machine, Stack};
use crate::front::forth::kernel::{Evaluation, Inputs, Outputs, Transfer, floats};
use crate::stack::ir::{Effects, Kinds, Output, Primitive, Shuffle};

impl Machine<'_> {
    pub(super) fn transfer(&mut self, Transfer { returns, data }: &Transfer) -> Flow<()> {
        let mut items = [0; 6];
        take(&mut self.returns, &mut items, 0, returns.takes)?;
        take(&mut self.data, &mut items, returns.takes, data.takes)?;
        give(&mut self.returns, &items, returns.gives)?;
        give(&mut self.data, &items, data.gives)
    }

    /// The commonest computation: pure, and on two cells.
    #[inline(always)]
    pub(super) fn fold(&mut self, primitive: &Primitive, last: i64) -> Flow<()> {
        let inputs = [self.data.pop()?, last];
        let result = primitive.fold.and_then(|fold| fold(&inputs)).unwrap_or(0);
        self.data.push(if let [Output::Flag] = primitive.outputs { -result } else { result })
    }

    pub(super) fn compute(&mut self, primitive: &Primitive, evaluation: &Evaluation) -> Flow<()> {
        let mut inputs: Inputs = [0; 4];
        let mut index = primitive.inputs.len();
        while index > 0 {
            index -= 1;
            let is_float = primitive.inputs[index].kinds == Kinds::FLOAT;
            inputs[index] = if is_float { self.floats.pop()? } else { self.data.pop()? };
        }
        let [a, b] = [floats::value(inputs[0]), floats::value(inputs[1])];
        let outputs: Outputs = match evaluation {
            Evaluation::Fold => [primitive.fold.and_then(|fold| fold(&inputs)).unwrap_or(0), 0, 0],
            Evaluation::Run(run) if primitive.effects.contains(Effects::FAILS) => {
                self.run_on_memory(primitive, *run, inputs)?
            }
            Evaluation::Run(run) => run(self, inputs)?,
            Evaluation::Float(compute) => [compute(a, b).to_bits() as i64, 0, 0],
            Evaluation::FloatTest(test) => [test(a, b).into(), 0, 0],
            Evaluation::Later(outputs) => self.guess().and(Ok(*outputs))?,
        };
        while index < primitive.outputs.len() {
            match primitive.outputs[index] {
                Output::Flag => self.data.push(-outputs[index])?,
                Output::Of(Kinds::FLOAT) => self.floats.push(outputs[index])?,
                _ => self.data.push(outputs[index])?,
            }
            index += 1;
        }
        Ok(())
    }
}

pub fn rearrange(stack: &mut Stack, shuffle: &Shuffle) -> Flow<()> {
    let mut items = [0; 6];
    take(stack, &mut items, 0, shuffle.takes)?;
    give(stack, &items, shuffle.gives)
}

// These loops count by hand, which an unoptimised build of bfc runs several times faster.
fn take(stack: &mut Stack, items: &mut [i64; 6], first: u8, mut count: u8) -> Flow<()> {
    while count > 0 {
        count -= 1;
        items[(first + count) as usize] = stack.pop()?;
    }
    Ok(())
}

fn give(stack: &mut Stack, items: &[i64; 6], mut indices: &[u8]) -> Flow<()> {
    while let [index, rest @ ..] = indices {
        stack.push(items[*index as usize])?;
        indices = rest;
    }
    Ok(())
}
