//! The kernel's arithmetic and comparisons on cells. Their C is in `crt/forth/arithmetic.h`.

use super::{Action, Evaluation, MayStop, Row, Stop, code, compute, on_cells, one, run};
use crate::stack::arithmetic::{
    ADD, BIT_AND, BIT_OR, BIT_XOR, EQUAL, GREATER, INVERT, LESS, MULTIPLY, NEGATE, NONZERO, NOT,
    SUBTRACT,
};
use crate::stack::ir::{Code, Fold, Input, Output, Primitive};

const fn test(code: Code, fold: Fold) -> Primitive {
    Primitive::new(code, &[Input::INT; 2], &[Output::Flag]).folds(fold)
}

const fn binary(name: &'static str, fold: Fold) -> Primitive {
    on_cells(name, 2, 1).folds(fold)
}

const fn pure(name: &'static str, primitive: &'static Primitive) -> Row {
    compute(name, primitive, Evaluation::Fold)
}

const fn with(name: &'static str, primitive: &'static Primitive, last: i64) -> Row {
    Row { name, action: Action::ComputeWith(primitive, last) }
}

const UNEQUAL: Primitive = test(Code::Infix("!="), |n| Some((n[0] != n[1]).into()));
const AT_MOST: Primitive = test(Code::Infix("<="), |n| Some((n[0] <= n[1]).into()));
const AT_LEAST: Primitive = test(Code::Infix(">="), |n| Some((n[0] >= n[1]).into()));
const BELOW: Primitive = test(Code::Function("bfc_forth_below"), |n| Some(below(n[0], n[1])));
const ABOVE: Primitive = test(Code::Function("bfc_forth_above"), |n| Some(below(n[1], n[0])));
const NOT_ABOVE: Primitive =
    test(Code::Function("bfc_forth_not_above"), |n| Some(1 - below(n[1], n[0])));
const NOT_BELOW: Primitive =
    test(Code::Function("bfc_forth_not_below"), |n| Some(1 - below(n[0], n[1])));
const SHIFT_SIGNED: Primitive = binary("bfc_forth_arshift", |n| Some(n[0] >> (n[1] & 63)));
const CROSSED: Primitive = Primitive::call("bfc_forth_crossed", &[Input::INT; 3], &[Output::Flag])
    .folds(|n| Some(crossed(n[0], n[1], n[2]).into()));

const FLOORED: Primitive = binary("bfc_forth_div", |n| floored(n[0], n[1]).ok()).divides();
const FLOORED_MOD: Primitive = binary("bfc_forth_mod", |n| floored_mod(n[0], n[1]).ok()).divides();
const TRUNCATED: Primitive = binary("bfc_forth_quot", |n| truncated(n[0], n[1]).ok()).divides();
const TRUNCATED_MOD: Primitive = binary("bfc_forth_rem", |n| remainder(n[0], n[1]).ok()).divides();

pub const ROWS: &[Row] = &[
    pure("+", &ADD),
    pure("-", &SUBTRACT),
    pure("*", &MULTIPLY),
    pure("negate", &NEGATE),
    pure("abs", &on_cells("bfc_forth_abs", 1, 1).folds(|n| Some(n[0].wrapping_abs()))),
    pure("max", &binary("bfc_forth_max", |n| Some(n[0].max(n[1])))),
    pure("min", &binary("bfc_forth_min", |n| Some(n[0].min(n[1])))),
    with("1+", &ADD, 1),
    with("1-", &SUBTRACT, 1),
    with("2*", &MULTIPLY, 2),
    with("2/", &SHIFT_SIGNED, 1),
    with("char+", &ADD, 1),
    with("cell+", &ADD, 8),
    with("cells", &MULTIPLY, 8),
    run("(floored/)", &FLOORED, |_, n| one(floored(n[0], n[1])?)),
    run("(floored-mod)", &FLOORED_MOD, |_, n| one(floored_mod(n[0], n[1])?)),
    run("(truncated/)", &TRUNCATED, |_, n| one(truncated(n[0], n[1])?)),
    run("(truncated-mod)", &TRUNCATED_MOD, |_, n| one(remainder(n[0], n[1])?)),
    run("um*", &on_cells("bfc_forth_um_star", 2, 2), |_, n| {
        Ok(halves(unsigned(n[0]) * unsigned(n[1])))
    }),
    run("m*", &on_cells("bfc_forth_m_star", 2, 2), |_, n| {
        Ok(halves((i128::from(n[0]) * i128::from(n[1])) as u128))
    }),
    run("um/mod", &on_cells("bfc_forth_um_mod", 3, 2).divides(), |_, n| {
        divide_wide(n[0], n[1], n[2])
    }),
    pure("and", &BIT_AND),
    pure("or", &BIT_OR),
    pure("xor", &BIT_XOR),
    pure("invert", &INVERT),
    pure("lshift", &binary("bfc_forth_lshift", |n| Some(n[0] << (n[1] & 63)))),
    pure("rshift", &binary("bfc_forth_rshift", |n| Some((n[0] as u64 >> (n[1] & 63)) as i64))),
    pure("arshift", &SHIFT_SIGNED),
    pure("=", &EQUAL),
    pure("<>", &UNEQUAL),
    pure("<", &LESS),
    pure(">", &GREATER),
    pure("<=", &AT_MOST),
    pure(">=", &AT_LEAST),
    pure("0=", &NOT),
    pure("0<>", &NONZERO),
    with("0<", &LESS, 0),
    with("0>", &GREATER, 0),
    with("0<=", &AT_MOST, 0),
    with("0>=", &AT_LEAST, 0),
    pure("u<", &BELOW),
    pure("u>", &ABOVE),
    pure("u<=", &NOT_ABOVE),
    pure("u>=", &NOT_BELOW),
    pure("u<>", &UNEQUAL),
    pure("(crossed?)", &CROSSED),
];

fn below(left: i64, right: i64) -> i64 {
    ((left as u64) < right as u64).into()
}

/// Whether a step takes the index across the boundary between `limit - 1` and `limit`.
fn crossed(step: i64, index: i64, limit: i64) -> bool {
    // Seen from the limit, the boundary is where an unsigned number wraps.
    let past = index.wrapping_sub(limit);
    if step < 0 { (past as u64) < step.unsigned_abs() } else { (!past as u64) < step as u64 }
}

fn truncated(dividend: i64, divisor: i64) -> MayStop<i64> {
    let failure = if divisor == 0 { code::DIVISION_BY_ZERO } else { code::OUT_OF_RANGE };
    dividend.checked_div(divisor).ok_or(Stop::Thrown(failure))
}

fn remainder(dividend: i64, divisor: i64) -> MayStop<i64> {
    Ok(dividend - truncated(dividend, divisor)? * divisor)
}

fn floored(dividend: i64, divisor: i64) -> MayStop<i64> {
    let quotient = truncated(dividend, divisor)?;
    Ok(quotient - i64::from(dividend % divisor != 0 && (dividend ^ divisor) < 0))
}

fn floored_mod(dividend: i64, divisor: i64) -> MayStop<i64> {
    let rest = remainder(dividend, divisor)?;
    Ok(if rest != 0 && (rest ^ divisor) < 0 { rest + divisor } else { rest })
}

fn unsigned(cell: i64) -> u128 {
    (cell as u64).into()
}

fn halves(double: u128) -> [i64; 3] {
    [double as i64, (double >> 64) as i64, 0]
}

fn divide_wide(low: i64, high: i64, divisor: i64) -> MayStop<[i64; 3]> {
    let (dividend, divisor) = (unsigned(high) << 64 | unsigned(low), unsigned(divisor));
    let quotient = dividend.checked_div(divisor).ok_or(Stop::Thrown(code::DIVISION_BY_ZERO))?;
    let quotient = u64::try_from(quotient).map_err(|_| Stop::Thrown(code::OUT_OF_RANGE))?;
    Ok([(dividend % divisor) as i64, quotient as i64, 0])
}
