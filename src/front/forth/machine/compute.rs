//! Runs the kernel's rows that take items off the stacks and put others there.

use super::{Machine, Stack};
use crate::front::forth::kernel::{Evaluation, Inputs, MayStop, Outputs, Transfer, floats};
use crate::stack::ir::{Effects, Kinds, Output, Primitive, Shuffle};

impl Machine<'_> {
    pub(super) fn transfer(&mut self, Transfer { returns, data }: &Transfer) -> MayStop<()> {
        let mut items = [0; 6];
        take(&mut self.returns, &mut items, 0, returns.takes)?;
        take(&mut self.data, &mut items, returns.takes, data.takes)?;
        give(&mut self.returns, &items, returns.gives)?;
        give(&mut self.data, &items, data.gives)
    }

    /// The commonest computation: pure, and on two cells.
    #[inline(always)]
    pub(super) fn fold(&mut self, primitive: &Primitive, last: i64) -> MayStop<()> {
        let inputs = [self.data.pop()?, last];
        let result = primitive.fold.and_then(|fold| fold(&inputs)).unwrap_or(0);
        // A fold gives 1 for true, and Forth's true is -1.
        self.data.push(if let [Output::Flag] = primitive.outputs { -result } else { result })
    }

    pub(super) fn compute(
        &mut self,
        primitive: &Primitive,
        evaluation: &Evaluation,
    ) -> MayStop<()> {
        let mut inputs: Inputs = [0; 4];
        for (input, value) in primitive.inputs.iter().zip(&mut inputs).rev() {
            *value =
                if input.kinds == Kinds::FLOAT { self.floats.pop()? } else { self.data.pop()? };
        }
        let [a, b] = [floats::value(inputs[0]), floats::value(inputs[1])];
        let outputs: Outputs = match evaluation {
            Evaluation::Fold => [primitive.fold.and_then(|fold| fold(&inputs)).unwrap_or(0), 0, 0],
            // Only a word that can fail takes addresses, which may point into a stack.
            Evaluation::Run(run) if primitive.effects.contains(Effects::FAILS) => {
                self.run_on_memory(primitive, *run, inputs)?
            }
            Evaluation::Run(run) => run(self, inputs)?,
            Evaluation::Float(compute) => [compute(a, b).to_bits() as i64, 0, 0],
            Evaluation::FloatTest(test) => [test(a, b).into(), 0, 0],
            Evaluation::Later(outputs) => self.guess().and(Ok(*outputs))?,
        };
        primitive.outputs.iter().zip(outputs).try_for_each(|(output, value)| match output {
            Output::Flag => self.data.push(-value),
            &Output::Of(Kinds::FLOAT) => self.floats.push(value),
            _ => self.data.push(value),
        })
    }
}

pub fn rearrange(stack: &mut Stack, shuffle: &Shuffle) -> MayStop<()> {
    let mut items = [0; 6];
    take(stack, &mut items, 0, shuffle.takes)?;
    give(stack, &items, shuffle.gives)
}

fn take(stack: &mut Stack, items: &mut [i64; 6], first: u8, count: u8) -> MayStop<()> {
    let mut places = items[first.into()..][..count.into()].iter_mut().rev();
    places.try_for_each(|place| stack.pop().map(|item| *place = item))
}

fn give(stack: &mut Stack, items: &[i64; 6], indices: &[u8]) -> MayStop<()> {
    indices.iter().try_for_each(|&index| stack.push(items[usize::from(index)]))
}
