//! The commands that differ under `--integers big`.
//!
//! An integer beyond 64 bits is an array of digits, a kind that Falsish has no other use for. Any
//! other stays a plain integer. The C is in `crt/falsish/big_numbers.h`.

use super::primitives::{self, FLOAT, TEXT};
use crate::stack::arithmetic::{self, on_left_float, on_right_float};
use crate::stack::ir::Code::Infix;
use crate::stack::ir::{Input, Inputs, Kinds, Output, Outputs, Primitive, failing};

const INTEGER: Kinds = Kinds::INT.union(Kinds::ARRAY);
pub const NUMBER: Kinds = INTEGER.union(Kinds::FLOAT);
pub const ANYTHING: Kinds = TEXT.union(NUMBER);

const NUMBERS: Inputs = &[Input::of(NUMBER), Input::of(NUMBER)];
const INTEGERS: Inputs = &[Input::of(INTEGER), Input::of(INTEGER)];
const AN_INTEGER: Outputs = &[Output::Of(INTEGER)];
const A_NUMBER: Outputs = &[Output::Of(NUMBER)];

const fn shortcuts(name: &'static str, operator: &'static str) -> [Primitive; 3] {
    [
        failing(name, INTEGERS, AN_INTEGER),
        on_left_float(Infix(operator), FLOAT),
        on_right_float(Infix(operator), FLOAT),
    ]
}

const COMMANDS: &[(&str, Primitive)] = &[
    ("+", failing("bfc_falsish_add", NUMBERS, A_NUMBER).or(&shortcuts("bfc_falsish_add", "+"))),
    ("-", failing("bfc_falsish_sub", NUMBERS, A_NUMBER).or(&shortcuts("bfc_falsish_sub", "-"))),
    ("*", failing("bfc_falsish_mul", NUMBERS, A_NUMBER).or(&shortcuts("bfc_falsish_mul", "*"))),
    ("/", failing("bfc_falsish_big_div", NUMBERS, AN_INTEGER).divides()),
    ("`/", failing("bfc_falsish_big_float_div", NUMBERS, FLOAT).divides()),
    (
        "_",
        failing("bfc_falsish_neg", &[Input::of(NUMBER)], A_NUMBER).or(&[failing(
            "bfc_falsish_neg",
            &[Input::of(INTEGER)],
            AN_INTEGER,
        )]),
    ),
    ("&", failing("bfc_falsish_big_and", INTEGERS, AN_INTEGER).or(&[arithmetic::BIT_AND])),
    ("|", failing("bfc_falsish_big_or", INTEGERS, AN_INTEGER).or(&[arithmetic::BIT_OR])),
    (
        "~",
        failing("bfc_falsish_big_not", &[Input::of(INTEGER)], AN_INTEGER).or(&[arithmetic::INVERT]),
    ),
    (".", Primitive { inputs: &[Input::of(NUMBER)], ..primitives::PRINT_NUMBER }),
];

/// `( digits -- n )`
pub const LITERAL: Primitive =
    failing("bfc_falsish_to_number", &[Input::ANY.consumed()], AN_INTEGER);

pub fn command(spelling: &str) -> Option<&'static Primitive> {
    COMMANDS.iter().find(|command| command.0 == spelling).map(|command| &command.1)
}
