//! A second version of a loop or a call, for when numbers of unknown kind are all integers.
//!
//! A number read from text may be a float, and so may all that is computed from it. One test
//! before a loop or a call spares a test in every round.

use super::state::{Operand, Value};
use super::walker::{Step, Walker};
use crate::stack::arithmetic;
use crate::stack::flow::{Expr, Place, VariableSet};
use crate::stack::ir::{Kinds, LambdaId, Op, OpKind, Type, VariableId};

/// How many values one test may cover.
const MAX_TESTED: usize = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Version {
    #[default]
    Only,
    Integers,
    General,
}

/// Which version of a loop or a call is being walked.
#[derive(Default)]
pub struct Versioning(Version);

impl Versioning {
    pub fn current(&self) -> Version {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Operand(Operand),
    Variable(VariableId),
}

fn is_doubtful(ty: &Type) -> bool {
    ty.may_be(Kinds::INT) && ty.may_be(Kinds::FLOAT)
}

impl Walker<'_, '_> {
    fn may_split(&self) -> bool {
        // An instance with such arguments is itself a general version.
        let is_general = self.analysis.instances[self.id].arguments.items.iter().any(is_doubtful);
        self.program().dialect.expects_integers
            && !self.is_plain()
            && self.versioning.0 == Version::Only
            && !is_general
    }

    /// Walks a loop, in two versions if that may pay.
    pub fn repeat_in_versions(&mut self, body: &[Op]) -> Step {
        let mut subjects = Vec::new();
        if self.may_split() {
            let top = self.state.stack.cached.iter().rev().take(MAX_TESTED / 2);
            subjects.extend(
                top.filter(|value| is_doubtful(&value.ty))
                    .map(|value| (Subject::Operand(value.operand), value.ty)),
            );
            body.iter().for_each(|op| op.walk(&mut |op| subjects.extend(self.doubtful_load(op))));
        }
        self.in_versions(subjects, |walker| walker.repeat(body))
    }

    fn doubtful_load(&mut self, op: &Op) -> Option<(Subject, Type)> {
        let OpKind::Load(variable) = op.kind else { return None };
        let subject = match self.binding(variable) {
            Some(value) => (Subject::Operand(value.operand), value.ty),
            None => (Subject::Variable(variable), self.state.variables.get(variable.0 as usize)?),
        };
        is_doubtful(&subject.1).then_some(subject)
    }

    /// Calls a lambda, in two versions if it is one that loops or calls on.
    pub fn invoke_in_versions(&mut self, lambda: LambdaId) -> Step {
        let mut subjects = Vec::new();
        if self.may_split() && self.analysis.is_lengthy[lambda.0 as usize] {
            let arguments = self
                .state
                .stack
                .cached
                .iter()
                .rev()
                .take(self.analysis.wanted[lambda.0 as usize].items);
            subjects.extend(
                arguments
                    .filter(|value| is_doubtful(&value.ty))
                    .map(|value| (Subject::Operand(value.operand), value.ty)),
            );
        }
        let wanted = self.analysis.wanted[lambda.0 as usize];
        let step = self.in_versions(subjects, |walker| walker.invoke(lambda));
        // The first call is what tells how many arguments there are to test.
        if self.may_split() && self.analysis.wanted[lambda.0 as usize] != wanted {
            self.analysis.instances[self.id].stale = true;
        }
        step
    }

    fn in_versions(
        &mut self,
        candidates: Vec<(Subject, Type)>,
        walk: impl Fn(&mut Self) -> Step,
    ) -> Step {
        let mut subjects: Vec<(Subject, Type)> = Vec::new();
        for candidate in candidates {
            if subjects.len() < MAX_TESTED
                && subjects.iter().all(|subject| subject.0 != candidate.0)
            {
                subjects.push(candidate);
            }
        }
        let Some(all_integers) = self.test_integers(&subjects)? else { return walk(self) };
        let before = self.state.clone();
        let arms = [Version::Integers, Version::General].map(|version| {
            self.arm(before.clone(), |walker| {
                for &(subject, _) in subjects.iter().filter(|_| version == Version::Integers) {
                    match subject {
                        Subject::Operand(operand) => walker.narrow(operand, Kinds::INT),
                        Subject::Variable(variable) => {
                            walker.state.variables.set(variable.0 as usize, Type::of(Kinds::INT))
                        }
                    }
                }
                walker.versioning.0 = version;
                let step = walk(walker);
                walker.versioning.0 = Version::Only;
                step
            })
        });
        self.choose(all_integers, arms)
    }

    fn test_integers(&mut self, subjects: &[(Subject, Type)]) -> Step<Option<Value>> {
        let mut all = None;
        for &(subject, ty) in subjects {
            let value = match subject {
                Subject::Operand(operand) => Value { operand, ty }.expr(),
                Subject::Variable(variable) => {
                    self.footprint.reads |= VariableSet::of(variable);
                    Expr::Read(Place::Variable(variable), ty.kinds())
                }
            };
            let flag = self.flag(Expr::HasKind(Box::new(value), Kinds::INT));
            all = match all {
                Some(earlier) => self.perform_primitive(&arithmetic::BOTH, &[earlier, flag])?.pop(),
                None => Some(flag),
            };
        }
        Ok(all)
    }
}
