//! Turns forward jumps out of a conditional into `else`, which the language lacks.
//!
//! `{a: X j[n] } Y` becomes `if a { X } else { Y }` when the jump lands just after `Y`. The other
//! passes know little at a label, so each label that goes is a gain.

use std::collections::{HashSet, VecDeque};
use std::mem;

use crate::tape::ir::{Block, Node, Op};

/// How far a jump may reach, in nodes, and how deep an `else` may nest. Both keep the pass linear.
const MAX_SKIPPED_NODES: usize = 256;
const MAX_ELSE_DEPTH: usize = 64;

pub fn structure(body: Block) -> Block {
    if !body.summary().jumps {
        return body;
    }
    let body = restructure(body, None);
    let target = |node: &Node| if let Op::Goto(label) = node.op { Some(label) } else { None };
    let targets: HashSet<usize> = body.all_nodes().filter_map(target).collect();
    body.expand(&mut |node, nodes| match node.op {
        Op::Label(label) if !targets.contains(&label) => {}
        _ => nodes.push(node),
    })
}

/// `exit` is the label, if any, that control reaches when it leaves the end of `block`.
fn restructure(block: Block, exit: Option<usize>) -> Block {
    let mut rest = VecDeque::new();
    for mut node in block.into_nodes().into_iter().rev() {
        if let Op::If(branch) = &mut node.op
            && let Some(&Node { op: Op::Goto(label), .. }) = branch.then.nodes().last()
            && let Some(count) = skipped(&rest, label, exit)
        {
            branch.otherwise = Block::new(rest.drain(..count).collect());
        }
        let next = match rest.front() {
            Some(&Node { op: Op::Label(label), .. }) => Some(label),
            Some(_) => None,
            None => exit,
        };
        match &mut node.op {
            Op::Goto(label) if next == Some(*label) => continue,
            Op::If(branch) => branch.then = restructure(mem::take(&mut branch.then), next),
            other => other.rewrite_blocks(|body| restructure(body, None)),
        }
        rest.push_front(node);
    }
    Block::new(rest.into())
}

/// How many nodes at the start of `rest` a jump to `label` passes over.
fn skipped(rest: &VecDeque<Node>, label: usize, exit: Option<usize>) -> Option<usize> {
    let count =
        match rest.iter().take(MAX_SKIPPED_NODES).position(|node| node.op == Op::Label(label)) {
            Some(count) => count,
            None if exit == Some(label) && rest.len() < MAX_SKIPPED_NODES => rest.len(),
            None => return None,
        };
    let mut blocks = rest.iter().take(count).flat_map(|node| node.op.blocks());
    blocks.all(|block| block.summary().depth < MAX_ELSE_DEPTH).then_some(count)
}
