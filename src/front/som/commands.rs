//! The commands of $0M. Where the number of operands depends on their kinds, the choice is made
//! in the IR, so that type inference can settle it.

use super::iteration::{self, Source};
use super::{elements, primitives};
use crate::options::SomFold;
use crate::source::Span;
use crate::stack::arithmetic;
use crate::stack::command::Action::{Apply, Build, Shuffle as Rearrange};
use crate::stack::command::Command;
use crate::stack::ir::{Builder, Constant, Kinds, OpKind, Primitive, Shuffle};

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command::new("+", "x y -- z", "add, or join", Apply(&primitives::ADD)),
    Command::new("-", "a b -- a-b", "subtract", Apply(&primitives::SUBTRACT)),
    Command::new("*", "x y -- z", "multiply, repeat, or fold", Build(|code| star(code, SomFold::Bare))),
    Command::new("/", "x y -- z", "divide, or split", Apply(&primitives::DIVIDE)),
    Command::new("%", "x y -- z", "remainder, or map", Build(percent)),
    Command::new("#", "x y -- z", "power, or search", Apply(&primitives::POWER)),
    Command::new("&", "m n -- k", "bitwise and", Apply(&arithmetic::BIT_AND)),
    Command::new("|", "m n -- k", "bitwise or", Apply(&arithmetic::BIT_OR)),
    Command::new("^", "m n -- k", "bitwise exclusive or", Apply(&arithmetic::BIT_XOR)),
    Command::new("~", "x -- ...", "bitwise not, spread, or run", Build(tilde)),
    Command::new("(", "x -- ...", "subtract 1, or take off the first element", Build(open_parenthesis)),
    Command::new(")", "x -- ...", "add 1, or take off the last element", Build(close_parenthesis)),
    Command::new("_", "x -- x x", "duplicate", Rearrange(Shuffle::DUP)),
    Command::new(";", "x --", "drop", Rearrange(Shuffle::DROP)),
    Command::new("\\", "x y -- y x", "swap", Rearrange(Shuffle::SWAP)),
    Command::new("@", "x y z -- y z x", "rotate", Rearrange(Shuffle::ROT)),
    Command::new("$", "... -- x", "copy the item n below the top, or sort", Build(dollar)),
    Command::new("=", "x y -- z", "equal, or an element", Apply(&primitives::EQUAL)),
    Command::new("<", "x y -- z", "less, or the first elements", Apply(&primitives::LESS)),
    Command::new(">", "x y -- z", "greater, or the last elements", Apply(&primitives::GREATER)),
    Command::new("!", "x -- flag", "not", Apply(&arithmetic::NOT)),
    Command::new("e&", "x y -- z", "y if x is true, else x", Build(and)),
    Command::new("e|", "x y -- z", "x if it is true, else y", Build(or)),
    Command::new("e<", "x y -- z", "the smaller", Build(|code| extreme(code, &primitives::PRECEDES))),
    Command::new("e>", "x y -- z", "the larger", Build(|code| extreme(code, &primitives::FOLLOWS))),
    Command::new("?", "flag x y -- z", "x if the flag is true, else y", Build(choose)),
    Command::new(",", "... -- x", "range, length, or filter", Build(comma)),
    Command::new("w", "block --", "run a block while it leaves true", Build(repeat)),
    Command::new("S/", "string -- array", "split at white space", Apply(&primitives::WORDS)),
    Command::new("N/", "string -- array", "split into lines", Apply(&primitives::LINES)),
    Command::new("i", "x -- int", "convert to an int", Apply(&primitives::TO_INT)),
    Command::new("f", "x -- double", "convert to a double", Apply(&primitives::TO_DOUBLE)),
    Command::new("c", "x -- char", "convert to a char", Apply(&primitives::TO_CHAR)),
    Command::new("s", "x -- string", "convert to its printed text", Apply(&primitives::TO_STRING)),
    Command::new("l", "-- string", "read a line", Apply(&primitives::READ_LINE)),
    Command::new("t", "-- string", "read all the input", Apply(&primitives::READ_ALL)),
    Command::new("p", "x -- x", "print on a line", Build(print)),
];

/// Chooses by whether the top is a block. One written right here needs no test.
fn if_block(
    code: &mut Builder,
    then: impl FnOnce(&mut Builder),
    otherwise: impl FnOnce(&mut Builder),
) {
    if code.ends_with_lambdas(1) {
        then(code)
    } else {
        code.if_kind((0, Kinds::LAMBDA), then, otherwise)
    }
}

pub fn star(code: &mut Builder, result: SomFold) {
    if_block(
        code,
        |code| iteration::fold(code, Source::Sequence, result),
        |code| code.apply(&primitives::MULTIPLY),
    );
}

fn percent(code: &mut Builder) {
    if_block(
        code,
        |code| iteration::map(code, Source::Sequence),
        |code| code.apply(&primitives::REMAINDER),
    );
}

fn dollar(code: &mut Builder) {
    if_block(code, iteration::sort, |code| code.emit(OpKind::Pick));
}

fn comma(code: &mut Builder) {
    comma_with(code, |code| code.apply(&primitives::RANGE), |_| {});
}

/// `,` before something that only walks its result. A range is left as its length; any other
/// result must be a sequence, which `walker` would find out.
pub fn comma_for_walk(code: &mut Builder, walker: Span) {
    comma_with(
        code,
        |code| code.apply(&primitives::RANGE_LENGTH),
        |code| {
            code.span = walker;
            code.expect(0, Kinds::SEQUENCE);
        },
    );
}

fn comma_with(
    code: &mut Builder,
    range: impl FnOnce(&mut Builder),
    after_length: impl FnOnce(&mut Builder),
) {
    if_block(
        code,
        |code| iteration::filter(code, Source::Sequence),
        |code| {
            code.expect(0, Kinds::INT | Kinds::SEQUENCE);
            code.if_kind((0, Kinds::INT), range, |code| {
                code.apply(&primitives::LENGTH);
                after_length(code);
            });
        },
    );
}

fn tilde(code: &mut Builder) {
    if_block(code, Builder::call, |code| {
        code.if_kind(
            (0, Kinds::SEQUENCE),
            |code| code.apply(&elements::SPREAD),
            |code| code.apply(&arithmetic::COMPLEMENT),
        );
    });
}

fn repeat(code: &mut Builder) {
    let body = code.take_checked_lambda();
    code.repeat(|code| {
        code.append(body);
        code.break_unless();
    });
}

fn open_parenthesis(code: &mut Builder) {
    code.if_kind(
        (0, Kinds::SEQUENCE),
        |code| take_off(code, true),
        |code| step(code, &primitives::SUBTRACT),
    );
}

fn close_parenthesis(code: &mut Builder) {
    code.if_kind(
        (0, Kinds::SEQUENCE),
        |code| take_off(code, false),
        |code| step(code, &primitives::ADD),
    );
}

fn step(code: &mut Builder, operator: &'static Primitive) {
    code.expect(0, Kinds::NUMBER);
    code.push(Constant::Int(1));
    code.apply(operator);
}

/// `( seq -- seq x )`
fn take_off(code: &mut Builder, first: bool) {
    let sequence = code.set_aside();
    let one_less = [
        OpKind::Get(sequence),
        OpKind::Apply(&primitives::LENGTH),
        OpKind::Push(Constant::Int(1)),
        OpKind::Apply(&arithmetic::SUBTRACT),
    ];
    code.emit(OpKind::Get(sequence));
    if first {
        code.push(Constant::Int(0))
    } else {
        code.emit_all(one_less.clone())
    }
    code.emit_all([OpKind::Apply(&elements::INDEX), OpKind::Get(sequence)]);
    code.emit_all(one_less);
    code.apply(if first { &primitives::LAST } else { &primitives::FIRST });
    code.shuffle(Shuffle::SWAP);
}

/// `( x y flag -- z )` keeps x if the flag is true, else y.
fn keep_first_if(code: &mut Builder) {
    code.branch(|code| code.shuffle(Shuffle::DROP), |code| code.shuffle(Shuffle::NIP));
}

fn and(code: &mut Builder) {
    code.shuffle(Shuffle { takes: 2, gives: &[1, 0, 0] });
    keep_first_if(code);
}

fn or(code: &mut Builder) {
    code.shuffle(Shuffle::OVER);
    keep_first_if(code);
}

fn extreme(code: &mut Builder, comparison: &'static Primitive) {
    code.shuffle(Shuffle::TWO_DUP);
    code.apply(comparison);
    keep_first_if(code);
}

fn choose(code: &mut Builder) {
    code.shuffle(Shuffle::ROT);
    keep_first_if(code);
}

fn print(code: &mut Builder) {
    code.shuffle(Shuffle::DUP);
    code.emit_all([OpKind::Apply(&primitives::PRINT), OpKind::Print((*b"\n").into())]);
}
