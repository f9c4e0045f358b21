//! Gives each stretch of code without a visible effect one check per side, at its start.

use crate::source::Span;
use crate::tape::ir::{Block, Check, Node, Op};

/// For each side, the farthest check so far, which is on its way to the start of the stretch.
type Rising = [Option<(Check, Span)>; 2];

pub fn merge(block: Block) -> Block {
    let mut reversed = Vec::with_capacity(block.nodes().len());
    let mut rising = Rising::default();
    for mut node in block.into_nodes().into_iter().rev() {
        node.op.rewrite_blocks(merge);
        if let Op::Check(check) = &node.op {
            let farthest = &mut rising[check.side as usize];
            let reach = farthest.as_ref().map(|(farthest, _)| farthest.reach());
            if check.guard.is_none() && reach <= Some(check.reach()) {
                *farthest = Some((check.clone(), node.span));
            }
            if check.guard.is_none() || reach >= Some(check.reach()) {
                continue;
            }
        }
        match node.op.drift().exact().filter(|_| !node.op.is_observable()) {
            Some(moved) => rising.iter_mut().flatten().for_each(|(check, _)| check.cell += moved),
            None => put_down(&mut rising, &mut reversed),
        }
        reversed.push(node);
    }
    put_down(&mut rising, &mut reversed);
    reversed.reverse();
    Block::new(reversed)
}

fn put_down(rising: &mut Rising, reversed: &mut Vec<Node>) {
    let checks = rising.iter_mut().rev().filter_map(Option::take);
    reversed.extend(checks.map(|(check, span)| Op::Check(check).at(span)));
}
