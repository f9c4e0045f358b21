//! The macros that fit `crt/tape/` to one program.

use crate::options::EndOfInput;
use crate::tape::ir::{Op, Primitive, Program};

/// Enough for the default tape of 32-bit cells. A larger one is allocated at the start, since linkers
/// and loaders balk at huge arrays.
const MAX_STATIC_TAPE_BYTES: i64 = 320 << 20;

/// A vector scan reads this many cells, at most, past the zero that it stops at.
const SCAN_OVERSHOOT: i64 = 128;

pub fn settings(program: &Program) -> Vec<(&'static str, i64)> {
    let machine = program.machine;
    let padding = padding(program);
    let bytes = (machine.cells + 2 * padding) * i64::from(machine.width.bits() / 8);
    vec![
        ("BFC_INT_BITS", 64),
        ("BFC_TAPE_CELL_BITS", machine.width.bits().into()),
        ("BFC_TAPE_CELLS", machine.cells),
        ("BFC_TAPE_MARGIN", machine.margin),
        ("BFC_TAPE_PADDING", padding),
        ("BFC_TAPE_IS_ALLOCATED", (bytes > MAX_STATIC_TAPE_BYTES).into()),
        ("BFC_TAPE_EOF_IS_ZERO", (machine.end_of_input == EndOfInput::Zero).into()),
        ("BFC_TAPE_EOF_IS_MINUS_ONE", (machine.end_of_input == EndOfInput::MinusOne).into()),
        ("BFC_TAPE_IS_LARGE", program.is_large().into()),
        ("BFC_TAPE_DEPTH_IS_SET", program.uses(Primitive::SetDepth).into()),
    ]
}

/// How far beyond an edge the program may point or reach before a check stops it: no further than
/// by all of its moves and a scan over what it wrote there, then by its farthest offset, and from
/// there to any other cell that it holds.
fn padding(program: &Program) -> i64 {
    let (mut moves, mut farthest) = (0, 0);
    for node in program.all_nodes() {
        node.op.each_cell(&mut |cell| farthest = cell.abs().max(farthest));
        if let Op::Move(distance) = node.op {
            moves += distance.abs();
        }
    }
    moves + 4 * farthest + SCAN_OVERSHOOT
}
