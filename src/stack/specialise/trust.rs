//! Text that is run may store anything in any variable, but seldom does.
//!
//! So a loop or a call that follows it first tests that the variables it reads hold what compiled
//! code stores in them. Its version for that case is as good as if no text had run.

use super::state::Value;
use super::versions::Subject;
use super::walker::{Step, Stopped, Walker};
use crate::stack::arithmetic;
use crate::stack::flow::{Expr, VariableSet};
use crate::stack::ir::{Constant, Kinds, LambdaId, Op, OpKind, Program, Type, VariableId};

/// A variable with the type that it has, and the one that it is hoped to have.
type Doubt = (VariableId, Type, Type);

/// For each lambda, the variables that it and the lambdas that it names may fetch. To miss one
/// only costs speed, so two sweeps do: one for lambdas in lambdas, one for earlier definitions.
pub fn fetched_by_lambdas(program: &Program) -> Vec<VariableSet> {
    let mut fetched = vec![VariableSet::default(); program.lambdas.len()];
    for index in (0..fetched.len()).rev().chain(0..fetched.len()) {
        fetched[index] = fetched_by(&program.lambdas[index].body, &fetched);
    }
    fetched
}

fn fetched_by(code: &[Op], by_lambdas: &[VariableSet]) -> VariableSet {
    let mut fetched = VariableSet::default();
    for op in code {
        op.walk(&mut |op| match op.kind {
            OpKind::Load(variable) => fetched |= VariableSet::of(variable),
            OpKind::Invoke(id) | OpKind::Push(Constant::Lambda(id)) => {
                fetched |= by_lambdas[id.0 as usize]
            }
            _ => {}
        });
    }
    fetched
}

impl Walker<'_, '_> {
    fn may_doubt(&self) -> bool {
        self.analysis.facts.has_wild_stores
            && self.program().dialect.tagged
            && !self.is_plain()
            && !self.version.distrusts
    }

    pub fn loop_on_trust(&mut self, body: &[Op], walk: &dyn Fn(&mut Self) -> Step) -> Step {
        if !self.may_doubt() {
            return walk(self);
        }
        let doubts = self.doubts(fetched_by(body, self.analysis.fetched()));
        self.on_trust(&doubts, walk)
    }

    pub fn invoke_on_trust(&mut self, lambda: LambdaId) -> Step {
        self.call_on_trust(lambda, &|walker| walker.invoke(lambda))
    }

    pub fn call_on_trust(&mut self, lambda: LambdaId, walk: &dyn Fn(&mut Self) -> Step) -> Step {
        if !self.may_doubt() {
            return walk(self);
        }
        let doubts = self.doubts(self.analysis.fetched()[lambda.0 as usize]);
        if self.analysis.is_lengthy[lambda.0 as usize] {
            return self.on_trust(&doubts, walk);
        }
        // A test would cost a short lambda as much as it saves.
        self.version.distrusts = !doubts.is_empty();
        let step = walk(self);
        self.version.distrusts = false;
        step
    }

    /// Calls a value that may be anything. If it is from a variable in which compiled code stores
    /// just one lambda, it probably is that one.
    pub fn call_by_guess(&mut self, callee: Value) -> Step {
        let source = self.fetches.source(callee.operand).filter(|_| self.may_doubt());
        let likely = source.and_then(|variable| {
            self.facts().likely[variable.0 as usize].lambdas().map(Vec::from_iter)
        });
        let lambda = match likely.as_deref() {
            Some(&[only]) if self.analysis.is_lengthy[only.0 as usize] => only,
            _ => return self.call_unknown(callee),
        };
        let flag = self.is_lambda(Box::new(callee.expr()), lambda)?;
        self.in_versions(flag, |walker, holds| {
            if holds { walker.invoke_in_versions(lambda) } else { walker.call_unknown(callee) }
        })
    }

    fn is_lambda(&mut self, value: Box<Expr>, lambda: LambdaId) -> Step<Value> {
        let number = self.define(Expr::LambdaNumber(value), Type::of(Kinds::INT))?;
        let hoped = Value::int(self.program().lambda(lambda).number);
        self.perform_primitive(&arithmetic::EQUAL, &[number, hoped])?.pop().ok_or(Stopped)
    }

    /// Those among these variables, and among what the lambdas in them fetch, that text may have set.
    fn doubts(&mut self, mut fetched: VariableSet) -> Vec<Doubt> {
        let tracked = || self.state.variables.indices().map(|index| VariableId(index as u32));
        let mut seen = VariableSet::default();
        while std::mem::replace(&mut seen, fetched) != fetched {
            for variable in tracked().filter(|&variable| seen.may_hold(variable)) {
                let lambdas = self.analysis.facts.likely[variable.0 as usize].lambdas();
                lambdas
                    .into_iter()
                    .flatten()
                    .for_each(|id| fetched |= self.analysis.fetched()[id.0 as usize]);
            }
        }
        let variables: Vec<_> = tracked().filter(|&variable| fetched.may_hold(variable)).collect();
        let doubt = |variable: VariableId| {
            let Some((Subject::Variable(_), ty)) = self.subject(variable) else { return None };
            let likely = self.facts().likely[variable.0 as usize].only(ty.kinds());
            // No test tells a single from another string.
            let likely = likely.join(Type::of(likely.kinds() & Kinds::STRING));
            (!likely.is_empty() && likely.join(ty) != likely).then_some((variable, ty, likely))
        };
        variables.into_iter().filter_map(doubt).collect()
    }

    fn on_trust(&mut self, doubts: &[Doubt], walk: &dyn Fn(&mut Self) -> Step) -> Step {
        let mut all = None;
        for &doubt in doubts {
            if let Some(flag) = self.test_doubt(doubt)? {
                all = self.combine(all, &arithmetic::BOTH, flag)?;
            }
        }
        let Some(all) = all else { return walk(self) };
        self.in_versions(all, |walker, holds| {
            for &(variable, _, likely) in doubts.iter().filter(|_| holds) {
                walker.state.variables.set(variable.0 as usize, likely);
            }
            walker.version.distrusts = !holds;
            walk(walker)
        })
    }

    /// The languages that run text have no arrays of values, so kinds and lambdas are all to test.
    fn test_doubt(&mut self, (variable, ty, likely): Doubt) -> Step<Option<Value>> {
        let value = self.read_subject((Subject::Variable(variable), ty));
        let lambdas: Option<Vec<LambdaId>> = likely.lambdas().map(Iterator::collect);
        let kinds = if lambdas.is_some() { likely.kinds() - Kinds::LAMBDA } else { likely.kinds() };
        let mut any = (!kinds.is_empty()).then(|| self.flag(Expr::HasKind(value.clone(), kinds)));
        for lambda in lambdas.into_iter().flatten() {
            let flag = self.is_lambda(value.clone(), lambda)?;
            any = self.combine(any, &arithmetic::EITHER, flag)?;
        }
        Ok(any)
    }
}
