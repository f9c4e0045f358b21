//! The steps of primitives, and of the tests that keep them off the slow way through C.

use super::encoder::{Encoder, Fault};
use super::operations::Operation;
use super::{FIRST_ARGUMENT, MAX_ARGUMENTS};
use crate::source::Span;
use crate::tape::ir::{Action, Primitive, Value};

/// `BFC_TAPE_STACK_SLOTS`.
const STACK_SLOTS: i64 = 1 << 20;

/// The variable that holds the address of the tape's left edge.
const LEFT_EDGE: usize = FIRST_ARGUMENT + MAX_ARGUMENTS;

/// The steps that compute the result of an action from its inputs, if there are any.
fn letters(action: &Action) -> Option<&'static str> {
    action.output.and(match action.primitive {
        Primitive::Copy => Some(""),
        Primitive::Add => Some("p"),
        Primitive::Subtract => Some("d"),
        Primitive::Multiply => Some("t"),
        Primitive::And => Some("&"),
        Primitive::Or => Some("|"),
        Primitive::Xor => Some("^"),
        Primitive::Minimum => Some("l"),
        _ => None,
    })
}

impl<'a> Encoder<'a> {
    pub(super) fn action(&mut self, action: &'a Action, span: Span) {
        if let Some(letters) = letters(action) {
            action.inputs.iter().for_each(|input| self.steps.value(input));
            letters.chars().for_each(|letter| self.steps.add(letter, 0));
            return action.output.into_iter().for_each(|target| self.steps.store(target));
        }
        let (lesser, greater) = match (action.primitive, &action.inputs[..]) {
            (Primitive::PutText, _) => return self.text(action),
            (Primitive::NeedRoom, [depth, Value::Constant(count)]) => {
                (&Value::Constant(STACK_SLOTS - count), depth)
            }
            (Primitive::NeedEntries, [depth, count]) => (depth, count),
            _ => return self.action_in_c(action, span),
        };
        let failure = self.failure(Fault::Action(action), span);
        self.jump_if_less(lesser, greater, failure);
    }

    pub(super) fn action_in_c(
        &mut self,
        &Action { primitive, ref inputs, output }: &Action,
        span: Span,
    ) {
        self.pass(inputs);
        let text =
            |input: &Value| if let Value::Text(text) = input { Some(text.clone()) } else { None };
        let operation = Operation::Act {
            primitive,
            inputs: inputs.iter().map(text).collect(),
            has_result: output.is_some(),
        };
        self.operate('O', operation, primitive.definition().has_position.then_some(span));
        if let Some(target) = output {
            self.steps.argument(0);
            self.steps.store(target);
        }
    }

    /// Letter by letter, since a text of its own would be a case of C.
    fn text(&mut self, action: &Action) {
        for (letter, shift) in action.letters() {
            self.steps.value(shift);
            self.steps.add('a', letter.into());
            self.steps.set_argument(0);
            let put = Operation::Act {
                primitive: Primitive::PutByte,
                inputs: vec![None],
                has_result: false,
            };
            self.operate('O', put, None);
        }
    }

    pub(super) fn seek(&mut self, target: &'a Value, span: Span) {
        let machine = self.plan.program.machine;
        let bytes = i64::from(machine.width.bits() / 8);
        if !matches!(target, Value::Constant(cell) if (0..machine.cells).contains(cell)) {
            let failure = self.failure(Fault::Seek(target), span);
            self.jump_if_less(target, &Value::Constant(0), failure);
            self.jump_if_less(&Value::Constant(machine.cells - 1), target, failure);
        }
        self.steps.value(target);
        self.steps.list.extend([('k', bytes), ('t', 0)].into_iter().filter(|_| bytes > 1));
        self.steps.list.extend([
            ('v', LEFT_EDGE as i64),
            ('p', 0),
            ('a', machine.margin * bytes),
            ('P', 0),
        ]);
    }

    fn jump_if_less(&mut self, left: &Value, right: &Value, label: usize) {
        self.steps.value(left);
        self.steps.value(right);
        self.steps.add('<', 0);
        self.jump('y', label);
    }
}
