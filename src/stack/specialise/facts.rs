//! What holds at every point of the program. It stands in wherever the flow of control is unknown.

use std::collections::BTreeSet;

use super::Mode;
use crate::stack::ir::{Constant, Kinds, LambdaId, OpKind, Program, Type};

pub struct Facts {
    /// All that each variable ever holds.
    pub variables: Vec<Type>,
    /// What compiled code stores in each, as long as text has changed the kind of none.
    pub likely: Vec<Type>,
    /// Whether something may store in any variable.
    pub has_wild_stores: bool,
    /// All that the stack in memory ever holds.
    pub items: Type,
    /// The lambdas that exist as values at run time.
    pub boxed: BTreeSet<LambdaId>,
    /// In an untagged language, the lambdas that may hide in any integer. `None` is all of them.
    pub in_integers: Option<BTreeSet<LambdaId>>,
    /// Whether a function may return on another stack than it was called on.
    pub stacks_may_change: bool,
    /// Whether any of these has grown since those who rely on them were walked.
    pub changed: bool,
}

impl Facts {
    pub fn new(program: &Program, mode: Mode) -> Facts {
        let ids = (0..program.lambdas.len() as u32).map(LambdaId);
        let exported: BTreeSet<_> = ids.filter(|&id| program.lambda(id).exported).collect();
        let first_values = program.variables.iter().filter_map(|variable| match variable.initial {
            Constant::Lambda(lambda) => Some(lambda),
            _ => None,
        });
        let mut stacks_may_change = false;
        program.for_each_op(|op| {
            stacks_may_change |= matches!(op.kind, OpKind::OpenStack | OpKind::CloseStack)
        });
        let initial = program.variables.iter().map(|variable| Type::of_constant(variable.initial));
        let mut facts = Facts {
            variables: initial.clone().collect(),
            likely: initial.collect(),
            has_wild_stores: false,
            items: Type::default(),
            boxed: exported.iter().copied().chain(first_values).collect(),
            in_integers: Some(exported),
            stacks_may_change,
            changed: false,
        };
        if mode == Mode::Plain {
            facts.items = Type::of(program.dialect.kinds);
            // Without tags, a variable that holds a float holds nothing else.
            let variables = facts.variables.iter_mut();
            variables
                .filter(|ty| program.dialect.tagged || !ty.may_be(Kinds::FLOAT))
                .for_each(|ty| _ = ty.widen(&facts.items));
            facts.in_integers = None;
        }
        facts
    }

    pub fn store(&mut self, variable: usize, ty: &Type) {
        self.changed |= self.variables[variable].widen(ty);
    }

    pub fn expect_in(&mut self, variable: usize, ty: &Type) {
        self.changed |= self.likely[variable].widen(ty) && self.has_wild_stores;
    }

    pub fn spill(&mut self, ty: &Type) {
        self.changed |= self.items.widen(ty);
    }

    pub fn box_lambda(&mut self, lambda: LambdaId) {
        self.changed |= self.boxed.insert(lambda);
    }

    /// Notes that a value of this type is used as a plain integer.
    pub fn use_as_integer(&mut self, ty: &Type) {
        let Some(in_integers) = self.in_integers.as_mut().filter(|_| ty.may_be(Kinds::LAMBDA))
        else {
            return;
        };
        let before = in_integers.len();
        match ty.lambdas() {
            Some(lambdas) => in_integers.extend(lambdas),
            None => self.in_integers = None,
        }
        self.changed |=
            self.in_integers.as_ref().is_none_or(|in_integers| in_integers.len() != before);
    }
}
