//! Two versions of a loop or a call, behind one test that spares a test in every round.
//!
//! There are three reasons for one. `trust` and `floats` have theirs. Here, a number that was read
//! from text may be a float, and so may all that is computed from it, but seldom is.

use super::state::{Operand, Value};
use super::walker::{Step, Walker};
use crate::stack::arithmetic;
use crate::stack::flow::{Expr, Place, VariableSet};
use crate::stack::ir::{Kinds, LambdaId, Op, OpKind, Primitive, Type, VariableId};

/// How many values one test for integers may cover.
const MAX_TESTED: usize = 6;

/// Which version of the code is being walked.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Version {
    /// Tells apart the versions of one loop.
    path: u64,
    /// Whether a test for integers encloses it.
    is_split: bool,
    /// Whether it runs only after text has changed the kind of a variable.
    pub distrusts: bool,
}

impl Version {
    pub fn of_instance(distrusts: bool) -> Version {
        Version { distrusts, ..Version::default() }
    }
}

/// Where a tested value is.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Operand(Operand),
    Variable(VariableId),
}

pub fn is_doubtful(ty: &Type) -> bool {
    ty.may_be(Kinds::INT) && ty.may_be(Kinds::FLOAT)
}

impl Walker<'_, '_> {
    fn may_split(&self) -> bool {
        // An instance with such arguments is itself a general version.
        let is_general = self.analysis.instances[self.id].arguments.items.iter().any(is_doubtful);
        self.program().dialect.expects_integers
            && !self.is_plain()
            && !self.version.is_split
            && !self.version.distrusts
            && !is_general
    }

    /// Walks a loop, in several versions if that may pay.
    pub fn repeat_in_versions(&mut self, body: &[Op]) -> Step {
        self.loop_on_trust(body, &|walker| {
            let mut subjects = Vec::new();
            if walker.may_split() {
                subjects = walker.doubtful_items(MAX_TESTED / 2);
                body.iter()
                    .for_each(|op| op.walk(&mut |op| subjects.extend(walker.doubtful_load(op))));
            }
            walker.for_integers(subjects, &|walker| walker.repeat(body))
        })
    }

    fn doubtful_items(&self, count: usize) -> Vec<(Subject, Type)> {
        let top = self.state.stack.cached.iter().rev().take(count);
        top.filter(|value| is_doubtful(&value.ty))
            .map(|value| (Subject::Operand(value.operand), value.ty))
            .collect()
    }

    fn doubtful_load(&mut self, op: &Op) -> Option<(Subject, Type)> {
        let OpKind::Load(variable) = op.kind else { return None };
        self.subject(variable).filter(|subject| is_doubtful(&subject.1))
    }

    pub fn subject(&mut self, variable: VariableId) -> Option<(Subject, Type)> {
        Some(match self.binding(variable) {
            Some(value) => (Subject::Operand(value.operand), value.ty),
            None => (Subject::Variable(variable), self.state.variables.get(variable.0 as usize)?),
        })
    }

    /// Calls a lambda, in several versions if it is one that loops or calls on.
    pub fn invoke_in_versions(&mut self, lambda: LambdaId) -> Step {
        self.call_on_trust(lambda, &|walker| {
            let wanted = walker.analysis.wanted[lambda.0 as usize];
            let may_pay = walker.may_split() && walker.analysis.is_lengthy[lambda.0 as usize];
            let subjects = walker.doubtful_items(if may_pay { wanted.items } else { 0 });
            let step = walker.for_integers(subjects, &|walker| walker.invoke(lambda));
            // The first call is what tells how many arguments there are to test.
            if walker.may_split() && walker.analysis.wanted[lambda.0 as usize] != wanted {
                walker.analysis.instances[walker.id].stale = true;
            }
            step
        })
    }

    fn for_integers(
        &mut self,
        candidates: Vec<(Subject, Type)>,
        walk: &dyn Fn(&mut Self) -> Step,
    ) -> Step {
        let mut subjects: Vec<(Subject, Type)> = Vec::new();
        for candidate in candidates {
            if subjects.len() < MAX_TESTED
                && subjects.iter().all(|subject| subject.0 != candidate.0)
            {
                subjects.push(candidate);
            }
        }
        let Some(all_integers) = self.test_kinds(&subjects, Kinds::INT)? else { return walk(self) };
        self.in_versions(all_integers, |walker, holds| {
            if holds {
                walker.assume_kinds(&subjects, Kinds::INT);
            }
            walker.version.is_split = true;
            walk(walker)
        })
    }

    /// Walks one version for where `test` holds, and one for where it does not.
    pub fn in_versions(&mut self, test: Value, walk: impl Fn(&mut Self, bool) -> Step) -> Step {
        let (before, version) = (self.state.clone(), self.version);
        let arms = [true, false].map(|holds| {
            self.version = Version {
                path: version.path.wrapping_mul(3).wrapping_add(1 + u64::from(holds)),
                ..version
            };
            self.fetches.forget();
            self.arm(before.clone(), |walker| walk(walker, holds))
        });
        self.version = version;
        self.choose(test, arms)
    }

    pub fn read_subject(&mut self, (subject, ty): (Subject, Type)) -> Box<Expr> {
        Box::new(match subject {
            Subject::Operand(operand) => Value { operand, ty }.expr(),
            Subject::Variable(variable) => {
                self.footprint.reads |= VariableSet::of(variable);
                Expr::Read(Place::Variable(variable), ty.kinds())
            }
        })
    }

    /// Whether all are of these kinds. `None` if there is nothing to test.
    pub fn test_kinds(
        &mut self,
        subjects: &[(Subject, Type)],
        kinds: Kinds,
    ) -> Step<Option<Value>> {
        let mut all = None;
        for &subject in subjects {
            let value = self.read_subject(subject);
            let flag = self.flag(Expr::HasKind(value, kinds));
            all = self.combine(all, &arithmetic::BOTH, flag)?;
        }
        Ok(all)
    }

    pub fn combine(
        &mut self,
        earlier: Option<Value>,
        operator: &'static Primitive,
        flag: Value,
    ) -> Step<Option<Value>> {
        let Some(earlier) = earlier else { return Ok(Some(flag)) };
        Ok(self.perform_primitive(operator, &[earlier, flag])?.pop())
    }

    pub fn assume_kinds(&mut self, subjects: &[(Subject, Type)], kinds: Kinds) {
        for &(subject, _) in subjects {
            match subject {
                Subject::Operand(operand) => self.narrow(operand, kinds),
                Subject::Variable(variable) => {
                    self.state.variables.set(variable.0 as usize, Type::of(kinds))
                }
            }
        }
    }
}
