//! A sequence of nodes, with a summary of what it does.
//!
//! The summary is made once, from those of the blocks inside. So a pass can ask about a loop
//! without walking it, and stays linear however deeply loops nest.

use super::{Effect, Node, Offset, Op, Side};

/// A set with more cells than this counts as all cells, which bounds the cost of a summary.
const MAX_LISTED_CELLS: usize = 48;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    nodes: Vec<Node>,
    summary: Summary,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Summary {
    pub drift: Drift,
    /// The cells that it may read and write, as seen from where it starts.
    pub reads: CellSet,
    pub writes: CellSet,
    /// Roughly how many statements of C it becomes.
    pub size: usize,
    /// How deeply blocks nest inside it.
    pub depth: usize,
    /// Whether it holds a label or a `goto`.
    pub jumps: bool,
    /// Whether it may run for ever, or do anything that shows, bar failing a check.
    pub observable: bool,
}

/// How far the pointer may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Drift {
    /// `None` where there is no bound.
    pub least: Option<Offset>,
    pub most: Option<Offset>,
}

impl Default for Drift {
    fn default() -> Drift {
        Drift::by(0)
    }
}

impl Drift {
    const UNKNOWN: Drift = Drift { least: None, most: None };

    fn by(distance: Offset) -> Drift {
        Drift { least: Some(distance), most: Some(distance) }
    }

    pub fn exact(self) -> Option<Offset> {
        self.least.filter(|_| self.least == self.most)
    }

    pub fn is_zero(self) -> bool {
        self.exact() == Some(0)
    }

    /// Whether the pointer may end up further toward `side` than it was.
    pub fn may_approach(self, side: Side) -> bool {
        let bound = if side == Side::Left { self.least } else { self.most };
        bound.is_none_or(|bound| side.distance(bound) > 0)
    }

    fn then(self, next: Drift) -> Drift {
        let sum = |first: Option<Offset>, second: Option<Offset>| Some(first? + second?);
        Drift { least: sum(self.least, next.least), most: sum(self.most, next.most) }
    }

    fn or(self, other: Drift) -> Drift {
        Drift {
            least: self.least.zip(other.least).map(|(first, second)| first.min(second)),
            most: self.most.zip(other.most).map(|(first, second)| first.max(second)),
        }
    }

    fn repeated(self) -> Drift {
        let [least, most] = Side::BOTH.map(|side| (!self.may_approach(side)).then_some(0));
        Drift { least, most }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CellSet {
    /// Sorted.
    Only(Vec<Offset>),
    All,
}

impl Default for CellSet {
    fn default() -> CellSet {
        CellSet::Only(Vec::new())
    }
}

impl CellSet {
    pub fn contains(&self, cell: Offset) -> bool {
        self.listed().is_none_or(|cells| cells.binary_search(&cell).is_ok())
    }

    pub fn listed(&self) -> Option<&[Offset]> {
        if let CellSet::Only(cells) = self { Some(cells) } else { None }
    }

    /// Adds a cell, or all of them if it is not known which.
    fn insert(&mut self, cell: Option<Offset>) {
        let CellSet::Only(cells) = self else { return };
        match cell.map(|cell| (cell, cells.binary_search(&cell))) {
            Some((_, Ok(_))) => {}
            Some((cell, Err(index))) if cells.len() < MAX_LISTED_CELLS => cells.insert(index, cell),
            _ => *self = CellSet::All,
        }
    }

    fn insert_all(&mut self, other: &CellSet, shift: Option<Offset>) {
        match other.listed() {
            Some(cells) => cells.iter().for_each(|cell| self.insert(shift.map(|by| cell + by))),
            None => *self = CellSet::All,
        }
    }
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

impl Summary {
    fn append(&mut self, op: &Op) {
        let drift = op.drift();
        let revisits_elsewhere = matches!(op, Op::Loop(_)) && !drift.is_zero();
        let here = self.drift.exact().filter(|_| !revisits_elsewhere);
        op.each_read(&mut |cell| self.reads.insert(here.map(|here| here + cell)));
        op.each_write(&mut |cell| self.writes.insert(here.map(|here| here + cell)));
        for inner in op.blocks().map(Block::summary) {
            self.reads.insert_all(&inner.reads, here);
            self.writes.insert_all(&inner.writes, here);
            self.depth = self.depth.max(inner.depth + 1);
        }
        if matches!(op, Op::Call(_) | Op::Label(_) | Op::Goto(_)) {
            (self.reads, self.writes) = (CellSet::All, CellSet::All);
        }
        self.drift = self.drift.then(drift);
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
        Block { nodes, summary }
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
