//! The commands of Falsish.

use super::{loops, primitives};
use crate::stack::command::Action::{Apply, Build, Shuffle as Rearrange};
use crate::stack::command::Command;
use crate::stack::ir::{Builder, Constant, Kinds, OpKind, Shuffle};
use crate::stack::{arithmetic, console};

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command::new("+", "a b -- a+b", "add", Apply(&primitives::ADD)),
    Command::new("-", "a b -- a-b", "subtract", Apply(&primitives::SUBTRACT)),
    Command::new("*", "a b -- a*b", "multiply", Apply(&primitives::MULTIPLY)),
    Command::new("/", "a b -- n", "divide, rounding down", Apply(&primitives::DIVIDE)),
    Command::new("`/", "a b -- float", "divide as floats", Apply(&primitives::DIVIDE_FLOATS)),
    Command::new("_", "a -- -a", "negate", Apply(&primitives::NEGATE)),
    Command::new("=", "x y -- flag", "equal", Apply(&primitives::EQUAL)),
    Command::new(">", "x y -- flag", "greater", Apply(&primitives::GREATER)),
    Command::new("&", "m n -- k", "bitwise and", Apply(&arithmetic::BIT_AND)),
    Command::new("|", "m n -- k", "bitwise or", Apply(&arithmetic::BIT_OR)),
    Command::new("~", "n -- k", "bitwise not", Apply(&arithmetic::INVERT)),
    Command::new("$", "x -- x x", "duplicate", Rearrange(Shuffle::DUP)),
    Command::new("%", "x --", "drop", Rearrange(Shuffle::DROP)),
    Command::new("\\", "x y -- y x", "swap", Rearrange(Shuffle::SWAP)),
    Command::new("@", "x y z -- y z x", "rotate", Rearrange(Shuffle::ROT)),
    Command::new("£", "x y -- x y x", "copy the second item", Rearrange(Shuffle::OVER)),
    Command::new("ø", "n -- x", "copy the item n below the top", Build(|code| code.emit(OpKind::Pick))),
    Command::new("™", "n -- x", "move up the item n below the top", Build(|code| code.emit(OpKind::Roll))),
    Command::new("©", "x n --", "sink x under the next n items", Build(|code| code.emit(OpKind::Put))),
    Command::new("®", "... -- ...", "reverse the stack", Apply(&primitives::REVERSE_STACK)),
    Command::new("§", "-- n", "count the items", Build(|code| code.emit(OpKind::Depth))),
    Command::new("‡", "... --", "empty the stack", Build(|code| code.emit(OpKind::Clear))),
    Command::new("(", "n --", "move n items to a new stack", Build(|code| code.emit(OpKind::OpenStack))),
    Command::new(")", "--", "go back to the stack below", Build(|code| code.emit(OpKind::CloseStack))),
    Command::new("!", "f --", "run a lambda", Build(Builder::call)),
    Command::new("?", "flag f --", "run a lambda if the flag is true", Build(Builder::if_then)),
    Command::new("¿", "flag f g --", "run f if the flag is true, else g", Build(Builder::if_else)),
    Command::new("#", "test body --", "run the body while the test gives true", Build(loops::markable)),
    Command::new("¶", "--", "mark the innermost loop to end", Build(loops::mark)),
    Command::new(":", "x name --", "store", Apply(&primitives::STORE)),
    Command::new(";", "name -- x", "fetch", Apply(&primitives::FETCH)),
    Command::new(".", "a --", "print a number", Apply(&primitives::PRINT_NUMBER)),
    Command::new(",", "x --", "print a text, or the character of a code", Apply(&primitives::PRINT)),
    Command::new("^", "-- n", "read a character, or -1 at the end", Apply(&primitives::READ_CHARACTER)),
    Command::new("`^", "-- text", "read a line", Apply(&primitives::READ_LINE)),
    Command::new("ß", "--", "flush the output", Apply(&console::FLUSH)),
    Command::new("`{", "text -- ... n", "take a text apart", Build(unpack)),
    Command::new("`}", "... n -- text", "join n items, the top first", Build(pack)),
    Command::new("`[", "x -- f", "put brackets round a text", Apply(&primitives::QUOTE)),
    Command::new("`]", "f -- text", "take the brackets off a lambda", Apply(&primitives::UNQUOTE)),
    Command::new("`®", "text -- text", "reverse a text", Build(reverse)),
    Command::new("`§", "x -- x n", "the length of a text", Build(length)),
    Command::new("`ß", "... -- ...", "turn texts of digits into numbers", Build(to_numbers)),
    Command::new("`‡", "--", "print the stack", Apply(&primitives::PRINT_STACK)),
];

pub const HALT: Command = Command::new("``", "--", "end the program", Build(halt));

/// The commands that make new text. Without them, every lambda is one of the source.
pub const TEXT_MAKERS: [&str; 5] = ["`[", "`]", "`}", "`^", "`®"];

/// Up to how many items a constant count joins one by one, outside the stack in memory.
const MAX_JOINED: i64 = 8;

fn halt(code: &mut Builder) {
    code.push(Constant::Int(0));
    code.apply(&console::EXIT);
}

fn unpack(code: &mut Builder) {
    code.if_kind(
        (0, primitives::TEXT),
        |code| code.apply(&primitives::UNPACK),
        |code| code.push(Constant::Int(0)),
    );
}

fn pack(code: &mut Builder) {
    let Some(count) = code.take_integer(0..=MAX_JOINED) else {
        return code.apply(&primitives::PACK);
    };
    let append = |code: &mut Builder| {
        code.emit_all([OpKind::Shuffle(Shuffle::SWAP), OpKind::Apply(&primitives::APPEND)]);
    };
    let start = |code: &mut Builder| code.push_text("".chars());
    if count == 0 {
        return start(code);
    }
    // A text on top is added to where it lies.
    code.if_kind(
        (0, Kinds::STRING),
        |_| {},
        |code| {
            start(code);
            append(code);
        },
    );
    (1..count).for_each(|_| append(code));
}

fn reverse(code: &mut Builder) {
    code.if_kind((0, primitives::TEXT), |code| code.apply(&primitives::REVERSE_TEXT), |_| {});
}

fn to_numbers(code: &mut Builder) {
    let all = code.block(|code| code.apply(&primitives::TO_NUMBERS));
    let each = code.block(|code| code.apply(&primitives::TO_NUMBER));
    code.emit(OpKind::ForEachItem { all, each });
}

fn length(code: &mut Builder) {
    code.emit_all([OpKind::Shuffle(Shuffle::DUP), OpKind::Apply(&primitives::LENGTH)]);
}
