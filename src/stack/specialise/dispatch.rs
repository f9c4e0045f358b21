//! Calls of a lambda that is a value: direct, by a `switch`, or through `bfc_call_lambda`.

use super::analysis::DISPATCHER;
use super::instance::Boundary;
use super::state::{Memory, State, Value, VariableTypes};
use super::walker::{Step, Stopped, Walker};
use crate::source::Span;
use crate::stack::flow::{Expr, Shape, StmtKind, VariableSet, memory};
use crate::stack::ir::{Effects, Kinds, LambdaId, Type};

/// Among how many lambdas a call chooses by a `switch` of its own.
const MAX_CASES: usize = 32;

const CALLS_UNKNOWN: &str = "it calls something that is known only at run time";

impl Walker<'_, '_> {
    /// Runs the lambda on top of the stack. If some are `likely`, others go to the fallback.
    pub fn call(&mut self, likely: Option<&[LambdaId]>) -> Step {
        let callee = self.pop()?;
        let Some(targets) = likely.map(<[_]>::to_vec).or_else(|| self.targets(&callee.ty)) else {
            return self.call_by_guess(callee);
        };
        let may_be_other = likely.is_some() || !callee.ty.is_within(Kinds::LAMBDA);
        let other = if likely.is_some() {
            callee
        } else {
            Value { ty: callee.ty.only(!Kinds::LAMBDA), ..callee }
        };
        match (&targets[..], may_be_other) {
            ([], _) => return self.call_fallback(other),
            (&[only], false) => return self.invoke_in_versions(only),
            _ => {}
        }
        let (before, mut edges) = (self.state.clone(), Vec::new());
        let (mut cases, mut fewest) = (Vec::new(), None);
        for lambda in targets {
            let arm = self.arm(before.clone(), |walker| walker.invoke_on_trust(lambda));
            fewest =
                fewest.into_iter().chain(arm.cached()).reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)));
            cases.push((self.program().lambda(lambda).number, self.close_arm(arm, &mut edges)));
        }
        let default = if may_be_other {
            // The rare path fits itself to the others, which then keep their results in locals.
            let (items, floats) = fewest.filter(|_| likely.is_some()).unwrap_or_default();
            let arm = self.arm(before, |walker| {
                walker.call_fallback(other)?;
                walker.borrow(items, floats)
            });
            self.close_arm(arm, &mut edges)
        } else {
            cases.pop().map(|(_, code)| code).unwrap_or_default()
        };
        let subject = Expr::LambdaNumber(Box::new(self.operand(&callee)));
        self.emit(StmtKind::Switch { subject, cases, default });
        self.merge(edges)
    }

    /// The lambdas that a value of this type may be, if they are few.
    fn targets(&mut self, ty: &Type) -> Option<Vec<LambdaId>> {
        let mut targets: Vec<LambdaId> = ty.lambdas()?.collect();
        if !self.program().dialect.tagged && ty.may_be(Kinds::INT) {
            targets.extend(
                self.facts()
                    .in_integers
                    .as_ref()
                    .filter(|in_integers| in_integers.len() <= MAX_CASES)?,
            );
            targets.sort();
            targets.dedup();
        }
        Some(targets)
    }

    fn call_fallback(&mut self, callee: Value) -> Step {
        self.push(callee);
        self.perform_here(&self.program().call_fallback)
    }

    pub fn call_unknown(&mut self, callee: Value) -> Step {
        let number =
            self.define(Expr::LambdaNumber(Box::new(callee.expr())), Type::of(Kinds::INT))?;
        let found =
            self.perform_primitive(&memory::CALL_LAMBDA, &[number])?.pop().ok_or(Stopped)?;
        let after = self.state.clone();
        let arms = [
            self.arm(after.clone(), |_| Ok(())),
            self.arm(after, |walker| walker.call_fallback(callee)),
        ];
        self.choose(found, arms)
    }

    /// Puts everything in memory, where any lambda may look for it.
    pub fn prepare_unknown_call(&mut self, effects: Effects) {
        (self.footprint.reads, self.footprint.writes) = (VariableSet::ALL, VariableSet::ALL);
        if !effects.lends_stacks() {
            return self.analysis.facts.spill(&Type::of(Kinds::INT));
        }
        if self.analysis.facts.stacks_may_change {
            self.forget_stacks();
        }
        self.expose_stack(CALLS_UNKNOWN);
        self.spill_floats(0);
        self.footprint.floats = true;
    }

    /// Keeps only what is true of the whole program.
    pub fn follow_unknown_call(&mut self, effects: Effects) {
        self.fetches.forget();
        let anywhere = self.anywhere();
        if effects.lends_stacks() {
            self.state.stack.memory = Some(anywhere.memory);
        }
        self.state.variables = anywhere.variables.clone();
        if self.analysis.instances[DISPATCHER].entry.is_none() {
            self.analysis.instances[DISPATCHER].entry = Some(anywhere);
            self.analysis.invalidate(DISPATCHER);
        }
    }

    pub fn anywhere(&mut self) -> Boundary {
        let facts = self.facts();
        Boundary {
            memory: Memory { items: facts.items, at_least: 0 },
            variables: VariableTypes::new(&facts.variables),
        }
    }

    /// The body of `bfc_call_lambda`: a case for each lambda that exists as a value.
    pub fn dispatcher(&mut self) -> Step {
        let (number, parameter) = self.fresh(Type::of(Kinds::INT));
        self.output.function.parameters.extend(parameter);
        self.output.function.results = vec![Shape::FLAG];
        let answer = |found| StmtKind::Return(vec![Value::int(found).expr()]);
        let anywhere = self.anywhere();
        let mut cases = Vec::new();
        for lambda in self.facts().boxed.clone() {
            self.output.span = self.program().lambda(lambda).span;
            self.state = State::new(Vec::new(), anywhere.memory, anywhere.variables.clone());
            let (code, ()) = self.apart(|walker| {
                if walker.invoke_on_trust(lambda).is_ok() {
                    walker.spill(0, CALLS_UNKNOWN);
                    walker.spill_floats(0);
                    walker.emit(answer(1));
                }
            });
            cases.push((self.program().lambda(lambda).number, code));
        }
        self.output.span = Span::NONE;
        let default = vec![answer(0).at(self.output.span)];
        self.emit(StmtKind::Switch { subject: number.expr(), cases, default });
        Err(Stopped)
    }
}
