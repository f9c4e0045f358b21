//! The primitives on bare integers, floats and flags, which every stack language draws on.
//!
//! Their C is in `crt/stack/integer.h`. A folded result is cut to the language's integer width.

use super::ir::{Code, Input, Kinds, Output, Primitive};

/// Characters count as their codes.
const INTEGER: Input = Input::of(Kinds::INTEGRAL);
const INTEGERS: &[Input] = &[INTEGER, INTEGER];
const FLAGS: &[Input] = &[Input::FLAG, Input::FLAG];

const fn wrapping(name: &'static str) -> Primitive {
    Primitive::call(name, INTEGERS, &[Output::INT])
}

const fn bitwise(operator: &'static str) -> Primitive {
    Primitive::new(Code::Infix(operator), INTEGERS, &[Output::INT])
}

/// A division that cannot fail.
const fn by_constant(operator: &'static str) -> Primitive {
    const INPUTS: &[Input] = &[INTEGER, Input::constant(1, i64::MAX)];
    Primitive::new(Code::Infix(operator), INPUTS, &[Output::INT])
}

const fn comparison(operator: &'static str) -> Primitive {
    Primitive::new(Code::Infix(operator), INTEGERS, &[Output::Flag])
}

pub const ADD: Primitive = wrapping("bfc_add").folds(|n| Some(n[0].wrapping_add(n[1])));
pub const SUBTRACT: Primitive = wrapping("bfc_sub").folds(|n| Some(n[0].wrapping_sub(n[1])));
pub const MULTIPLY: Primitive = wrapping("bfc_mul").folds(|n| Some(n[0].wrapping_mul(n[1])));
pub const NEGATE: Primitive =
    Primitive::call("bfc_neg", &[INTEGER], &[Output::INT]).folds(|n| Some(n[0].wrapping_neg()));

/// Cuts toward zero.
pub const DIVIDE: Primitive = wrapping("bfc_div")
    .divides()
    .folds(|n| (n[1] != 0).then(|| n[0].wrapping_div(n[1])))
    .or(&[by_constant("/").folds(|n| n[0].checked_div(n[1]))]);
/// Has the sign of the dividend.
pub const REMAINDER: Primitive = wrapping("bfc_rem")
    .divides()
    .folds(|n| (n[1] != 0).then(|| n[0].wrapping_rem(n[1])))
    .or(&[by_constant("%").folds(|n| n[0].checked_rem(n[1]))]);
/// Cuts toward zero where the exponent is negative.
pub const POWER: Primitive = wrapping("bfc_pow").fails();

pub const EQUAL: Primitive = comparison("==").folds(|n| Some((n[0] == n[1]).into()));
pub const GREATER: Primitive = comparison(">").folds(|n| Some((n[0] > n[1]).into()));
pub const LESS: Primitive = comparison("<").folds(|n| Some((n[0] < n[1]).into()));

/// Whether an integer is not 0.
pub const NONZERO: Primitive =
    Primitive::new(Code::Identity, &[INTEGER], &[Output::Flag]).folds(|n| Some((n[0] != 0).into()));

pub const NOT: Primitive = Primitive::new(Code::Prefix("!"), &[Input::FLAG], &[Output::Flag])
    .folds(|n| Some((n[0] == 0).into()));
pub const BOTH: Primitive = Primitive::new(Code::Infix("&&"), FLAGS, &[Output::Flag])
    .folds(|n| Some((n[0] != 0 && n[1] != 0).into()));
pub const EITHER: Primitive = Primitive::new(Code::Infix("||"), FLAGS, &[Output::Flag])
    .folds(|n| Some((n[0] != 0 || n[1] != 0).into()));
pub const ONE_OF: Primitive = Primitive::new(Code::Infix("!="), FLAGS, &[Output::Flag])
    .folds(|n| Some(((n[0] != 0) != (n[1] != 0)).into()));

pub const BIT_AND: Primitive = bitwise("&").folds(|n| Some(n[0] & n[1])).or(&[BOTH]);
pub const BIT_OR: Primitive = bitwise("|").folds(|n| Some(n[0] | n[1])).or(&[EITHER]);
pub const BIT_XOR: Primitive = bitwise("^").folds(|n| Some(n[0] ^ n[1])).or(&[ONE_OF]);
pub const COMPLEMENT: Primitive =
    Primitive::new(Code::Prefix("~"), &[INTEGER], &[Output::INT]).folds(|n| Some(!n[0]));
/// `COMPLEMENT` in a language whose true is -1, where it also negates a flag.
pub const INVERT: Primitive = COMPLEMENT.or(&[NOT]);

/// An operation on two numbers of which the first is a float.
pub const fn on_left_float(code: Code, outputs: &'static [Output]) -> Primitive {
    Primitive::new(code, &[Input::FLOAT, Input::AS_FLOAT], outputs)
}

/// An operation on two numbers of which the second is a float.
pub const fn on_right_float(code: Code, outputs: &'static [Output]) -> Primitive {
    Primitive::new(code, &[Input::AS_FLOAT, Input::FLOAT], outputs)
}
