//! The commands of BogusForth, in the order that `v` lists them.

use super::primitives;
use crate::stack::command::Action::{Apply, Build, Shuffle as Rearrange, Syntax};
use crate::stack::command::Command;
use crate::stack::ir::{Builder, Constant, Kinds, OpKind, Shuffle};
use crate::stack::{arithmetic, console};

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command::new("!", "x --", "after a letter: store into that variable", Syntax),
    Command::new(":", "-- x", "after a letter: fetch that variable", Syntax),
    Command::new("@", "f --", "run a function", Build(Builder::call)),
    Command::new("?", "flag f [g] --", "run f if the flag is true, else g if there is one", Build(choose)),
    Command::new("#", "f g --", "run g for as long as f gives true", Build(repeat)),
    Command::new("t", "--", "the rest of the line is a comment", Syntax),
    Command::new("%", "x -- x x", "duplicate", Rearrange(Shuffle::DUP)),
    Command::new(";", "x --", "drop", Rearrange(Shuffle::DROP)),
    Command::new("$", "x y -- y x", "swap", Rearrange(Shuffle::SWAP)),
    Command::new("_", "x y z -- y z x", "rotate", Rearrange(Shuffle::ROT)),
    Command::new("r", "n -- x", "move up the value n below the top", Build(|code| code.emit(OpKind::Roll))),
    Command::new("p", "n -- x", "copy the value n below the top", Build(|code| code.emit(OpKind::Pick))),
    Command::new(":", "--", "show the stack", Apply(&primitives::SHOW_STACK)),
    Command::new(")", "... --", "empty the stack", Build(|code| code.emit(OpKind::Clear))),
    Command::new("}", "-- n", "count the values on the stack", Build(|code| code.emit(OpKind::Depth))),
    Command::new("*", "a b -- a*b", "multiply", Apply(&arithmetic::MULTIPLY)),
    Command::new("+", "a b -- a+b", "add", Apply(&arithmetic::ADD)),
    Command::new("-", "a b -- a-b", "subtract", Apply(&arithmetic::SUBTRACT)),
    Command::new("/", "a b -- a/b", "divide, cutting toward zero", Apply(&arithmetic::DIVIDE)),
    Command::new("m", "a b -- c", "the remainder, with the sign of a", Apply(&arithmetic::REMAINDER)),
    Command::new("^", "a b -- c", "a to the power b", Apply(&arithmetic::POWER)),
    Command::new("!", "a b -- c", "root number b of a, cut toward zero", Apply(&primitives::ROOT)),
    Command::new("\\", "a -- -a", "change the sign", Apply(&arithmetic::NEGATE)),
    Command::new("g", "a -- [b]", "a random number from 0 to a; for 0, reseed instead", Build(random)),
    Command::new("=", "x y -- flag", "whether type and text are the same", Apply(&primitives::EQUAL)),
    Command::new(">", "x y -- flag", "whether x is the greater", Apply(&primitives::GREATER)),
    Command::new("&", "a b -- flag", "whether both are true", Apply(&arithmetic::BOTH)),
    Command::new("|", "a b -- flag", "whether either is true", Apply(&arithmetic::EITHER)),
    Command::new("l", "a b -- flag", "whether exactly one is true", Apply(&arithmetic::ONE_OF)),
    Command::new("~", "a -- flag", "whether it is false", Apply(&arithmetic::NOT)),
    Command::new("a", "a b -- c", "the bits set in both", Apply(&arithmetic::BIT_AND)),
    Command::new("o", "a b -- c", "the bits set in either", Apply(&arithmetic::BIT_OR)),
    Command::new("n", "a -- b", "flip every bit", Apply(&arithmetic::INVERT)),
    Command::new("x", "a b -- c", "the bits set in exactly one", Apply(&arithmetic::BIT_XOR)),
    Command::new("i", "x --", "print", Apply(&primitives::PRINT)),
    Command::new("j", "x n --", "print, padded to n bytes", Apply(&primitives::PRINT_FIELD)),
    Command::new("k", "a n --", "print with n zeros after the point", Apply(&primitives::PRINT_DECIMALS)),
    Command::new("]", "--", "outside a function: switch the logging of lines", Apply(&primitives::SWITCH_LOGGING)),
    Command::new("y", "name --", "save the stack to a file", Apply(&primitives::YIELD)),
    Command::new("<", "-- s", "read a line", Apply(&primitives::READ_LINE)),
    Command::new("(", "name --", "run a file", Build(run_file)),
    Command::new("`", "-- n", "the code of the next byte of the source", Syntax),
    Command::new("'", "n --", "print one byte", Apply(&console::PRINT_BYTE)),
    Command::new(",", "s -- n", "the number that a string starts with", Apply(&primitives::TO_NUMBER)),
    Command::new(".", "--", "end the line", Build(|code| print(code, "\n"))),
    Command::new("e", "s n -- x", "the byte at n as a string; for negative n, the length", Build(extract)),
    Command::new("u", "s [t 0 | start count] -- x", "the first byte's code, two strings joined, or a part", Build(unveil)),
    Command::new("h", "--", "list the system commands", Build(|code| print(code, &listing(SYSTEM_COMMANDS)))),
    Command::new("d", "--", "list the working directory", Apply(&primitives::LIST_DIRECTORY)),
    Command::new("c", "name --", "go to another directory", Apply(&primitives::CHANGE_DIRECTORY)),
    Command::new("v", "--", "list all the commands", Build(|code| print(code, &listing(COMMANDS.len())))),
    Command::new("z", "--", "switch tracing", Apply(&primitives::SWITCH_TRACING)),
    Command::new("q", "n --", "exit with status n", Build(quit)),
    Command::new("b", "name --", "choose the file that lines are logged to", Apply(&primitives::SET_BUFFER)),
    Command::new("f", "-- name", "the file that lines are logged to", Apply(&primitives::BUFFER)),
    Command::new("s", "name --", "print a file", Apply(&primitives::SHOW_FILE)),
    Command::new("w", "--", "print the path of the working directory", Apply(&primitives::PRINT_DIRECTORY)),
];

/// How many of the last commands `h` lists.
const SYSTEM_COMMANDS: usize = 10;

/// A line for each of the last `count` commands.
fn listing(count: usize) -> String {
    let line = |command: &Command| {
        format!("{} ( {} ) {}\n", command.spelling, command.effect, command.description)
    };
    COMMANDS[COMMANDS.len() - count..].iter().map(line).collect()
}

fn print(code: &mut Builder, text: &str) {
    code.emit(OpKind::Print(text.as_bytes().into()));
}

/// The form with two functions is the one in which a function lies under the top one.
fn choose(code: &mut Builder) {
    if code.ends_with_lambdas(2) {
        return code.if_else();
    }
    let last = code.take_checked_lambda();
    // That form is reduced to a flag for the last function, whose code then stands only once.
    let run_first = |code: &mut Builder| {
        let first = code.take_lambda();
        let run = |code: &mut Builder| {
            code.append(first);
            code.push(Constant::Int(0));
        };
        code.branch(run, |code| code.push(Constant::Int(1)));
    };
    code.if_kind((0, Kinds::LAMBDA), run_first, |_| {});
    code.branch(|code| code.append(last), |_| {});
}

fn repeat(code: &mut Builder) {
    if !code.ends_with_lambdas(2) {
        code.expect(1, Kinds::LAMBDA);
        code.expect(0, Kinds::LAMBDA);
    }
    code.while_do();
}

fn random(code: &mut Builder) {
    code.shuffle(Shuffle::DUP);
    code.branch(
        |code| code.apply(&primitives::RANDOM),
        |code| code.emit_all([OpKind::Shuffle(Shuffle::DROP), OpKind::Apply(&primitives::RESEED)]),
    );
}

fn extract(code: &mut Builder) {
    code.expect(1, Kinds::STRING);
    code.emit_all([
        OpKind::Shuffle(Shuffle::DUP),
        OpKind::Push(Constant::Int(0)),
        OpKind::Apply(&arithmetic::LESS),
    ]);
    code.branch(
        |code| code.emit_all([OpKind::Shuffle(Shuffle::DROP), OpKind::Apply(&primitives::LENGTH)]),
        |code| code.apply(&primitives::EXTRACT),
    );
}

fn unveil(code: &mut Builder) {
    let join = |code: &mut Builder| {
        code.branch(
            |code| code.emit(OpKind::Fail("expected 0 above the strings to join".into())),
            |code| code.apply(&primitives::JOIN),
        );
    };
    code.if_kind(
        (0, Kinds::STRING),
        |code| code.apply(&primitives::FIRST_BYTE),
        |code| {
            code.expect(0, Kinds::INT);
            code.if_kind((1, Kinds::STRING), join, cut);
        },
    );
}

/// The check stands apart, so that the cut itself may be put off.
fn cut(code: &mut Builder) {
    code.expect(2, Kinds::STRING);
    code.shuffle(Shuffle::TWO_DUP);
    code.apply(&primitives::CHECK_PART);
    code.apply(&primitives::SUBSTRING);
}

fn run_file(code: &mut Builder) {
    code.push_text(listing(COMMANDS.len()).into_bytes());
    code.apply(&primitives::RUN_FILE);
}

fn quit(code: &mut Builder) {
    code.emit_all([
        OpKind::Push(Constant::Int(255)),
        OpKind::Apply(&arithmetic::BIT_AND),
        OpKind::Apply(&console::EXIT),
    ]);
}
