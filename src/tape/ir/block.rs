//! A sequence of nodes, with a summary of what it does.
//!
//! The summary is made once, from those of the blocks inside. So a pass can ask about a loop
//! without walking it, and stays linear however deeply loops nest.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};

use super::footprint::{CellSet, Drift};
use super::{Effect, Loop, Node, Offset, Op};

#[derive(Clone, Debug, Default)]
pub struct Block {
    nodes: Vec<Node>,
    summary: Summary,
    /// Found when first asked for, which for most blocks is never.
    reads: OnceCell<CellSet>,
    writes: OnceCell<CellSet>,
}

impl PartialEq for Block {
    fn eq(&self, other: &Block) -> bool {
        self.nodes == other.nodes
    }
}

impl Eq for Block {}

impl Hash for Block {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.hash(state);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub drift: Drift,
    /// Roughly how many statements of C it becomes.
    pub size: usize,
    /// How deeply blocks nest inside it.
    pub depth: usize,
    /// Whether it holds a label or a `goto`.
    pub jumps: bool,
    /// Whether it may run for ever, or do anything that shows, bar failing a check.
    pub observable: bool,
}

impl Op {
    pub fn drift(&self) -> Drift {
        match self {
            Op::Move(distance) => Drift::by(*distance),
            Op::Loop(repeat) => repeat.body.summary.drift.repeated(),
            Op::If(branch) => branch.then.summary.drift.or(branch.otherwise.summary.drift),
            Op::Call(call) if call.keeps_pointer => Drift::by(0),
            Op::Call(_) | Op::Seek(_) | Op::Label(_) | Op::Goto(_) => Drift::UNKNOWN,
            Op::Update(_) | Op::Check(_) | Op::Print(_) | Op::Act(_) => Drift::by(0),
        }
    }

    /// See [`Summary::observable`].
    pub fn is_observable(&self) -> bool {
        match self {
            Op::Update(_) | Op::Move(_) | Op::Check(_) => false,
            Op::Act(action) => action.primitive.definition().effect == Effect::Observable,
            Op::If(_) => self.blocks().any(|block| block.summary.observable),
            Op::Loop(repeat) => repeat.body.summary.observable || !repeat.counts_to_zero(),
            _ => true,
        }
    }

    /// See [`Summary::jumps`].
    pub fn jumps(&self) -> bool {
        matches!(self, Op::Label(_) | Op::Goto(_)) || self.blocks().any(|block| block.summary.jumps)
    }

    /// See [`Summary::size`].
    pub fn size(&self) -> usize {
        match self {
            Op::Update(update) => update.len(),
            _ => 1 + self.blocks().map(|block| block.summary.size).sum::<usize>(),
        }
    }
}

impl Loop {
    /// The stride of a loop that only moves and checks.
    pub fn scan_stride(&self) -> Option<Offset> {
        let is_scan = self.cell == 0
            && self.body.nodes.iter().all(|node| matches!(node.op, Op::Move(_) | Op::Check(_)));
        self.body.summary.drift.exact().filter(|&stride| is_scan && stride != 0)
    }

    /// Whether every round adds the same odd number to its cell, which must then reach zero.
    fn counts_to_zero(&self) -> bool {
        let mut steps = Vec::new();
        for Node { op, .. } in &self.body.nodes {
            match op {
                Op::Update(update) => {
                    let values = update.iter().filter(|(cell, _)| *cell == self.cell);
                    steps.extend(values.map(|(cell, value)| value.gain_over(*cell)));
                }
                _ if !op.drift().is_zero() => return false,
                _ => op.each_write(&mut |cell| steps.extend((cell == self.cell).then_some(None))),
            }
        }
        let mut inner = self.body.nodes.iter().flat_map(|node| node.op.blocks());
        matches!(steps[..], [Some(step)] if step % 2 == 1)
            && !inner.any(|block| block.writes().contains(self.cell))
    }
}

impl Summary {
    fn append(&mut self, op: &Op) {
        self.drift = self.drift.then(op.drift());
        self.depth = op.blocks().map(|inner| inner.summary.depth + 1).fold(self.depth, usize::max);
        self.size += op.size();
        self.jumps |= op.jumps();
        self.observable |= op.is_observable();
    }
}

impl Block {
    pub fn new(mut nodes: Vec<Node>) -> Block {
        let mut summary = Summary::default();
        nodes.iter().for_each(|node| summary.append(&node.op));
        nodes.shrink_to_fit();
        Block { nodes, summary, ..Block::default() }
    }

    /// The cells that it may read, as seen from where it starts.
    pub fn reads(&self) -> &CellSet {
        self.reads
            .get_or_init(|| self.cells(|op, mut visit| op.each_read(&mut visit), Block::reads))
    }

    /// The cells that it may write, likewise.
    pub fn writes(&self) -> &CellSet {
        self.writes
            .get_or_init(|| self.cells(|op, mut visit| op.each_write(&mut visit), Block::writes))
    }

    fn cells(
        &self,
        of_op: fn(&Op, &mut dyn FnMut(Offset)),
        of_block: fn(&Block) -> &CellSet,
    ) -> CellSet {
        let (mut cells, mut here) = (CellSet::default(), 0);
        for Node { op, .. } in &self.nodes {
            let Some(moved) = op.drift().exact().filter(|_| !matches!(op, Op::Call(_))) else {
                return CellSet::All;
            };
            of_op(op, &mut |cell| cells.insert(here + cell));
            op.blocks().for_each(|inner| cells.insert_all(of_block(inner), here));
            here += moved;
        }
        cells
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Every node in the order of the text, however deeply nested.
    pub fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        let mut open = vec![self.nodes.iter()];
        std::iter::from_fn(move || {
            while let Some(siblings) = open.last_mut() {
                if let Some(node) = siblings.next() {
                    open.extend(node.op.blocks().rev().map(|block| block.nodes.iter()));
                    return Some(node);
                }
                open.pop();
            }
            None
        })
    }

    /// Puts in the place of each node what `expand` appends for it, inner blocks first.
    pub fn expand(self, expand: &mut impl FnMut(Node, &mut Vec<Node>)) -> Block {
        let mut nodes = Vec::with_capacity(self.nodes.len());
        for mut node in self.nodes {
            node.op.rewrite_blocks(|block| block.expand(expand));
            expand(node, &mut nodes);
        }
        Block::new(nodes)
    }
}
