//! The C types of values, and the conversions between them.

use crate::c::{Expression, Type};
use crate::stack::flow::{Repr, Shape};
use crate::stack::ir::Kinds;

/// A C expression, and what it is.
pub struct Typed {
    pub c: Expression,
    pub shape: Shape,
    /// What is known of the value here, which may be more than its shape tells.
    pub kinds: Kinds,
}

pub fn c_type(repr: Repr) -> Type {
    match repr {
        Repr::Flag => Type::named("bool"),
        Repr::Int => Type::named("bfc_int"),
        Repr::Float => Type::named("double"),
        Repr::Sequence => Type::named("bfc_sequence").pointer(),
        Repr::Value => Type::named("bfc_value"),
    }
}

/// The runtime's name for a set of kinds.
pub fn tag(kinds: Kinds) -> Expression {
    let tags = kinds.iter_names().map(|(name, _)| Expression::Name(format!("BFC_{name}")));
    tags.reduce(|all, tag| all.infix("|", tag)).unwrap_or(Expression::integer(0))
}

impl Typed {
    pub fn new(c: Expression, shape: Shape) -> Typed {
        Typed { c, shape, kinds: shape.kinds }
    }

    /// The value as another C type. The passes have made sure that it is of a kind that fits.
    pub fn into(self, repr: Repr) -> Expression {
        match (self.shape.repr, repr) {
            (from, to) if from == to => self.c,
            (Repr::Flag, _) => Typed::new(
                Expression::call("bfc_flag", [self.c]),
                Shape { repr: Repr::Int, ..self.shape },
            )
            .into(repr),
            (_, Repr::Value) => {
                Expression::call(&format!("bfc_{}_value", self.shape.kinds), [self.c])
            }
            (_, Repr::Flag) => self.into(Repr::Int).infix("!=", Expression::integer(0)),
            (Repr::Value, Repr::Float) if self.kinds == Kinds::FLOAT => {
                self.c.member("as").member("real")
            }
            (Repr::Value, Repr::Float) if self.kinds.contains(Kinds::FLOAT) => {
                Expression::call("bfc_as_float", [self.c])
            }
            (_, Repr::Float) => self.into(Repr::Int).cast(c_type(repr)),
            (Repr::Value, Repr::Int) => self.c.member("as").member("integer"),
            (Repr::Value, Repr::Sequence) => as_sequence(self.c),
            _ => self.c,
        }
    }
}

/// The functions that give a tagged value, each with its twin for when that is a sequence.
const TWINS: &[(&str, &str)] = &[
    ("bfc_element", "bfc_sequence_at"),
    ("BFC_LEND_ELEMENT", "BFC_LEND_SEQUENCE"),
    ("bfc_som_index", "bfc_som_index_sequences"),
    ("BFC_SOM_LEND_INDEX", "BFC_SOM_LEND_SEQUENCE"),
];

fn as_sequence(mut value: Expression) -> Expression {
    if let Expression::Call(name, _) = &mut value
        && let Some((_, twin)) = TWINS.iter().find(|pair| pair.0 == name)
    {
        *name = (*twin).to_owned();
        return value;
    }
    value.member("as").member("sequence")
}
