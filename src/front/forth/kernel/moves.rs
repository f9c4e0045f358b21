//! The kernel's words that only move items about.

use super::{Action, Row};
use crate::stack::ir::Shuffle;

/// Replaces the top items of the return and data stacks by copies of them.
/// The indices count the items of the return stack first, each stack's deepest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub returns: Shuffle,
    pub data: Shuffle,
}

type Moves = (u8, &'static [u8]);

const fn moves((takes, gives): Moves) -> Shuffle {
    Shuffle { takes, gives }
}

const fn shuffle(name: &'static str, data: Moves) -> Row {
    Row { name, action: Action::Shuffle(moves(data)) }
}

const fn float_shuffle(name: &'static str, floats: Moves) -> Row {
    Row { name, action: Action::FloatShuffle(moves(floats)) }
}

const fn transfer(name: &'static str, returns: Moves, data: Moves) -> Row {
    Row { name, action: Action::Transfer(Transfer { returns: moves(returns), data: moves(data) }) }
}

pub const ROWS: &[Row] = &[
    shuffle("drop", (1, &[])),
    shuffle("dup", (1, &[0, 0])),
    shuffle("swap", (2, &[1, 0])),
    shuffle("over", (2, &[0, 1, 0])),
    shuffle("nip", (2, &[1])),
    shuffle("tuck", (2, &[1, 0, 1])),
    shuffle("rot", (3, &[1, 2, 0])),
    shuffle("-rot", (3, &[2, 0, 1])),
    shuffle("third", (3, &[0, 1, 2, 0])),
    shuffle("fourth", (4, &[0, 1, 2, 3, 0])),
    shuffle("2drop", (2, &[])),
    shuffle("2dup", (2, &[0, 1, 0, 1])),
    shuffle("2swap", (4, &[2, 3, 0, 1])),
    shuffle("2over", (4, &[0, 1, 2, 3, 0, 1])),
    shuffle("2nip", (4, &[2, 3])),
    shuffle("2tuck", (4, &[2, 3, 0, 1, 2, 3])),
    shuffle("2rot", (6, &[2, 3, 4, 5, 0, 1])),
    float_shuffle("fdrop", (1, &[])),
    float_shuffle("fdup", (1, &[0, 0])),
    float_shuffle("fswap", (2, &[1, 0])),
    float_shuffle("fover", (2, &[0, 1, 0])),
    float_shuffle("fnip", (2, &[1])),
    float_shuffle("ftuck", (2, &[1, 0, 1])),
    float_shuffle("frot", (3, &[1, 2, 0])),
    float_shuffle("f-rot", (3, &[2, 0, 1])),
    float_shuffle("fthird", (3, &[0, 1, 2, 0])),
    float_shuffle("ffourth", (4, &[0, 1, 2, 3, 0])),
    transfer(">r", (0, &[0]), (1, &[])),
    transfer("r>", (1, &[]), (0, &[0])),
    transfer("r@", (1, &[0]), (0, &[0])),
    transfer("rdrop", (1, &[]), (0, &[])),
    transfer("2>r", (0, &[0, 1]), (2, &[])),
    transfer("2r>", (2, &[]), (0, &[0, 1])),
    transfer("2r@", (2, &[0, 1]), (0, &[0, 1])),
    transfer("2rdrop", (2, &[]), (0, &[])),
    transfer("unloop", (2, &[]), (0, &[])),
    transfer("i", (1, &[0]), (0, &[0])),
    transfer("i'", (2, &[0, 1]), (0, &[0])),
    transfer("j", (3, &[0, 1, 2]), (0, &[0])),
    transfer("k", (5, &[0, 1, 2, 3, 4]), (0, &[0])),
    transfer("(end-pass)", (2, &[1, 1]), (0, &[])),
];
