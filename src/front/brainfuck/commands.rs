//! The commands that neither nest nor jump, and the table of those that take no operand.

use std::borrow::Cow;
use std::fmt;

use crate::tape::Primitive;

/// What a command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Cell,
    /// `$0` to `$9`.
    Register(u8),
    Number(i64),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// A run of `+` and `-`.
    Increase(i64),
    /// A run of `>` and `<`.
    Move(i64),
    Seek(Operand),
    Print(Cow<'static, [u8]>),
    /// The first operand becomes the second.
    Assign(Operand, Operand),
    /// The first operand becomes the primitive's result for both.
    Combine(Operand, Primitive, Operand),
    /// The primitive takes the operand.
    Consume(Primitive, Operand),
    /// The operand becomes the primitive's result.
    Produce(Primitive, Operand),
    Perform(Primitive),
    Read,
    Swap,
    Cube,
}

const CELL: Operand = Operand::Cell;
pub const FIRST_REGISTER: Operand = Operand::Register(1);
pub const FIRST_EXTENDED: Operand = Operand::Register(6);

/// The command that is spelled `text`, if it takes no operand.
pub fn plain(text: &str) -> Option<Command> {
    use Command::{Assign, Combine, Consume, Perform, Produce};
    let print = |text: &'static str| Command::Print(text.as_bytes().into());
    Some(match text {
        "+" => Command::Increase(1),
        "-" => Command::Increase(-1),
        ">" => Command::Move(1),
        "<" => Command::Move(-1),
        "." => Consume(Primitive::PutByte, CELL),
        "," => Command::Read,
        "^" => Assign(CELL, Operand::Number(0)),
        "_" => Command::Seek(Operand::Number(0)),
        "s" => Command::Swap,
        "²" => Combine(FIRST_EXTENDED, Primitive::Multiply, FIRST_EXTENDED),
        "³" => Command::Cube,
        "$!" => invert(FIRST_REGISTER),
        "\"" => Consume(Primitive::Push, CELL),
        "r\"" => Consume(Primitive::Push, FIRST_REGISTER),
        "e\"" => Consume(Primitive::Push, FIRST_EXTENDED),
        "'" => Produce(Primitive::Pop, CELL),
        "r'" => Produce(Primitive::Pop, FIRST_REGISTER),
        "e'" => Produce(Primitive::Pop, FIRST_EXTENDED),
        "=" => Perform(Primitive::Release),
        ";" => Perform(Primitive::PushLine),
        "&" => Perform(Primitive::PutString),
        "d" => Consume(Primitive::PutDecimal, CELL),
        "h" => Consume(Primitive::PutHex, CELL),
        "~" => Produce(Primitive::Random, CELL),
        "@" => Perform(Primitive::Signal),
        "?" => Perform(Primitive::Breakpoint),
        "v" => Perform(Primitive::ToggleVerbose),
        "!" => Perform(Primitive::ToggleStepping),
        "c" => print("\x1b[H\x1b[2J"),
        "¢" | "£" | "¥" | "€" => print("\x07"),
        "©" => print("I'm a profiteering glutton©"),
        "®" => print("I'm a profiteering glutton®"),
        "™" => print("I'm a profiteering glutton™"),
        "ßµÅ" => print("Hackers Manifesto"),
        _ => Combine(FIRST_REGISTER, operator(text.strip_prefix('$')?)?, CELL),
    })
}

pub fn operator(sign: &str) -> Option<Primitive> {
    Some(match sign {
        "+" => Primitive::Add,
        "-" => Primitive::Subtract,
        "*" => Primitive::Multiply,
        "/" => Primitive::Divide,
        "%" => Primitive::Remainder,
        "&" => Primitive::And,
        "|" => Primitive::Or,
        "^" => Primitive::Xor,
        _ => return None,
    })
}

pub fn invert(register: Operand) -> Command {
    Command::Combine(register, Primitive::Xor, Operand::Number(-1))
}

/// `p0` to `p9`.
pub fn print_register(register: Operand) -> Command {
    match register {
        Operand::Register(0) => Command::Print(b"NULL".into()),
        Operand::Register(1..=4) => Command::Consume(Primitive::PutByte, register),
        _ => Command::Consume(Primitive::PutDecimal, register),
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Cell => f.write_str("cell"),
            Operand::Register(number) => write!(f, "${number}"),
            Operand::Number(number) => number.fmt(f),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Command::Increase(amount) => write!(f, "add {amount}"),
            Command::Move(distance) => write!(f, "move {distance}"),
            Command::Seek(target) => write!(f, "move to {target}"),
            Command::Print(bytes) => write!(f, "print \"{}\"", bytes.escape_ascii()),
            Command::Assign(target, source) => write!(f, "{target} = {source}"),
            Command::Combine(target, primitive, other) => {
                write!(f, "{target} = {primitive}({target}, {other})")
            }
            Command::Consume(primitive, operand) => write!(f, "{primitive}({operand})"),
            Command::Produce(primitive, target) => write!(f, "{target} = {primitive}()"),
            Command::Perform(primitive) => write!(f, "{primitive}()"),
            Command::Read => f.write_str("read"),
            Command::Swap => write!(f, "swap cell and {FIRST_REGISTER}"),
            Command::Cube => write!(f, "cube {FIRST_EXTENDED}"),
        }
    }
}
