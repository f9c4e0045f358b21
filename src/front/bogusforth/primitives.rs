//! What BogusForth has C do. The functions are in `crt/bogusforth/` and `crt/value/`.

use crate::stack::ir::{Effects, Input, Kinds, Output, Part, Primitive, Role, Type};
use crate::stack::{arithmetic, console};

pub const ANYTHING: Kinds = Kinds::INT.union(Kinds::STRING).union(Kinds::LAMBDA);

const A_STRING: &[Input] = &[Input::STRING];
const STRINGS: &[Input] = &[Input::STRING, Input::STRING];
const SEEN: Input = Input::STRING.looked();
const MOVED: Input = Input::STRING.consumed();
const VALUES: &[Input] = &[Input::ANY, Input::ANY];
const NUMBERS: &[Input] = &[Input::INT, Input::INT];
const NUMBER: &[Output] = &[Output::INT];
const STRING: &[Output] = &[Output::STRING];
const FLAG: &[Output] = &[Output::Flag];

/// Something that acts on the world and may fail.
const fn acting(name: &'static str, inputs: &'static [Input]) -> Primitive {
    Primitive::call(name, inputs, &[]).writes().fails()
}

pub const ROOT: Primitive = Primitive::call("bfc_bogus_root", NUMBERS, NUMBER).fails();
pub const RANDOM: Primitive = Primitive::call("bfc_bogus_random", &[Input::INT], NUMBER).writes();
pub const RESEED: Primitive = Primitive::call("bfc_random_reseed", &[], &[]).writes();
pub const EQUAL: Primitive = Primitive::call("bfc_bogus_equal", VALUES, FLAG)
    .or(&[arithmetic::EQUAL, Primitive::call("bfc_strings_equal", &[SEEN, SEEN], FLAG)]);
pub const GREATER: Primitive = Primitive::call("bfc_bogus_greater", VALUES, FLAG)
    .fails()
    .or(&[arithmetic::GREATER, Primitive::call("bfc_string_is_greater", &[SEEN, SEEN], FLAG)]);

pub const TO_NUMBER: Primitive = Primitive::call("bfc_bogus_to_number", &[SEEN], NUMBER);
pub const LENGTH: Primitive = Primitive::call("bfc_length", &[SEEN], NUMBER);
pub const EXTRACT: Primitive = Primitive::call(
    "bfc_bogus_extract",
    &[SEEN, Input::INT],
    &[Output::Typed(Kinds::STRING, |_| Type::single())],
);
pub const FIRST_BYTE: Primitive = Primitive::call("bfc_bogus_first_byte", &[SEEN], NUMBER)
    .or(&[Primitive::call("bfc_bogus_only_byte", &[Input::SINGLE], NUMBER)]);
pub const JOIN: Primitive = Primitive::call("bfc_concatenate", &[MOVED, MOVED], STRING)
    .fails()
    .playing(JOINS)
    .or(&[Primitive::call("bfc_bogus_append_single", &[MOVED, Input::SINGLE], STRING)
        .fails()
        .playing(JOINS)]);
const JOINS: Role = Role::Joins { splice: &SPLICE, replace: None, append: None };
const SPLICE: Primitive = Primitive::call(
    "bfc_bogus_splice",
    &[MOVED, Input::INT, Input::STRING, Input::INT, Input::INT],
    STRING,
)
.fails()
.playing(Role::Splices);
/// `( start count -- )` fails unless `SUBSTRING` can be given these.
pub const CHECK_PART: Primitive = Primitive::call("bfc_bogus_check_part", NUMBERS, &[]).fails();
pub const SUBSTRING: Primitive =
    Primitive::call("bfc_bogus_substring", &[MOVED, Input::INT, Input::INT], STRING)
        .playing(Role::Cuts { part: Part::Between, lent: &LENT_SUBSTRING });
const LENT_SUBSTRING: Primitive =
    Primitive::call("BFC_BOGUS_LEND", &[SEEN, Input::INT, Input::INT], STRING);

pub const PRINT: Primitive = Primitive::call("bfc_bogus_print", &[Input::ANY], &[]).writes().or(&[
    console::PRINT_INTEGER,
    Primitive::call("bfc_bogus_print_string", &[Input::STRING], &[]).writes(),
]);
pub const PRINT_FIELD: Primitive =
    Primitive::call("bfc_bogus_print_field", &[Input::ANY, Input::INT], &[]).writes();
pub const PRINT_DECIMALS: Primitive = acting("bfc_bogus_print_decimals", NUMBERS);
pub const SHOW_STACK: Primitive = acting("bfc_bogus_show_stack", &[]).with(Effects::READS_STACK);
pub const READ_LINE: Primitive =
    Primitive::call("bfc_bogus_read_line", &[], STRING).writes().fails();
/// `READ_LINE` in a program that can switch logging on.
pub const READ_LOGGED_LINE: Primitive =
    Primitive::call("bfc_bogus_read_logged_line", &[], STRING).writes().fails();

pub const YIELD: Primitive = acting("bfc_bogus_yield", A_STRING).with(Effects::READS_STACK);
pub const SHOW_FILE: Primitive = acting("bfc_bogus_show_file", A_STRING);
pub const CHANGE_DIRECTORY: Primitive = acting("bfc_bogus_change_directory", A_STRING);
pub const PRINT_DIRECTORY: Primitive = acting("bfc_bogus_print_directory", &[]);
pub const LIST_DIRECTORY: Primitive = acting("bfc_bogus_list_directory", &[]);
pub const SET_BUFFER: Primitive = Primitive::call("bfc_bogus_set_buffer", A_STRING, &[]).writes();
pub const BUFFER: Primitive = Primitive::call("bfc_bogus_buffer", &[], STRING).with(Effects::READS);
pub const SWITCH_LOGGING: Primitive =
    Primitive::call("bfc_bogus_switch_logging", &[], &[]).writes();
pub const LOG: Primitive = acting("bfc_bogus_log", A_STRING);
pub const SWITCH_TRACING: Primitive =
    Primitive::call("bfc_bogus_switch_tracing", &[], &[]).writes();
pub const TRACE: Primitive = acting("bfc_bogus_trace", A_STRING).with(Effects::READS_STACK);

/// `( name vocabulary -- )`, the second being what `v` prints.
pub const RUN_FILE: Primitive =
    Primitive::call("bfc_bogus_run_file", STRINGS, &[]).with(Effects::EVERYTHING);
/// Runs a function that came from such a file.
pub const RUN_LOADED: Primitive =
    Primitive::call("bfc_bogus_run_loaded", &[Input::of(Kinds::LAMBDA)], &[])
        .with(Effects::EVERYTHING);
