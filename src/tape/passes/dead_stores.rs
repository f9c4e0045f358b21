//! Removes the stores whose values nothing reads.
//!
//! The C compiler cannot: for all it knows, reporting a failed check reads the tape. This must
//! follow the simplifier, whose knowledge of dead cells it makes untrue.

use std::collections::BTreeSet;

use crate::tape::ir::{Block, Node, Offset, Op, Program};

/// Every loop and conditional copies the set of dead cells.
const MAX_DEAD_CELLS: usize = 64;

/// The cells that will be overwritten before they are read.
type Dead = BTreeSet<Offset>;

pub fn remove(program: &mut Program) {
    program.functions[0].rewrite(without_idle_end);
    for function in &mut program.functions {
        function.rewrite(|body| sweep(body, &mut Dead::new()));
    }
}

fn without_idle_end(main: Block) -> Block {
    let mut nodes = main.into_nodes();
    while nodes.pop_if(|node| matches!(node.op, Op::Update(_) | Op::Move(_))).is_some() {}
    Block::new(nodes)
}

/// Walks backward, turning what is dead after the block into what is dead before it.
fn sweep(block: Block, dead: &mut Dead) -> Block {
    let nodes = block.into_nodes().into_iter().rev().filter_map(|node| step_back(node, dead));
    let mut nodes: Vec<Node> = nodes.collect();
    nodes.reverse();
    Block::new(nodes)
}

fn step_back(mut node: Node, dead: &mut Dead) -> Option<Node> {
    match &mut node.op {
        Op::Update(update) => {
            update.retain(|(cell, _)| !dead.contains(cell));
            if update.is_empty() {
                return None;
            }
        }
        Op::Move(distance) => *dead = dead.iter().map(|cell| cell + *distance).collect(),
        Op::Loop(repeat) => {
            let (body, stays) = (&repeat.body, repeat.body.summary().drift.is_zero());
            dead.retain(|&cell| stays && cell != repeat.cell && !body.reads().contains(cell));
            node.op.rewrite_blocks(|body| sweep(body, &mut dead.clone()));
        }
        Op::If(branch) => {
            let mut otherwise = dead.clone();
            branch.then = sweep(std::mem::take(&mut branch.then), dead);
            branch.otherwise = sweep(std::mem::take(&mut branch.otherwise), &mut otherwise);
            dead.retain(|cell| otherwise.contains(cell));
        }
        Op::Seek(_) | Op::Call(_) | Op::Goto(_) => dead.clear(),
        Op::Check(_) | Op::Print(_) | Op::Act(_) | Op::Label(_) => {}
    }
    node.op.each_write(&mut |cell| {
        dead.insert(cell);
        if dead.len() > MAX_DEAD_CELLS {
            if dead.last() == Some(&cell) {
                dead.pop_first()
            } else {
                dead.pop_last()
            };
        }
    });
    node.op.each_read(&mut |cell| _ = dead.remove(&cell));
    Some(node)
}
