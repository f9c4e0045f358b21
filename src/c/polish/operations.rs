//! The runtime's arithmetic, and the ranges of operands for which an operator of C says the same.

use crate::c::Expression;

/// The least and the greatest value.
pub type Range = (i128, i128);

/// They wrap or fail where C's would overflow, or divide by zero.
const LIKE_C: &[(&str, &str)] = &[
    ("bfc_add", "+"),
    ("bfc_sub", "-"),
    ("bfc_mul", "*"),
    ("bfc_checked_add", "+"),
    ("bfc_checked_sub", "-"),
    ("bfc_checked_mul", "*"),
    ("bfc_div", "/"),
    ("bfc_rem", "%"),
    ("bfc_forth_quot", "/"),
    ("bfc_forth_rem", "%"),
];

/// They round down, and so differ from C's for a negative dividend.
const FLOORED: &[(&str, &str)] =
    &[("bfc_floored_div", "/"), ("bfc_forth_div", "/"), ("bfc_forth_mod", "%")];

const FLOAT_DIVISION: &str = "bfc_forth_fdiv";

pub fn operator_of(function: &str) -> Option<&'static str> {
    LIKE_C.iter().chain(FLOORED).find(|row| row.0 == function).map(|row| row.1)
}

pub fn fits(range: Range, within: Range) -> bool {
    within.0 <= range.0 && range.1 <= within.1
}

/// The range of a result of C's operator, if nothing overflows.
pub fn combine(operator: &str, a: Range, b: Range) -> Option<Range> {
    match operator {
        "+" => Some((a.0 + b.0, a.1 + b.1)),
        "-" => Some((a.0 - b.1, a.1 - b.0)),
        "*" => {
            let corners = [a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1];
            corners.into_iter().min().zip(corners.into_iter().max())
        }
        "/" if b.0 > 0 => Some((a.0.min(0) / b.0, a.1.max(0) / b.0)),
        "%" if b.0 > 0 => Some((if a.0 < 0 { 1 - b.1 } else { 0 }, b.1 - 1)),
        "&" => [a, b].into_iter().filter(|side| side.0 >= 0).map(|side| (0, side.1)).min(),
        _ => None,
    }
}

/// Rewrites the calls that need no ranges: a negation, and a float's division by a constant.
pub fn normalise(call: &mut Expression) {
    let Expression::Call(name, operands) = call else { return };
    match (name.as_str(), &operands[..]) {
        ("bfc_neg", [value]) => {
            *call = Expression::call("bfc_sub", [Expression::integer(0), value.clone()])
        }
        (FLOAT_DIVISION, [dividend, divisor]) if is_nonzero(divisor) => {
            *call = dividend.clone().infix("/", divisor.clone())
        }
        _ => {}
    }
}

fn is_nonzero(number: &Expression) -> bool {
    match number {
        Expression::Cast(_, inner) | Expression::Prefix("-", inner) => is_nonzero(inner),
        Expression::Literal(text) => text.parse::<f64>().is_ok_and(|value| value != 0.0),
        other => other.as_integer().is_some_and(|value| value != 0),
    }
}

/// Writes a call as its operator if all stays within `limit`, and gives the range of its result.
pub fn simplify(call: &mut Expression, [a, b]: [Range; 2], limit: Range) -> Option<Range> {
    let Expression::Call(name, operands) = call else { return None };
    let operator = operator_of(name)?;
    if a.0 < 0 && FLOORED.iter().any(|row| row.0 == name) {
        return (operator == "%" && b.0 > 0).then_some((0, b.1 - 1));
    }
    let range = combine(operator, a, b)?;
    // A position that is a parameter has to stay in use.
    let ([left, right] | [left, right, Expression::Call(..)]) = &operands[..] else { return None };
    if ![a, b, range].iter().all(|&one| fits(one, limit)) {
        return None;
    }
    let (left, right) = (left.clone(), right.clone());
    *call = match (left.as_integer(), operator, right.as_integer()) {
        (Some(0), "+", _) => right,
        (_, "+" | "-", Some(0)) => left,
        (Some(0), "-", _) => right.prefix("-"),
        _ => left.infix(operator, right),
    };
    Some(range)
}
