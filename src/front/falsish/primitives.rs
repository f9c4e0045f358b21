//! What Falsish has C do. The functions are in `crt/falsish/` and `crt/value/`.

use crate::stack::arithmetic::{self, on_left_float, on_right_float};
use crate::stack::console;
use crate::stack::ir::Code::Infix;
use crate::stack::ir::{Code, Effects, Input, Kinds, Output, Primitive, Type};

pub const TEXT: Kinds = Kinds::STRING.union(Kinds::LAMBDA);
pub const NUMBER: Kinds = Kinds::INT.union(Kinds::FLOAT);
pub const ANYTHING: Kinds = TEXT.union(NUMBER);

const A_TEXT: Input = Input::of(TEXT);
const TEXTS: &[Input] = &[A_TEXT, A_TEXT];
const INTS: &[Input] = &[Input::INT, Input::INT];
const NUMBERS: &[Input] = &[Input::NUMBER, Input::NUMBER];
const VALUES: &[Input] = &[Input::ANY, Input::ANY];
const INT: &[Output] = &[Output::INT];
pub const FLOAT: &[Output] = &[Output::FLOAT];
const FLAG: &[Output] = &[Output::Flag];
const STRING: &[Output] = &[Output::STRING];

const fn on_numbers(name: &'static str) -> Primitive {
    Primitive::call(name, NUMBERS, &[Output::Of(NUMBER)]).fails()
}

const fn on_ints(name: &'static str) -> Primitive {
    Primitive::call(name, INTS, INT).fails()
}

pub const ADD: Primitive = on_numbers("bfc_falsish_add").or(&[
    on_ints("bfc_checked_add").folds(|n| n[0].checked_add(n[1])),
    on_left_float(Infix("+"), FLOAT),
    on_right_float(Infix("+"), FLOAT),
]);
pub const SUBTRACT: Primitive = on_numbers("bfc_falsish_sub").or(&[
    on_ints("bfc_checked_sub").folds(|n| n[0].checked_sub(n[1])),
    on_left_float(Infix("-"), FLOAT),
    on_right_float(Infix("-"), FLOAT),
]);
pub const MULTIPLY: Primitive = on_numbers("bfc_falsish_mul").or(&[
    on_ints("bfc_checked_mul").folds(|n| n[0].checked_mul(n[1])),
    on_left_float(Infix("*"), FLOAT),
    on_right_float(Infix("*"), FLOAT),
]);
pub const DIVIDE: Primitive =
    Primitive::call("bfc_falsish_div", NUMBERS, INT).divides().or(&[on_ints("bfc_floored_div")
        .divides()
        .folds(|n| (n[1] > 0).then(|| n[0].div_euclid(n[1])))]);
pub const DIVIDE_FLOATS: Primitive =
    Primitive::call("bfc_falsish_float_div", &[Input::AS_FLOAT, Input::AS_FLOAT], FLOAT).divides();
pub const NEGATE: Primitive =
    Primitive::call("bfc_falsish_neg", &[Input::NUMBER], &[Output::Of(NUMBER)]).fails().or(&[
        Primitive::call("bfc_checked_neg", &[Input::INT], INT)
            .fails()
            .folds(|n| n[0].checked_neg()),
        Primitive::new(Code::Prefix("-"), &[Input::FLOAT], FLOAT),
    ]);

pub const EQUAL: Primitive = Primitive::call("bfc_falsish_equal", VALUES, FLAG).or(&[
    arithmetic::EQUAL,
    on_left_float(Infix("=="), FLAG),
    on_right_float(Infix("=="), FLAG),
    Primitive::new(Infix("=="), &[Input::SINGLE, Input::SINGLE], FLAG),
    Primitive::call("bfc_strings_equal", TEXTS, FLAG),
]);
pub const GREATER: Primitive = Primitive::call("bfc_falsish_greater", VALUES, FLAG).fails().or(&[
    arithmetic::GREATER,
    on_left_float(Infix(">"), FLAG),
    on_right_float(Infix(">"), FLAG),
    Primitive::call("bfc_string_is_greater", TEXTS, FLAG),
]);
pub const IS_TRUE: Primitive =
    Primitive::call("bfc_falsish_is_true", &[Input::ANY], FLAG).or(&[arithmetic::NONZERO]);

pub const QUOTE: Primitive = Primitive::call("bfc_falsish_quote", &[Input::ANY], STRING).fails();
pub const UNQUOTE: Primitive =
    Primitive::call("bfc_falsish_unquote", &[Input::ANY], STRING).fails();
pub const REVERSE_TEXT: Primitive = Primitive::call("bfc_falsish_reverse_text", &[A_TEXT], STRING);
pub const LENGTH: Primitive = Primitive::call("bfc_falsish_length", &[Input::ANY], INT)
    .or(&[Primitive::call("bfc_length", &[A_TEXT], INT)]);
pub const UNPACK: Primitive = Primitive::call("bfc_falsish_unpack", &[A_TEXT], INT)
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::single())
    .fails();
pub const PACK: Primitive = Primitive::call("bfc_falsish_pack", &[Input::INT], STRING)
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::default())
    .fails();
/// `( text x -- text )`
pub const APPEND: Primitive =
    Primitive::call("bfc_falsish_append", &[A_TEXT.consumed(), Input::ANY], STRING).fails().or(&[
        Primitive::call("bfc_append_single", &[A_TEXT.consumed(), Input::SINGLE], STRING).fails(),
        Primitive::call("bfc_concatenate", &[A_TEXT.consumed(), A_TEXT.consumed()], STRING).fails(),
        Primitive::call("bfc_append_decimal", &[A_TEXT.consumed(), Input::INT], STRING).fails(),
    ]);
pub const TO_NUMBERS: Primitive = Primitive::call("bfc_falsish_to_numbers", &[], &[])
    .with(Effects::WRITES_STACK)
    .storing(|seen| with_numbers(seen.stack))
    .fails();
pub const REVERSE_STACK: Primitive = Primitive::call("bfc_falsish_reverse_stack", &[], &[])
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::default());

pub const TO_NUMBER: Primitive = Primitive::call(
    "bfc_falsish_to_number",
    &[Input::ANY.consumed()],
    &[Output::Typed(Kinds::ANY, |seen| with_numbers(seen.inputs[0]))],
)
.fails();

/// The array is for big integers. A dialect without them leaves it out.
fn with_numbers(ty: Type) -> Type {
    if ty.may_be(Kinds::STRING) { ty.join(Type::of(NUMBER | Kinds::ARRAY)) } else { ty }
}

pub const PRINT_NUMBER: Primitive =
    Primitive::call("bfc_falsish_print_number", &[Input::NUMBER], &[])
        .writes()
        .or(&[console::PRINT_INTEGER]);
pub const PRINT: Primitive =
    Primitive::call("bfc_falsish_print", &[Input::of(TEXT.union(Kinds::INT))], &[])
        .writes()
        .fails()
        .or(&[
            Primitive { inputs: &[Input::constant(0, 127)], ..console::PRINT_BYTE },
            Primitive::call("bfc_falsish_print_character", &[Input::INT], &[]).writes().fails(),
            Primitive::call("bfc_put_string", &[A_TEXT], &[]).writes(),
        ]);
pub const PRINT_STACK: Primitive =
    Primitive::call("bfc_falsish_print_stack", &[], &[]).with(Effects::READS_STACK).writes();
pub const READ_CHARACTER: Primitive = Primitive::call("bfc_get_code", &[], INT).writes();
pub const READ_LINE: Primitive =
    Primitive::call("bfc_falsish_read_line", &[], STRING).writes().fails();

pub const FETCH: Primitive = Primitive::call(
    "bfc_falsish_fetch",
    &[A_TEXT],
    &[Output::Typed(Kinds::ANY, |seen| seen.variables)],
)
.with(Effects::READS_VARIABLES)
.fails();
pub const STORE: Primitive =
    Primitive::call("bfc_falsish_store", &[Input::ANY.consumed(), A_TEXT], &[])
        .with(Effects::READS_VARIABLES.union(Effects::WRITES_VARIABLES))
        .storing(|seen| seen.inputs[0])
        .fails();

pub const EVALUATE: Primitive =
    Primitive::call("bfc_falsish_evaluate", &[Input::ANY], &[]).with(Effects::EVERYTHING);
/// Fails as running something that is no lambda does.
pub const REFUSE_TO_RUN: Primitive =
    Primitive::call("bfc_falsish_refuse_to_run", &[Input::ANY], &[]).with(Effects::ENDS).fails();
pub const EXPECT_LAMBDA: Primitive =
    Primitive::call("bfc_falsish_expect_lambda", &[Input::ANY], &[]).fails();
