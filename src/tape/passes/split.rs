//! Cuts long and deeply nested functions into parts, and makes one part of identical pieces.
//! The innermost loops, where the time goes, stay whole.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::backend::split::{Measured, Run, Size, Splitter, shrink};
use crate::source::Span;
use crate::tape::ir::{Block, Call, Function, Node, Offset, Op, Program, Role};

/// The size above which a block is cut, and which no piece grows beyond.
const MAX_SIZE: usize = 300;

/// The least size of a piece, unless a block ends or a jump intervenes.
const MIN_SIZE: usize = 100;

/// A piece ends after one loop or conditional in about so many. Which one depends on the node alone, so that
/// repeated text is cut in the same places.
const CUT_RARITY: u64 = 4;

const MAX_DEPTH: usize = 32;

pub fn into_parts(program: &mut Program) {
    let first_part = program.functions.len();
    let mut splitter = Parts {
        first_part,
        has_pointer: !program.pinned,
        parts: Vec::new(),
        by_hash: HashMap::new(),
    };
    for function in &mut program.functions {
        function.rewrite(|body| splitter.block(body));
    }
    program.functions.append(&mut splitter.parts);
}

struct Parts {
    first_part: usize,
    has_pointer: bool,
    parts: Vec<Function>,
    /// The parts that may be shared.
    by_hash: HashMap<u64, usize>,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A block that never moves, as seen from the first cell that it names, and that cell's offset.
/// Pieces that do the same to different cells then look alike.
fn rebased(block: Block) -> (Block, Offset) {
    let needs_pointer = |node: &Node| match &node.op {
        Op::Act(action) => action.primitive.shows_state(),
        other => matches!(other, Op::Move(_) | Op::Seek(_) | Op::Call(_)),
    };
    let mut origin = None;
    for node in block.all_nodes() {
        if needs_pointer(node) {
            origin = None;
            break;
        }
        node.op.each_cell(&mut |cell| _ = origin.get_or_insert(cell));
    }
    let Some(origin) = origin else { return (block, 0) };
    let block = block.expand(&mut |mut node, nodes| {
        node.op.shift(-origin);
        nodes.push(node);
    });
    (block, origin)
}

fn ends_piece(node: &Node) -> bool {
    let (shape, _) = rebased(Block::new(vec![node.clone()]));
    hash(shape).is_multiple_of(CUT_RARITY)
}

fn measured(node: Node) -> Measured<Node> {
    let depth = node.op.blocks().map(|inner| inner.summary().depth + 1).max().unwrap_or(0);
    let size = Size { weight: node.op.size(), depth };
    (node, size)
}

impl Splitter for Parts {
    type Node = Node;

    const MIN_MOVED_WEIGHT: usize = 5;
    // Where a piece ends depends on all the nodes before it.
    const LOOK_BACK: usize = usize::MAX;

    fn fits(size: Size) -> bool {
        size.weight <= MAX_SIZE && size.depth < MAX_DEPTH
    }

    fn first_run(&self, nodes: &[Measured<Node>], _: usize) -> Run {
        let (mut length, mut weight) = (0, 0);
        for (node, size) in nodes {
            weight += size.weight;
            // A `goto` cannot leave its function.
            if node.op.jumps() || length > 0 && weight > MAX_SIZE {
                break;
            }
            length += 1;
            if weight >= MIN_SIZE && node.op.blocks().next().is_some() && ends_piece(node) {
                break;
            }
        }
        if length == 0 { Run::Stays(1) } else { Run::Moves(length) }
    }

    fn call(&mut self, piece: Vec<Node>, nodes: &mut Vec<Measured<Node>>) {
        let span = piece.iter().map(|node| node.span).reduce(Span::to).unwrap_or_default();
        let body = Block::new(piece);
        let (body, origin) = if self.has_pointer { rebased(body) } else { (body, 0) };
        let positions =
            body.all_nodes().filter(|node| node.op.has_position()).map(|node| node.span).collect();
        let keeps_pointer = body.summary().drift.is_zero();
        let part = self.part_for(Function::new(Role::Part { shared: false }, Some(span), body));
        let call = Call {
            function: self.first_part + part,
            arguments: Vec::new(),
            keeps_pointer,
            positions,
        };
        // The move back from the piece before joins the move to this one.
        let earlier = nodes.pop_if(|(node, _)| origin != 0 && matches!(node.op, Op::Move(_)));
        let there = origin + earlier.and_then(|(node, _)| node.op.drift().exact()).unwrap_or(0);
        let ops = [Op::Move(there), Op::Call(Box::new(call)), Op::Move(-origin)];
        nodes.extend(
            ops.into_iter().filter(|op| *op != Op::Move(0)).map(|op| measured(op.at(span))),
        );
    }
}

impl Parts {
    fn block(&mut self, block: Block) -> Block {
        if Parts::fits(Size { weight: block.summary().size, depth: block.summary().depth }) {
            return block;
        }
        let mut nodes = block.into_nodes();
        nodes.iter_mut().for_each(|node| node.op.rewrite_blocks(|inner| self.block(inner)));
        Block::new(shrink(self, nodes.into_iter().map(measured).collect()).0)
    }

    fn part_for(&mut self, new: Function) -> usize {
        if !new.body.all_nodes().any(|node| matches!(node.op, Op::Call(_))) {
            let twin = *self.by_hash.entry(hash(&new.body)).or_insert(self.parts.len());
            if let Some(part) = self.parts.get_mut(twin).filter(|part| part.body == new.body) {
                part.role = Role::Part { shared: true };
                return twin;
            }
        }
        self.parts.push(new);
        self.parts.len() - 1
    }
}
