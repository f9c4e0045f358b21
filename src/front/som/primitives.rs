//! What $0M has C do. The functions are in `crt/som/` and `crt/value/`.

use super::elements::{APPENDS, INDEX, INDEXED};
use super::typing;
use crate::stack::arithmetic::{self, on_left_float, on_right_float};
use crate::stack::console;
use crate::stack::ir::Code::{Function, Identity, Infix};
use crate::stack::ir::{
    Effects, Input, Inputs, Kinds, Output, Outputs, Part, Primitive, Role, Type, Typing, failing,
};

pub const A_CHAR: Input = Input::of(Kinds::CHAR);
const INTEGRAL: Input = Input::of(Kinds::INTEGRAL);
const AN_ARRAY: Input = Input::of(Kinds::ARRAY);
pub const A_SEQ: Input = Input::of(Kinds::SEQUENCE);
const CONVERTIBLE: &[Input] = &[Input::of(Kinds::NUMBER.union(Kinds::STRING))];
const VALUES: &[Input] = &[Input::ANY, Input::ANY];
const MOVED_VALUES: &[Input] = &[Input::ANY.consumed(), Input::ANY];
const NUMBERS: &[Input] = &[Input::NUMBER, Input::NUMBER];
const INTS: &[Input] = &[Input::INT, Input::INT];

const MOVED_STRING: Input = Input::STRING.consumed();
pub const MOVED_ARRAY: Input = AN_ARRAY.consumed();
const NO_ARRAY: Input = Input::of(Kinds::ANY.difference(Kinds::ARRAY)).consumed();
pub const SEEN_SEQ: Input = A_SEQ.looked();
pub const SEEN_STRING: Input = Input::STRING.looked();
const NEEDLE: Input = Input::of(Kinds::STRING.union(Kinds::CHAR));

const INT: &[Output] = &[Output::INT];
pub const DOUBLE: &[Output] = &[Output::FLOAT];
pub const CHAR: &[Output] = &[Output::Of(Kinds::CHAR)];
const STRING: &[Output] = &[Output::STRING];
const ARRAY: &[Output] = &[Output::Of(Kinds::ARRAY)];
const FLAG: &[Output] = &[Output::Flag];

pub const fn value(typing: Typing) -> Output {
    Output::Typed(Kinds::ANY, typing)
}

pub const fn array(typing: Typing) -> Output {
    Output::Typed(Kinds::ARRAY, typing)
}

pub const ADD: Primitive = failing("bfc_som_add", MOVED_VALUES, &[value(typing::sum)]).or(&[
    Primitive { inputs: INTS, ..arithmetic::ADD },
    failing("bfc_som_add_to_char", &[A_CHAR, INTEGRAL], CHAR),
    failing("bfc_som_add_to_char", &[INTEGRAL, A_CHAR], CHAR),
    on_left_float(Infix("+"), DOUBLE),
    on_right_float(Infix("+"), DOUBLE),
    failing("bfc_concatenate", &[MOVED_STRING, MOVED_STRING], STRING).playing(Role::Joins {
        splice: &SPLICE_STRING,
        replace: Some(&REPLACE_CHAR),
        append: None,
    }),
    failing("bfc_append_code", &[MOVED_STRING, A_CHAR], STRING).playing(Role::Appends),
    failing("bfc_append_decimal", &[MOVED_STRING, Input::INT], STRING),
    failing("bfc_prepend_code", &[A_CHAR, MOVED_STRING], STRING).playing(Role::Prepends),
    failing("bfc_concatenate", &[MOVED_ARRAY, MOVED_ARRAY], &[array(typing::joined)]).playing(
        Role::Joins {
            splice: &SPLICE_ARRAY,
            replace: Some(&REPLACE_ELEMENT),
            append: Some(&APPENDS[3]),
        },
    ),
    APPENDS[0],
    APPENDS[1],
    APPENDS[2],
    Primitive { inputs: &[MOVED_ARRAY, NO_ARRAY], ..APPENDS[3] },
    failing("bfc_prepend", &[NO_ARRAY, MOVED_ARRAY], &[array(typing::prepended)])
        .playing(Role::Prepends),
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
    failing("bfc_som_repeat", &[Input::STRING, Input::INT], STRING),
    failing("bfc_som_repeat", &[AN_ARRAY, Input::INT], &[array(typing::product)]),
]);
pub const DIVIDE: Primitive = failing("bfc_som_div", VALUES, &[value(typing::quotient)]).or(&[
    arithmetic::DIVIDE,
    on_left_float(Function("bfc_som_div_doubles"), DOUBLE),
    on_right_float(Function("bfc_som_div_doubles"), DOUBLE),
    failing("bfc_som_split", &[Input::STRING, Input::STRING], &[array(typing::strings)]),
    failing("bfc_som_split_any", &[Input::STRING, NEEDLE], &[array(typing::strings)]),
]);
pub const REMAINDER: Primitive =
    failing("bfc_som_rem", NUMBERS, &[value(typing::arithmetic)]).or(&[arithmetic::REMAINDER]);
pub const POWER: Primitive = failing("bfc_som_pow", VALUES, &[value(typing::power)]).or(&[
    arithmetic::POWER,
    on_left_float(Function("bfc_som_pow_doubles"), DOUBLE),
    on_right_float(Function("bfc_som_pow_doubles"), DOUBLE),
    Primitive::call("bfc_som_find", &[SEEN_STRING, SEEN_STRING], INT),
    Primitive::call("bfc_som_find_any", &[SEEN_STRING, NEEDLE], INT),
]);

pub const IS_TRUE: Primitive =
    Primitive::call("bfc_som_is_true", &[Input::ANY], FLAG).or(&[arithmetic::NONZERO]);
pub const EQUAL: Primitive = failing("bfc_som_equal", VALUES, &[value(typing::equal_or_element)])
    .or(&[
        arithmetic::EQUAL,
        on_left_float(Infix("=="), FLAG),
        on_right_float(Infix("=="), FLAG),
        Primitive::call("bfc_strings_equal", &[SEEN_STRING, SEEN_STRING], FLAG),
        INDEX,
    ]);
const ON_LESS: &[Primitive] = &[
    arithmetic::LESS,
    on_left_float(Infix("<"), FLAG),
    on_right_float(Infix("<"), FLAG),
    HEADS[0],
    HEADS[1],
];
const ON_GREATER: &[Primitive] = &[
    arithmetic::GREATER,
    on_left_float(Infix(">"), FLAG),
    on_right_float(Infix(">"), FLAG),
    TAILS[0],
    TAILS[1],
];
pub const LESS: Primitive =
    failing("bfc_som_less", MOVED_VALUES, &[value(typing::order_or_slice)]).or(ON_LESS);
pub const GREATER: Primitive =
    failing("bfc_som_greater", MOVED_VALUES, &[value(typing::order_or_slice)]).or(ON_GREATER);
/// `<` and `>` as comparisons only.
pub const PRECEDES: Primitive = failing("bfc_som_precedes", VALUES, FLAG).or(ON_LESS.split_at(3).0);
pub const FOLLOWS: Primitive =
    failing("bfc_som_follows", VALUES, FLAG).or(ON_GREATER.split_at(3).0);

/// One end of a string, and of an array.
const fn cuts(name: &'static str, lent: &'static [Primitive; 2], part: Part) -> [Primitive; 2] {
    const INPUTS: [Inputs; 2] = [&[MOVED_STRING, Input::INT], &[MOVED_ARRAY, Input::INT]];
    const PART: Outputs = &[array(typing::part)];
    [
        Primitive::call(name, INPUTS[0], STRING).playing(Role::Cuts { part, lent: &lent[0] }),
        Primitive::call(name, INPUTS[1], PART).playing(Role::Cuts { part, lent: &lent[1] }),
    ]
}

const fn lends(name: &'static str) -> [Primitive; 2] {
    [Primitive::call(name, INDEXED, STRING), Primitive::call(name, INDEXED, ARRAY)]
}

const HEADS: [Primitive; 2] = cuts("bfc_som_head", &lends("BFC_SOM_LEND_HEAD"), Part::First);
const TAILS: [Primitive; 2] = cuts("bfc_som_tail", &lends("BFC_SOM_LEND_TAIL"), Part::Last);
const SPLICE_STRING: Primitive =
    failing("bfc_som_splice", &[MOVED_STRING, Input::INT, Input::STRING, Input::INT], STRING)
        .playing(Role::Splices);
const SPLICE_ARRAY: Primitive =
    failing("bfc_som_splice", &[MOVED_ARRAY, Input::INT, AN_ARRAY, Input::INT], ARRAY)
        .playing(Role::Splices);

const REPLACE_CHAR: Primitive = failing(
    "bfc_som_replace",
    &[MOVED_STRING, Input::INT, Input::ANY.consumed(), Input::INT],
    STRING,
)
.playing(Role::Splices);
const REPLACE_ELEMENT: Primitive = failing(
    "bfc_som_replace",
    &[MOVED_ARRAY, Input::INT, Input::ANY.consumed(), Input::INT],
    ARRAY,
)
.playing(Role::Splices);

pub const TO_INT: Primitive = failing("bfc_som_to_int", CONVERTIBLE, INT).or(&[
    Primitive::new(Identity, &[INTEGRAL], INT).folds(|n| Some(n[0])),
    failing("bfc_som_parse_int", &[SEEN_STRING], INT),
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

pub const LENGTH: Primitive =
    Primitive::call("bfc_length", &[SEEN_SEQ], INT).playing(Role::Measures);
pub const RANGE: Primitive = failing("bfc_som_range", &[Input::INT], &[array(typing::ints)]);
pub const RANGE_LENGTH: Primitive = failing("bfc_som_range_length", &[Input::INT], INT);

pub const FIRST: Primitive =
    Primitive::call("bfc_som_first", &[Input::ANY.consumed(), Input::INT], &[value(typing::part)])
        .or(&HEADS);
pub const LAST: Primitive = Primitive { code: Function("bfc_som_last"), ..FIRST }.or(&TAILS);
pub const WORDS: Primitive = failing("bfc_som_words", &[Input::STRING], &[array(typing::strings)]);
pub const LINES: Primitive = failing("bfc_som_lines", &[Input::STRING], &[array(typing::strings)]);
/// `( seq keys -- seq )`
pub const SORT: Primitive =
    Primitive::call("bfc_som_sort", &[Input::ANY, A_SEQ], &[value(typing::part)]).or(&[
        Primitive::call("bfc_sort", &[Input::STRING, A_SEQ], STRING),
        Primitive::call("bfc_sort", &[AN_ARRAY, A_SEQ], &[array(typing::part)]),
    ]);

/// `( ... array -- array )`
pub const GATHER: Primitive = failing("bfc_som_gather", &[MOVED_ARRAY], &[array(typing::gathered)])
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::default());
pub const STRING_IF_TEXT: Primitive =
    failing("bfc_som_string_if_text", &[MOVED_ARRAY], &[value(typing::string_if_text)]).or(&[
        Primitive::call(
            "bfc_som_chars_as_string",
            &[Input::array_of(Kinds::CHAR).consumed()],
            STRING,
        )
        .playing(Role::Renames),
    ]);

pub const READ_LINE: Primitive = failing("bfc_som_read_line", &[], STRING).writes();
pub const READ_ALL: Primitive = failing("bfc_som_read_all", &[], STRING).writes();
pub const PRINT: Primitive = Primitive::call("bfc_som_print", &[Input::ANY], &[]).writes().or(&[
    console::PRINT_INTEGER,
    Primitive::call("bfc_put_code", &[A_CHAR], &[]).writes(),
    Primitive::call("bfc_put_string", &[SEEN_STRING], &[]).writes(),
]);
pub const PRINT_STACK: Primitive = Primitive::call("bfc_som_print_stack", &[], &[])
    .with(Effects::WRITES_STACK)
    .storing(|_| Type::default());
