//! Flattens a ladder: nested loops whose rungs each count the same cell by one, as in
//! `[->+<[->+<[->+<[…]]]]`.
//!
//! Programs use ladders to compare with a constant and to carry between digits. A ladder of `k`
//! rungs takes `min(cell, k)` of them, which needs no branch. The pass reads the plain IR.

use std::collections::BTreeMap;

use crate::tape::ir::{Block, Node, Offset, Op, Polynomial, Width};

pub fn flatten(block: Block, width: Width) -> Block {
    let mut nodes = Vec::with_capacity(block.nodes().len());
    for mut node in block.into_nodes() {
        if let Some((rungs, steps)) = climb(&node, width) {
            nodes.extend(steps);
            for _ in 0..rungs {
                node = next_level(node);
            }
        }
        node.op.rewrite_blocks(|inner| flatten(inner, width));
        nodes.push(node);
    }
    Block::new(nodes)
}

/// What a loop does before the loop that ends its body, and that loop.
fn rung(node: &Node) -> Option<(&[Node], &Node)> {
    let Op::Loop(repeat) = &node.op else { return None };
    let (last, before) = repeat.body.nodes().split_last()?;
    matches!(last.op, Op::Loop(_)).then_some((before, last))
}

fn next_level(mut node: Node) -> Node {
    let mut inner = None;
    node.op.rewrite_blocks(|body| {
        inner = body.into_nodes().pop();
        Block::default()
    });
    inner.unwrap_or(node)
}

/// How many rungs start at `top`, and the nodes that do their work.
fn climb(top: &Node, width: Width) -> Option<(u32, Vec<Node>)> {
    let (first, _) = rung(top)?;
    let (gains, mut nodes) = effect(first, width)?;
    let room = match width.signed(gains.get(&0)?.as_constant()?) {
        -1 => width.cell(0),
        1 => &width.constant(0) - &width.cell(0),
        _ => return None,
    };
    let levels = std::iter::successors(rung(top), |&(_, inner)| rung(inner));
    let alike = levels.take_while(|&(before, _)| before == first);
    let rungs = alike.take(width.maximum() as usize).count() as u32;
    // A label further in is entered without climbing, and then left through every rung's test.
    if rungs < 2 || top.op.jumps() {
        return None;
    }
    for node in &mut nodes {
        if let Op::Check(check) = &mut node.op {
            *check = check.only_if(&width.cell(0));
        }
    }
    let taken = room.least(&width.constant(rungs.into()));
    let update = gains.iter().map(|(&cell, gain)| (cell, &width.cell(cell) + &(gain * &taken)));
    nodes.push(Op::Update(update.collect()).at(top.span));
    Some((rungs, nodes))
}

/// What a rung adds to each cell, and its checks, if it only adds constants and comes back.
fn effect(rung: &[Node], width: Width) -> Option<(BTreeMap<Offset, Polynomial>, Vec<Node>)> {
    let (mut gains, mut checks, mut here) = (BTreeMap::new(), Vec::new(), 0);
    for node in rung {
        match &node.op {
            Op::Move(distance) => here += distance,
            Op::Check(_) => {
                let mut check = node.clone();
                check.op.shift(here);
                checks.push(check);
            }
            Op::Update(update) => {
                for (cell, value) in update {
                    let gain = width.constant((value - &width.cell(*cell)).as_constant()?.into());
                    let total = gains.entry(here + cell).or_insert_with(|| width.constant(0));
                    *total = &*total + &gain;
                }
            }
            _ => return None,
        }
    }
    (here == 0).then_some((gains, checks))
}
