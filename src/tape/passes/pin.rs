//! Does away with the tape of a program whose pointer is known everywhere, and that uses only a
//! few cells. Each cell is then a variable, which the C compiler keeps in a register.

use crate::tape::ir::{Block, MAX_PINNED_CELLS, Op, Program};

pub fn cells_to_variables(program: &mut Program) {
    if program.is_large() {
        return;
    }
    let mut entries = vec![None; program.functions.len()];
    entries[0] = Some(0);
    for &number in program.call_graph().order.iter().rev() {
        let body = &program.functions[number].body;
        if entries[number].and_then(|entry| survey(body, entry, &mut entries)).is_none() {
            return;
        }
    }
    for (function, entry) in program.functions.iter_mut().zip(entries) {
        // One that is never called was not surveyed.
        function
            .rewrite(|body| entry.map_or_else(Block::default, |entry| without_moves(body, entry)));
    }
    program.pinned = true;
}

/// Notes where each function is called. `None` if the block needs a real pointer.
fn survey(block: &Block, mut pointer: i64, entries: &mut [Option<i64>]) -> Option<()> {
    for node in block.nodes() {
        let mut fits = match &node.op {
            Op::Move(distance) => {
                pointer += distance;
                true
            }
            Op::Check(_) => false,
            Op::Act(action) => !action.primitive.shows_state(),
            Op::Call(call) => {
                call.keeps_pointer && *entries[call.function].get_or_insert(pointer) == pointer
            }
            other => other.drift().is_zero(),
        };
        let mut visit = |cell| fits &= (0..MAX_PINNED_CELLS.into()).contains(&(pointer + cell));
        node.op.each_cell(&mut visit);
        fits.then_some(())?;
        node.op.blocks().try_for_each(|inner| survey(inner, pointer, entries))?;
    }
    Some(())
}

fn without_moves(block: Block, mut pointer: i64) -> Block {
    let mut nodes = block.into_nodes();
    nodes.retain_mut(|node| {
        if let Op::Move(distance) = node.op {
            pointer += distance;
            return false;
        }
        node.op.shift(pointer);
        node.op.rewrite_blocks(|inner| without_moves(inner, pointer));
        true
    });
    Block::new(nodes)
}
