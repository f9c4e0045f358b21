//! Chooses the cells that a stretch of short conditionals keeps in C locals.
//!
//! A C compiler may not store to memory on a path that does not, so it must branch around each
//! conditional store to the tape. Between locals it can use a conditional move.

use std::collections::{BTreeMap, BTreeSet};

use crate::tape::ir::{Node, Offset, Op};

/// A longer conditional keeps its branch anyway.
const MAX_CONDITIONAL_SIZE: usize = 12;

/// How many of the first nodes form a stretch, and the cells to hold there.
pub fn stretch(nodes: &[Node]) -> (usize, BTreeSet<Offset>) {
    if !nodes[0].op.touches_tape() {
        return (0, BTreeSet::new());
    }
    let length = nodes.iter().take_while(|node| is_plain(&node.op)).count();

    let (mut users, mut held) = (BTreeMap::<Offset, usize>::new(), BTreeSet::new());
    for Node { op, .. } in &nodes[..length] {
        let mut named = BTreeSet::new();
        let inner = || op.blocks().flat_map(|block| block.all_nodes()).map(|node| &node.op);
        for op in inner().chain([op]).filter(|op| !matches!(op, Op::Check(_))) {
            op.each_cell(&mut |cell| _ = named.insert(cell));
        }
        inner().for_each(|op| op.each_write(&mut |cell| _ = held.insert(cell)));
        named.into_iter().for_each(|cell| *users.entry(cell).or_default() += 1);
    }
    held.retain(|cell| users.get(cell) > Some(&1));
    (length, held)
}

fn is_plain(op: &Op) -> bool {
    match op {
        Op::Update(_) | Op::Check(_) | Op::Print(_) => true,
        Op::Act(action) => !action.primitive.shows_state(),
        Op::If(_) => {
            op.size() <= MAX_CONDITIONAL_SIZE
                && op.blocks().flat_map(|block| block.nodes()).all(|node| is_plain(&node.op))
        }
        _ => false,
    }
}

/// The local that holds a cell.
pub fn name(cell: Offset) -> String {
    match cell {
        0 => "here".to_owned(),
        1.. => format!("right{cell}"),
        _ => format!("left{}", -cell),
    }
}
