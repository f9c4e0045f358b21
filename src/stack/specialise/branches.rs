//! Conditions, on a flag or on a value's kind.

use super::merge::Edge;
use super::state::{State, Value};
use super::walker::{Step, Walker};
use crate::stack::flow::{Body, Expr, StmtKind};
use crate::stack::ir::{Block, Constant, Kinds, Op, OpKind};

/// How far after a condition a second one is sought that its arms decide.
const MAX_LOOKAHEAD: usize = 6;

/// One arm as far as it has been walked.
pub struct Arm {
    code: Body,
    /// `None` if its end is never reached.
    state: Option<State>,
}

impl Arm {
    /// How many items and floats it leaves cached, if it ends.
    pub fn cached(&self) -> Option<(usize, usize)> {
        self.state.as_ref().map(|state| (state.stack.cached.len(), state.floats.len()))
    }
}

impl Walker<'_, '_> {
    /// Walks one of several paths that start in `state`.
    pub fn arm(&mut self, state: State, walk: impl FnOnce(&mut Self) -> Step) -> Arm {
        self.state = state;
        let (code, step) = self.apart(walk);
        Arm { code, state: step.ok().map(|()| self.state.clone()) }
    }

    /// The arm's code, after adding the edge with which it ends.
    pub fn close_arm(&mut self, mut arm: Arm, edges: &mut Vec<Edge>) -> Body {
        if let Some(state) = arm.state {
            self.state = state;
            let (code, edge) = self.apart(Self::edge);
            arm.code.extend(code);
            edges.push(edge);
        }
        arm.code
    }

    /// Writes an `if` with these arms, and goes on from where they meet.
    pub fn choose(&mut self, flag: Value, [then, otherwise]: [Arm; 2]) -> Step {
        let mut edges = Vec::new();
        let (then, otherwise) =
            (self.close_arm(then, &mut edges), self.close_arm(otherwise, &mut edges));
        self.emit(StmtKind::If { test: flag.expr(), then, otherwise });
        self.merge(edges)
    }

    pub fn branch(&mut self, then: &Block, otherwise: &Block, rest: &mut &[Op]) -> Step {
        let tested = self.pop()?;
        let flag = self.truth(tested)?;
        if let Some(known) = flag.as_int() {
            return self.block(if known != 0 { then } else { otherwise });
        }
        let (mut if_true, mut if_false) = (self.state.clone(), self.state.clone());
        if self.is_flag(&tested) {
            let true_value = Value::int(self.program().dialect.true_value);
            if_true.refine_top(tested.operand, true_value);
        }
        if tested.ty.is_within(Kinds::INT) {
            if_false.refine_top(tested.operand, Value::int(0));
        }
        let mut arms = [
            self.arm(if_true, |walker| walker.block(then)),
            self.arm(if_false, |walker| walker.block(otherwise)),
        ];
        while let Some(length) = self.decided_ahead(&arms, rest) {
            let (taken, after) = rest.split_at(length);
            *rest = after;
            for arm in &mut arms {
                let Some(state) = arm.state.take() else { continue };
                let more = self.arm(state, |walker| walker.block(taken));
                arm.code.extend(more.code);
                arm.state = more.state;
            }
        }
        self.choose(flag, arms)
    }

    /// How many of the next operations lead up to, and include, a condition that the two arms
    /// decide in opposite ways. Each arm then takes its own half of it, and no code is repeated.
    ///
    /// This is how `$[…]?~[…]?`, FALSE's only if-else, comes to have one stack effect.
    fn decided_ahead(&self, arms: &[Arm; 2], rest: &[Op]) -> Option<usize> {
        let length =
            rest.iter().take(MAX_LOOKAHEAD).position(|op| matches!(op.kind, OpKind::If { .. }))?;
        let [first, second] =
            arms.each_ref().map(|arm| self.foresee(arm.state.as_ref()?, &rest[..length]));
        let is_exit_test =
            rest[length].blocks().flatten().all(|op| matches!(op.kind, OpKind::Break));
        match (first, second) {
            (Some(first), Some(second)) => first != second,
            // A loop's test is small enough to repeat.
            _ => {
                is_exit_test
                    && rest[..length].iter().all(|op| matches!(op.kind, OpKind::EndInlined(_)))
                    && first.or(second).is_some()
            }
        }
        .then_some(length + 1)
    }

    /// Whether the top is true after `ops`, if constants alone tell.
    fn foresee(&self, state: &State, ops: &[Op]) -> Option<bool> {
        let mut stack = state.stack.cached.clone();
        for op in ops {
            match op.kind {
                OpKind::Push(constant @ Constant::Int(_)) => stack.push(Value::constant(constant)),
                OpKind::EndInlined(_) => {}
                OpKind::Shuffle(shuffle) => {
                    let taken = stack.split_off(stack.len().checked_sub(shuffle.takes.into())?);
                    stack.extend(shuffle.gives.iter().map(|&index| taken[usize::from(index)]));
                }
                OpKind::Apply(primitive) => {
                    let inputs = stack.split_off(stack.len().checked_sub(primitive.inputs.len())?);
                    stack.push(self.fold(primitive, &inputs)?);
                }
                _ => return None,
            }
        }
        Some(stack.last()?.as_int()? != 0)
    }

    pub fn branch_on_kind(
        &mut self,
        depth: usize,
        kinds: Kinds,
        [then, otherwise]: [&Block; 2],
    ) -> Step {
        let value = self.peek(depth)?;
        if value.ty.is_within(kinds) {
            return self.block(then);
        }
        if !value.ty.may_be(kinds) {
            return self.block(otherwise);
        }
        let flag = self.flag(Expr::HasKind(Box::new(value.expr()), kinds));
        let before = self.state.clone();
        let arms = [(kinds, then), (!kinds, otherwise)].map(|(kinds, block)| {
            self.arm(before.clone(), |walker| {
                walker.narrow(value.operand, kinds);
                walker.block(block)
            })
        });
        self.choose(flag, arms)
    }
}
