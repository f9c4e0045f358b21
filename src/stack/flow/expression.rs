//! The expressions of the flow IR.

use super::{FunctionId, LocalId};
use crate::source::Span;
use crate::stack::ir::{Constant, Effects, Input, Kinds, Primitive, Role, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Local(LocalId),
    Variable(VariableId),
}

impl Place {
    pub fn local(&self) -> Option<LocalId> {
        match *self {
            Place::Local(local) => Some(local),
            Place::Variable(_) => None,
        }
    }

    pub fn variable(&self) -> Option<VariableId> {
        match *self {
            Place::Variable(variable) => Some(variable),
            Place::Local(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Constant),
    /// The value in a place, known here to be of these kinds.
    Read(Place, Kinds),
    /// The same, leaving a variable empty, so that its reference moves.
    Take(VariableId, Kinds),
    /// One more reference to a counted value.
    Retain(Box<Expr>),
    /// `kinds` is what is known of its output, if it has one.
    Apply {
        primitive: &'static Primitive,
        arguments: Vec<Expr>,
        kinds: Kinds,
        span: Span,
    },
    /// Takes over the references of its arguments.
    Call {
        function: FunctionId,
        arguments: Vec<Expr>,
        span: Span,
    },
    HasKind(Box<Expr>, Kinds),
    /// The number of a lambda, or 0 for anything else.
    LambdaNumber(Box<Expr>),
}

impl Expr {
    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Constant(_) | Expr::Read(..) | Expr::Take(..) => &[],
            Expr::Retain(value) | Expr::HasKind(value, _) | Expr::LambdaNumber(value) => {
                std::slice::from_ref(value)
            }
            Expr::Apply { arguments, .. } | Expr::Call { arguments, .. } => arguments,
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Constant(_) | Expr::Read(..) | Expr::Take(..) => &mut [],
            Expr::Retain(value) | Expr::HasKind(value, _) | Expr::LambdaNumber(value) => {
                std::slice::from_mut(value)
            }
            Expr::Apply { arguments, .. } | Expr::Call { arguments, .. } => arguments,
        }
    }

    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    /// Visits the operands first, so that what `visit` puts in place is not visited again.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.operands_mut().iter_mut().for_each(|operand| operand.walk_mut(visit));
        visit(self);
    }

    /// The place that this very node reads.
    pub fn place(&self) -> Option<Place> {
        match *self {
            Expr::Read(place, _) => Some(place),
            Expr::Take(variable, _) => Some(Place::Variable(variable)),
            _ => None,
        }
    }

    /// What a constant or the value in a place is known to be.
    pub fn operand_kinds(&self) -> Option<Kinds> {
        match *self {
            Expr::Constant(constant) => Some(constant.kind()),
            Expr::Read(_, kinds) | Expr::Take(_, kinds) => Some(kinds),
            _ => None,
        }
    }

    /// Whether this node reads a value that another could free or change in place.
    pub fn borrows(&self) -> bool {
        self.operand_kinds().is_some_and(|kinds| kinds.intersects(Kinds::SEQUENCE | Kinds::LAMBDA))
            && self.place().is_some()
    }

    /// The primitive that this very node applies.
    pub fn primitive(&self) -> Option<&'static Primitive> {
        if let Expr::Apply { primitive, .. } = self { Some(primitive) } else { None }
    }

    pub fn role(&self) -> Role {
        self.primitive().map_or(Role::None, |primitive| primitive.role)
    }

    /// The local that this very node reads.
    pub fn local(&self) -> Option<LocalId> {
        self.place()?.local()
    }

    /// Whether this node's primitive takes over a reference.
    pub fn consumes(&self) -> bool {
        self.primitive().is_some_and(|primitive| primitive.inputs.iter().any(Input::is_consumed))
    }

    /// The effects of this node's primitive, if it applies one.
    pub fn own_effects(&self) -> Effects {
        self.primitive().map_or(Effects::empty(), |primitive| primitive.effects)
    }

    /// Whether this node's primitive saves or restores the scoped variables.
    pub fn changes_scope(&self) -> bool {
        self.primitive().is_some_and(Primitive::changes_scope)
    }

    /// Whether this node changes anything that another could observe.
    pub fn writes(&self) -> bool {
        let writing = Effects::WRITES
            | Effects::ENDS
            | Effects::WRITES_STACK
            | Effects::FLOATS
            | Effects::WRITES_VARIABLES
            | Effects::CALLS;
        matches!(self, Expr::Call { .. } | Expr::Take(..)) || self.own_effects().intersects(writing)
    }

    /// Whether nothing is lost by not evaluating it.
    pub fn is_removable(&self) -> bool {
        !self.writes()
            && !self.own_effects().contains(Effects::FAILS)
            && self.operands().iter().all(Expr::is_removable)
    }
}
