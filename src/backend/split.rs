//! Cuts a long or deeply nested block down by moving runs of it into functions of their own.
//!
//! A C compiler's time grows faster than the length of a function, and it may refuse blocks nested
//! more than 127 deep. Each IR says which runs can stand alone.

use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub struct Size {
    /// How many operations, those inside it included.
    pub weight: usize,
    /// How deeply blocks nest inside it.
    pub depth: usize,
}

pub type Measured<Node> = (Node, Size);

/// What becomes of so many nodes in a row.
pub enum Run {
    Moves(usize),
    Stays(usize),
}

pub trait Splitter {
    type Node;

    /// A lighter run costs no more than its call.
    const MIN_MOVED_WEIGHT: usize;

    /// How far before a new call a run may start that the call has made able to move.
    const LOOK_BACK: usize;

    fn fits(size: Size) -> bool;

    /// The run that starts `nodes`, which is not empty. `stayed` runs have stayed just before it.
    fn first_run(&self, nodes: &[Measured<Self::Node>], stayed: usize) -> Run;

    /// Makes a function of `run`, and adds what calls it to `block`.
    fn call(&mut self, run: Vec<Self::Node>, block: &mut Vec<Measured<Self::Node>>);
}

fn size_of<Node>(nodes: &[Measured<Node>]) -> Size {
    nodes.iter().fold(Size::default(), |all, (_, size)| Size {
        weight: all.weight + size.weight,
        depth: all.depth.max(size.depth),
    })
}

/// Makes a block fit where it can. The blocks inside its nodes must have been made to fit.
pub fn shrink<S: Splitter>(
    splitter: &mut S,
    mut nodes: Vec<Measured<S::Node>>,
) -> Measured<Vec<S::Node>> {
    let (mut size, mut starts) = (size_of(&nodes), 0..nodes.len());
    while !S::fits(size) {
        // Only the places near new calls are worth a second look.
        let calls = move_runs(splitter, &mut nodes, starts);
        starts = calls.start.saturating_sub(S::LOOK_BACK)..calls.end;
        let before = std::mem::replace(&mut size, size_of(&nodes));
        if size.weight >= before.weight {
            break;
        }
    }
    (nodes.into_iter().map(|(node, _)| node).collect(), size)
}

/// Replaces by a call each run that can move and begins within `starts`. Gives where the calls are.
fn move_runs<S: Splitter>(
    splitter: &mut S,
    block: &mut Vec<Measured<S::Node>>,
    starts: Range<usize>,
) -> Range<usize> {
    let mut left = starts.len();
    let mut rest = block.split_off(starts.start).into_iter();
    let (mut calls, mut stayed) = (None::<Range<usize>>, 0);
    while left > 0 {
        let run = splitter.first_run(rest.as_slice(), stayed);
        let (Run::Moves(length) | Run::Stays(length)) = run;
        let nodes: Vec<_> = rest.by_ref().take(length).collect();
        left = left.saturating_sub(length);
        stayed = if let Run::Stays(_) = run { stayed + 1 } else { 0 };
        if stayed == 0 && size_of(&nodes).weight >= S::MIN_MOVED_WEIGHT {
            let start = calls.map_or(block.len(), |calls| calls.start);
            splitter.call(nodes.into_iter().map(|(node, _)| node).collect(), block);
            calls = Some(start..block.len());
        } else {
            block.extend(nodes);
        }
    }
    block.extend(rest);
    calls.unwrap_or_default()
}
