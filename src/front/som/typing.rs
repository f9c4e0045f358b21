//! What the overloaded commands give for the types they meet. Operands that no rule fits add
//! nothing, since the command then fails.

use crate::stack::ir::{Kinds, Seen, Type};

fn when(holds: bool, ty: Type) -> Type {
    if holds { ty } else { Type::default() }
}

/// `result`, if the operands may be of these kinds.
fn rule(seen: &Seen, left: Kinds, right: Kinds, result: Kinds) -> Type {
    when(seen.inputs[0].may_be(left) && seen.inputs[1].may_be(right), Type::of(result))
}

/// The same, in either order.
fn symmetric(seen: &Seen, one: Kinds, other: Kinds, result: Kinds) -> Type {
    rule(seen, one, other, result).join(rule(seen, other, one, result))
}

fn doubles(seen: &Seen) -> Type {
    symmetric(seen, Kinds::FLOAT, Kinds::NUMBER, Kinds::FLOAT)
}

pub fn arithmetic(seen: &Seen) -> Type {
    doubles(seen).join(rule(seen, Kinds::INTEGRAL, Kinds::INTEGRAL, Kinds::INT))
}

pub fn sum(seen: &Seen) -> Type {
    let [a, b] = [seen.inputs[0], seen.inputs[1]];
    let side = |one: Type, other: Type| {
        one.only(Kinds::ARRAY)
            .element()
            .join(when(other.may_be(Kinds::ARRAY), one.only(!Kinds::ARRAY)))
    };
    when(a.join(b).may_be(Kinds::ARRAY), Type::array_of(side(a, b).join(side(b, a))))
        .join(symmetric(seen, Kinds::STRING, !Kinds::ARRAY, Kinds::STRING))
        .join(symmetric(seen, Kinds::CHAR, Kinds::INTEGRAL, Kinds::CHAR))
        .join(rule(seen, Kinds::INT, Kinds::INT, Kinds::INT))
        .join(doubles(seen))
}

pub fn difference(seen: &Seen) -> Type {
    doubles(seen)
        .join(rule(seen, Kinds::CHAR, Kinds::INT, Kinds::CHAR))
        .join(rule(seen, Kinds::INTEGRAL, Kinds::CHAR, Kinds::INT))
        .join(rule(seen, Kinds::INT, Kinds::INT, Kinds::INT))
}

/// The first operand, where it is a string or an array and the second an int.
fn counted(seen: &Seen) -> Type {
    when(seen.inputs[1].may_be(Kinds::INT), part(seen).only(Kinds::SEQUENCE))
}

pub fn product(seen: &Seen) -> Type {
    arithmetic(seen).join(counted(seen))
}

pub fn quotient(seen: &Seen) -> Type {
    arithmetic(seen).join(when(seen.inputs[0].may_be(Kinds::STRING), strings(seen)))
}

pub fn power(seen: &Seen) -> Type {
    arithmetic(seen).join(rule(seen, Kinds::STRING, Kinds::STRING | Kinds::CHAR, Kinds::INT))
}

/// The flag that a comparison gives, unless the operands are surely a sequence and an int.
fn flag(seen: &Seen) -> Type {
    when(
        !seen.inputs[0].is_within(Kinds::SEQUENCE) || !seen.inputs[1].is_within(Kinds::INT),
        Type::of(Kinds::INT),
    )
}

pub fn equal_or_element(seen: &Seen) -> Type {
    flag(seen).join(counted(seen).element())
}

pub fn order_or_slice(seen: &Seen) -> Type {
    flag(seen).join(counted(seen))
}

/// Some of the first operand's elements.
pub fn part(seen: &Seen) -> Type {
    seen.inputs[0].with_length(None)
}

pub fn element(seen: &Seen) -> Type {
    seen.inputs[0].element()
}

pub fn appended(seen: &Seen) -> Type {
    seen.inputs[0].join(Type::array_of(seen.inputs[1]))
}

pub fn collected(seen: &Seen) -> Type {
    appended(seen).with_length(seen.inputs[0].length().map(|length| length + 1))
}

pub fn prepended(seen: &Seen) -> Type {
    seen.inputs[1].join(Type::array_of(seen.inputs[0]))
}

pub fn gathered(seen: &Seen) -> Type {
    seen.inputs[0].join(Type::array_of(seen.stack))
}

pub fn joined(seen: &Seen) -> Type {
    part(seen).join(seen.inputs[1])
}

pub fn string_if_text(seen: &Seen) -> Type {
    let array = seen.inputs[0];
    Type::of(Kinds::STRING)
        .join(when(!array.element().is_within(Kinds::CHAR | Kinds::STRING), array))
}

pub fn no_elements(_: &Seen) -> Type {
    Type::array_of(Type::default())
}

pub fn empty(seen: &Seen) -> Type {
    no_elements(seen).with_length(Some(0))
}

pub fn ints(_: &Seen) -> Type {
    Type::array_of(Type::of(Kinds::INT))
}

pub fn strings(_: &Seen) -> Type {
    Type::array_of(Type::of(Kinds::STRING))
}
