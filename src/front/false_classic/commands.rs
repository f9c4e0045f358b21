//! The commands of FALSE. Their C is in `crt/stack/` and `crt/false/`.

use crate::stack::command::Action::{Apply, Build, Shuffle as Rearrange};
use crate::stack::command::Command;
use crate::stack::ir::{Builder, Effects, Input, Kinds, OpKind, Output, Primitive, Shuffle, Type};
use crate::stack::{arithmetic, console};

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command::new("+", "a b -- a+b", "add", Apply(&arithmetic::ADD)),
    Command::new("-", "a b -- a-b", "subtract", Apply(&arithmetic::SUBTRACT)),
    Command::new("*", "a b -- a*b", "multiply", Apply(&arithmetic::MULTIPLY)),
    Command::new("/", "a b -- a/b", "divide, cutting toward zero", Apply(&arithmetic::DIVIDE)),
    Command::new("_", "a -- -a", "negate", Apply(&arithmetic::NEGATE)),
    Command::new("=", "a b -- flag", "equal", Apply(&arithmetic::EQUAL)),
    Command::new(">", "a b -- flag", "greater", Apply(&arithmetic::GREATER)),
    Command::new("&", "a b -- c", "bitwise and", Apply(&arithmetic::BIT_AND)),
    Command::new("|", "a b -- c", "bitwise or", Apply(&arithmetic::BIT_OR)),
    Command::new("~", "a -- b", "bitwise not", Apply(&arithmetic::INVERT)),
    Command::new("$", "a -- a a", "duplicate", Rearrange(Shuffle::DUP)),
    Command::new("%", "a --", "drop", Rearrange(Shuffle::DROP)),
    Command::new("\\", "a b -- b a", "swap", Rearrange(Shuffle::SWAP)),
    Command::new("@", "a b c -- b c a", "rotate", Rearrange(Shuffle::ROT)),
    Command::new("ø", "n -- a", "copy the item n below the top", Build(pick)),
    Command::new("O", "n -- a", "copy the item n below the top", Build(pick)),
    Command::new("!", "f --", "run a lambda", Build(Builder::call)),
    Command::new("?", "flag f --", "run a lambda if the flag is not 0", Build(Builder::if_then)),
    Command::new("#", "test body --", "run the body while the test gives true", Build(Builder::while_do)),
    Command::new(":", "a address --", "store", Apply(&STORE)),
    Command::new(";", "address -- a", "fetch", Apply(&FETCH)),
    Command::new(".", "n --", "print a number", Apply(&console::PRINT_INTEGER)),
    Command::new(",", "n --", "print a byte", Apply(&console::PRINT_BYTE)),
    Command::new("^", "-- n", "read a byte, or -1 at the end", Apply(&console::READ_BYTE)),
    Command::new("ß", "--", "flush the output", Apply(&console::FLUSH)),
    Command::new("B", "--", "flush the output", Apply(&console::FLUSH)),
    Command::new("D", "--", "nothing", Build(|_| {})),
];

fn pick(code: &mut Builder) {
    code.emit(OpKind::Pick);
}

const STORE: Primitive = Primitive::call("bfc_false_store", &[Input::INT, Input::INT], &[])
    .with(Effects::WRITES_VARIABLES)
    .storing(|seen| seen.inputs[0])
    .fails();
const FETCH: Primitive = Primitive::call(
    "bfc_false_fetch",
    &[Input::INT],
    &[Output::Typed(Kinds::INT.union(Kinds::LAMBDA), |seen| {
        seen.variables.join(Type::of(Kinds::INT))
    })],
)
.with(Effects::READS_VARIABLES)
.fails();

/// `:` and `;` where the address cannot be a variable's.
pub const STORE_CELL: Primitive =
    Primitive::call("bfc_false_store_cell", &[Input::INT, Input::INT], &[]).writes().fails();
pub const FETCH_CELL: Primitive =
    Primitive::call("bfc_false_fetch_cell", &[Input::INT], &[Output::INT])
        .with(Effects::READS)
        .fails();

/// The first value of the variable with a given index.
pub const ARGUMENT: Primitive =
    Primitive::call("bfc_false_argument", &[Input::INT], &[Output::INT]).with(Effects::ARGUMENTS);
