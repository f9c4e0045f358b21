//! The primitives that native code needs beyond the kernel's words.

use crate::front::forth::foreign::{self, Item};
use crate::front::forth::kernel::foreign::Form;
use crate::stack::ir::{Effects, Input, Kinds, Output, Primitive};

const CELL: &[Input] = &[Input::INT];
const RUNS_ANYTHING: Effects = Effects::FAILS
    .union(Effects::READS)
    .union(Effects::WRITES)
    .union(Effects::READS_STACK)
    .union(Effects::WRITES_STACK)
    .union(Effects::FLOATS)
    .union(Effects::CALLS);

pub static EXECUTE: Primitive = Primitive::call("bfc_forth_execute", CELL, &[]).with(RUNS_ANYTHING);
/// Gives the number that a token's lambda would have, and keeps the token for the next primitive.
pub static IDENTIFY: Primitive =
    Primitive::call("bfc_forth_identify", CELL, &[Output::INT]).with(Effects::READS).writes();
pub static EXECUTE_IDENTIFIED: Primitive =
    Primitive::call("bfc_forth_execute_identified", &[], &[]).with(RUNS_ANYTHING);

/// `catch` has two parts. What gives only a flag cannot hand its token on, so the optimiser does
/// not count that token among those that any `execute` may meet.
pub static CATCHES: Primitive =
    Primitive::call("bfc_forth_catches", CELL, &[Output::Flag]).with(RUNS_ANYTHING);
pub static CAUGHT: Primitive =
    Primitive::call("bfc_forth_caught", &[Input::FLAG], &[Output::INT]).with(Effects::READS);
pub static RESUME: Primitive = Primitive::call("bfc_forth_resume", &[Input::INT; 4], &[])
    .with(RUNS_ANYTHING.difference(Effects::FAILS).union(Effects::ARGUMENTS));

pub static LOCATE: Primitive = Primitive::call("bfc_forth_locate", &[Input::INT; 2], &[]).writes();

/// The content of a slot that the binary fills before it binds the definition.
pub static LATE: Primitive = Primitive::call("bfc_forth_late", CELL, &[Output::INT]);

/// Takes how many tail calls a word has made of itself, and gives one more.
pub static TAIL_CALL: Primitive =
    Primitive::call("bfc_forth_tail_call", CELL, &[Output::INT]).fails();

/// A frame is known by the address of its first local. The first of these takes its cells.
pub static OPEN_FRAME: Primitive =
    Primitive::call("bfc_forth_open_locals", CELL, &[Output::INT]).fails().writes();
pub static CLOSE_FRAME: Primitive = Primitive::call("bfc_forth_close_locals", CELL, &[]).writes();
pub static OUTER_FRAME: Primitive =
    Primitive::call("bfc_forth_locals", &[], &[Output::INT]).with(Effects::READS);

/// The call of the C function that does the work of a declared word.
pub fn of_foreign(word: &foreign::Word, calls_back: bool) -> &'static Primitive {
    let kinds = |items: Vec<Item>| {
        Vec::from_iter(
            items.iter().map(|&item| if item == Item::Float { Kinds::FLOAT } else { Kinds::INT }),
        )
    };
    let mut effects = match word.signature.form {
        Form::Value | Form::Variable => Effects::READS,
        _ if calls_back => {
            Effects::READS | Effects::WRITES | Effects::CALLS | Effects::KEEPS_STACKS
        }
        _ => Effects::READS | Effects::WRITES,
    };
    if word.signature.checks_addresses() {
        effects |= Effects::FAILS | Effects::WRITES;
    }
    let (takes, gives) = word.signature.items();
    Primitive::made(&word.name, &kinds(takes), &kinds(gives), effects)
}
