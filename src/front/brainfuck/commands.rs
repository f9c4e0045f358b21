//! The commands that neither nest nor jump, and the table of those that take no operand.

use std::borrow::Cow;

use crate::tape::Primitive;

/// What a command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
pub enum Operand {
    #[display("cell")]
    Cell,
    /// `$0` to `$9`.
    #[display("${_0}")]
    Register(u8),
    Number(i64),
}

#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
pub enum Command {
    /// A run of `+` and `-`.
    #[display("add {_0}")]
    Increase(i64),
    /// A run of `>` and `<`.
    #[display("move {_0}")]
    Move(i64),
    #[display("move to {_0}")]
    Seek(Operand),
    #[display("print \"{}\"", _0.escape_ascii())]
    Print(Cow<'static, [u8]>),
    /// The first operand becomes the second.
    #[display("{_0} = {_1}")]
    Assign(Operand, Operand),
    /// The first operand becomes the primitive's result for both.
    #[display("{_0} = {_1}({_0}, {_2})")]
    Combine(Operand, Primitive, Operand),
    /// The primitive takes the operand.
    #[display("{_0}({_1})")]
    Consume(Primitive, Operand),
    /// The operand becomes the primitive's result.
    #[display("{_1} = {_0}()")]
    Produce(Primitive, Operand),
    #[display("{_0}()")]
    Perform(Primitive),
    #[display("read")]
    Read,
    #[display("swap cell and {FIRST_REGISTER}")]
    Swap,
    #[display("cube {FIRST_EXTENDED}")]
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
