//! What $0M has C do. The functions are in `crt/som/` and `crt/value/`.

use super::typing;
use crate::stack::arithmetic::{self, on_left_float, on_right_float};
use crate::stack::console;
use crate::stack::ir::Code::{Function, Identity, Infix};
use crate::stack::ir::{Effects, Input, Inputs, Kinds, Output, Outputs, Primitive, Type, Typing};

const A_CHAR: Input = Input::of(Kinds::CHAR);
const INTEGRAL: Input = Input::of(Kinds::INTEGRAL);
const AN_ARRAY: Input = Input::of(Kinds::ARRAY);
const A_SEQ: Input = Input::of(Kinds::SEQUENCE);
const CONVERTIBLE: &[Input] = &[Input::of(Kinds::NUMBER.union(Kinds::STRING))];
const VALUES: &[Input] = &[Input::ANY, Input::ANY];
const MOVED_VALUES: &[Input] = &[Input::ANY.consumed(), Input::ANY];
const NUMBERS: &[Input] = &[Input::NUMBER, Input::NUMBER];
const INTS: &[Input] = &[Input::INT, Input::INT];

const INT: &[Output] = &[Output::INT];
const DOUBLE: &[Output] = &[Output::FLOAT];
const CHAR: &[Output] = &[Output::Of(Kinds::CHAR)];
const STRING: &[Output] = &[Output::STRING];
const FLAG: &[Output] = &[Output::Flag];

const fn value(typing: Typing) -> Output {
    Output::Typed(Kinds::ANY, typing)
}

const fn array(typing: Typing) -> Output {
    Output::Typed(Kinds::ARRAY, typing)
}

const fn failing(name: &'static str, inputs: Inputs, outputs: Outputs) -> Primitive {
    Primitive::call(name, inputs, outputs).fails()
}

pub const ADD: Primitive = failing("bfc_som_add", MOVED_VALUES, &[value(typing::sum)]).or(&[
    Primitive { inputs: INTS, ..arithmetic::ADD },
    failing("bfc_som_add_to_char", &[A_CHAR, INTEGRAL], CHAR),
    failing("bfc_som_add_to_char", &[INTEGRAL, A_CHAR], CHAR),
    on_left_float(Infix("+"), DOUBLE),
    on_right_float(Infix("+"), DOUBLE),
    failing("bfc_join", &[Input::STRING.consumed(), Input::STRING], STRING),
    failing("bfc_append_code", &[Input::STRING.consumed(), A_CHAR], STRING),
    failing("bfc_join", &[AN_ARRAY.consumed(), AN_ARRAY], &[array(typing::joined)]),
    Primitive {
        inputs: &[AN_ARRAY.consumed(), Input::of(Kinds::ANY.difference(Kinds::ARRAY)).consumed()],
        ..APPEND
    },
]);
pub const SUBTRACT: Primitive =
    failing("bfc_som_sub", NUMBERS, &[value(typing::difference)]).or(&[
        Primitive { inputs: &[Input::INT, INTEGRAL], ..arithmetic::SUBTRACT },
        Primitive { inputs: &[A_CHAR, A_CHAR], ..arithmetic::SUBTRACT },
        failing("bfc_som_sub_from_char", &[A_CHAR, Input::INT], CHAR),
        on_left_float(Infix("-"), DOUBLE),
        on_right_float(Infix("-"), DOUBLE),
    ]);
pub const MULTIPLY: Primitive = failing("bfc_som_mul", VALUES, &[value(typing::product)]).or(&[
    arithmetic::MULTIPLY,
    on_left_float(Infix("*"), DOUBLE),
    on_right_float(Infix("*"), DOUBLE),
]);
pub const DIVIDE: Primitive = failing("bfc_som_div", VALUES, &[value(typing::quotient)]).or(&[
    arithmetic::DIVIDE,
    on_left_float(Function("bfc_som_div_doubles"), DOUBLE),
    on_right_float(Function("bfc_som_div_doubles"), DOUBLE),
]);
pub const REMAINDER: Primitive =
    failing("bfc_som_rem", NUMBERS, &[value(typing::arithmetic)]).or(&[arithmetic::REMAINDER]);
pub const POWER: Primitive = failing("bfc_som_pow", VALUES, &[value(typing::power)]).or(&[
    arithmetic::POWER,
    on_left_float(Function("bfc_som_pow_doubles"), DOUBLE),
    on_right_float(Function("bfc_som_pow_doubles"), DOUBLE),
]);

pub const IS_TRUE: Primitive =
    Primitive::call("bfc_som_is_true", &[Input::ANY], FLAG).or(&[arithmetic::NONZERO]);
pub const EQUAL: Primitive = failing("bfc_som_equal", VALUES, &[value(typing::equal_or_element)])
    .or(&[
        arithmetic::EQUAL,
        on_left_float(Infix("=="), FLAG),
        on_right_float(Infix("=="), FLAG),
        Primitive::call("bfc_strings_equal", &[Input::STRING, Input::STRING], FLAG),
        INDEX,
    ]);
const ON_LESS: &[Primitive] =
    &[arithmetic::LESS, on_left_float(Infix("<"), FLAG), on_right_float(Infix("<"), FLAG)];
const ON_GREATER: &[Primitive] =
    &[arithmetic::GREATER, on_left_float(Infix(">"), FLAG), on_right_float(Infix(">"), FLAG)];
pub const LESS: Primitive =
    failing("bfc_som_less", MOVED_VALUES, &[value(typing::order_or_slice)]).or(ON_LESS);
pub const GREATER: Primitive =
    failing("bfc_som_greater", MOVED_VALUES, &[value(typing::order_or_slice)]).or(ON_GREATER);
/// `<` and `>` as comparisons only.
pub const PRECEDES: Primitive = failing("bfc_som_precedes", VALUES, FLAG).or(ON_LESS);
pub const FOLLOWS: Primitive = failing("bfc_som_follows", VALUES, FLAG).or(ON_GREATER);

pub const TO_INT: Primitive = failing("bfc_som_to_int", CONVERTIBLE, INT).or(&[
    Primitive::new(Identity, &[INTEGRAL], INT).folds(|n| Some(n[0])),
    failing("bfc_som_parse_int", &[Input::STRING], INT),
]);
pub const TO_DOUBLE: Primitive = failing("bfc_som_to_double", CONVERTIBLE, DOUBLE)
    .or(&[Primitive::new(Identity, &[Input::AS_FLOAT], DOUBLE)]);
pub const TO_CHAR: Primitive = failing("bfc_som_to_char", CONVERTIBLE, CHAR).or(&[failing(
    "bfc_som_check_char",
    &[INTEGRAL],
    CHAR,
)
.folds(|n| (0..=0x10_ffff).contains(&n[0]).then_some(n[0]))]);
pub const TO_STRING: Primitive = failing("bfc_som_to_string", &[Input::ANY], STRING)
    .or(&[failing("bfc_som_int_to_string", &[Input::INT], STRING)]);

pub const LENGTH: Primitive = Primitive::call("bfc_length", &[A_SEQ], INT);
pub const RANGE: Primitive = failing("bfc_som_range", &[Input::INT], &[array(typing::ints)]);
pub const RANGE_LENGTH: Primitive = failing("bfc_som_range_length", &[Input::INT], INT);
pub const INDEX: Primitive =
    failing("bfc_som_index", &[A_SEQ, Input::INT], &[value(typing::element)]).or(&[
        failing("bfc_som_index_string", &[Input::STRING, Input::INT], CHAR),
        failing(
            "bfc_som_index_ints",
            &[Input::array_of(Kinds::INT), Input::INT],
            &[Output::Typed(Kinds::INT, typing::element)],
        ),
        failing("bfc_som_index_doubles", &[Input::array_of(Kinds::FLOAT), Input::INT], DOUBLE),
    ]);
/// `INDEX` where the index is known to be in range.
pub const ELEMENT: Primitive =
    Primitive::call("bfc_element", &[A_SEQ, Input::INT], &[value(typing::element)]).or(&[
        Primitive::call("bfc_code_at", &[Input::STRING, Input::INT], CHAR),
        Primitive::call(
            "bfc_int_at",
            &[Input::array_of(Kinds::INT), Input::INT],
            &[Output::Typed(Kinds::INT, typing::element)],
        ),
        Primitive::call("bfc_float_at", &[Input::array_of(Kinds::FLOAT), Input::INT], DOUBLE),
    ]);
pub const FIRST: Primitive =
    Primitive::call("bfc_som_first", &[Input::ANY.consumed(), Input::INT], &[value(typing::first)]);
pub const LAST: Primitive = Primitive { code: Function("bfc_som_last"), ..FIRST };
pub const SPREAD: Primitive =
    failing("bfc_som_spread", &[A_SEQ], &[]).with(Effects::WRITES_STACK).storing(typing::element);
pub const WORDS: Primitive = failing("bfc_som_words", &[Input::STRING], &[array(typing::strings)]);
pub const LINES: Primitive = failing("bfc_som_lines", &[Input::STRING], &[array(typing::strings)]);
/// `( seq keys -- seq )`
pub const SORT: Primitive =
    Primitive::call("bfc_som_sort", &[Input::ANY, A_SEQ], &[value(typing::first)]);

/// `( n -- array )` is empty, with room for n elements.
pub const NEW_ARRAY: Primitive =
    Primitive::call("bfc_new_array", &[Input::INT], &[array(typing::no_elements)]);
const APPENDED: &[Output] = &[array(typing::appended)];
/// `( array x -- array )`
pub const APPEND: Primitive =
    failing("bfc_append", &[AN_ARRAY.consumed(), Input::ANY.consumed()], APPENDED).or(&[
        failing("bfc_append_int", &[AN_ARRAY.consumed(), Input::INT], APPENDED),
        failing("bfc_append_float", &[AN_ARRAY.consumed(), Input::FLOAT], APPENDED),
        failing("bfc_append_code", &[AN_ARRAY.consumed(), A_CHAR], APPENDED),
    ]);
/// `( ... array -- array )`
pub const GATHER: Primitive =
    failing("bfc_som_gather", &[AN_ARRAY.consumed()], &[array(typing::gathered)])
        .with(Effects::WRITES_STACK)
        .storing(|_| Type::default());
pub const STRING_IF_TEXT: Primitive =
    failing("bfc_som_string_if_text", &[AN_ARRAY.consumed()], &[value(typing::string_if_text)]);

pub const READ_LINE: Primitive = failing("bfc_som_read_line", &[], STRING).writes();
pub const READ_ALL: Primitive = failing("bfc_som_read_all", &[], STRING).writes();
pub const PRINT: Primitive = Primitive::call("bfc_som_print", &[Input::ANY], &[]).writes().or(&[
    console::PRINT_INTEGER,
    Primitive::call("bfc_put_code", &[A_CHAR], &[]).writes(),
    Primitive::call("bfc_put_string", &[Input::STRING], &[]).writes(),
]);
pub const PRINT_STACK: Primitive = Primitive::call("bfc_som_print_stack", &[], &[])
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::default());
