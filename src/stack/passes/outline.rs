//! Cuts very long or very deep lambdas into several.
//!
//! It comes first, since the time of our own passes also grows faster than a function's length.
//! The pieces are ordinary lambdas, whose arguments and results are inferred like any others.

use std::collections::HashMap;

use crate::backend::split::{Measured, Run, Size, Splitter, shrink};
use crate::source::Span;
use crate::stack::ir::{Block, Label, Op, OpKind, Program, Slot};

/// How many operations a function may have before parts of it are moved out.
const MAX_WEIGHT: usize = 800;

/// How many operations a moved part has.
const PART_WEIGHT: usize = MAX_WEIGHT / 2;

/// How far past a cut an operation is sought that takes an item from before it.
const MAX_EXPRESSION: usize = 8;

/// How deeply blocks may nest in one function.
const MAX_DEPTH: usize = 60;

/// Of an operation without blocks.
const ALONE: Size = Size { weight: 1, depth: 0 };

pub fn outline(program: &mut Program) {
    let mut main = std::mem::take(&mut program.main);
    Outliner::run(program, &mut main);
    program.main = main;
    for index in 0..program.lambdas.len() {
        let mut body = std::mem::take(&mut program.lambdas[index].body);
        Outliner::run(program, &mut body);
        program.lambdas[index].body = body;
    }
}

/// What ties operations to others of their lambda.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tie {
    Slot(Slot),
    Label(Label),
}

struct Outliner<'a> {
    program: &'a mut Program,
    /// How many operations of the whole lambda name each tie.
    mentions: HashMap<Tie, usize>,
    /// How many operations have been weighed.
    weighed: usize,
}

impl Outliner<'_> {
    fn run(program: &mut Program, body: &mut Block) {
        let mut mentions = HashMap::new();
        for op in &*body {
            op.walk(&mut |op| {
                tie(op).into_iter().for_each(|tie| *mentions.entry(tie).or_default() += 1)
            });
        }
        Outliner { program, mentions, weighed: 0 }.block(body);
    }

    fn block(&mut self, block: &mut Block) -> Size {
        let ops = std::mem::take(block).into_iter().map(|op| self.op(op)).collect();
        let size;
        (*block, size) = shrink(self, ops);
        size
    }

    fn op(&mut self, mut op: Op) -> Measured<Op> {
        self.weighed += 1;
        let counts = self.weighed.is_multiple_of(self.program.dialect.ops_per_statement);
        let mut size = Size { weight: counts.into(), depth: 0 };
        for inner in op.blocks_mut().map(|block| self.block(block)) {
            size =
                Size { weight: size.weight + inner.weight, depth: size.depth.max(inner.depth + 1) };
        }
        (op, size)
    }

    /// How many of the first operations make a part that shares no slot or jump with the rest.
    fn part_length(&self, ops: &[Measured<Op>]) -> usize {
        let mut unseen: HashMap<Tie, usize> = HashMap::new();
        let (mut weight, mut best, mut whole, mut pending) = (0, 0, 0, 0usize);
        for (index, (op, size)) in ops.iter().enumerate() {
            // A large operation may need a few small ones after it to stand alone.
            let allowed = if best == 0 { ops[0].1.weight + MAX_WEIGHT } else { PART_WEIGHT };
            if weight >= allowed || escapes(op) {
                break;
            }
            weight += size.weight;
            op.walk(&mut |op| {
                let Some(tie) = tie(op) else { return };
                let left = unseen.entry(tie).or_insert(self.mentions[&tie]);
                *left -= 1;
                if *left == 0 {
                    unseen.remove(&tie);
                }
            });
            pending = effect(op).map_or(0, |(takes, gives)| pending.saturating_sub(takes) + gives);
            if unseen.is_empty() {
                best = index + 1;
                whole = if pending == 0 && starts_afresh(&ops[best..]) { best } else { whole };
            }
        }
        // Where items stay on the stack for long, there is no better place than the last.
        if whole > best / 2 { whole } else { best }
    }
}

impl Splitter for Outliner<'_> {
    type Node = Op;

    const MIN_MOVED_WEIGHT: usize = MAX_DEPTH / 2;
    const LOOK_BACK: usize = PART_WEIGHT;

    fn fits(size: Size) -> bool {
        size.weight <= MAX_WEIGHT && size.depth % MAX_DEPTH != MAX_DEPTH - 1
    }

    fn first_run(&self, ops: &[Measured<Op>], stayed: usize) -> Run {
        // Where everything is tied together, a search from each operation would be quadratic.
        let passed = ((stayed + 1) / 4 * (stayed + 1) / 4).clamp(1, MAX_WEIGHT);
        match self.part_length(ops) {
            0 => Run::Stays(passed),
            length => Run::Moves(length),
        }
    }

    fn call(&mut self, part: Block, block: &mut Vec<Measured<Op>>) {
        let spans = part.iter().map(|op| op.span).filter(|&span| span != Span::NONE);
        let span = spans.reduce(Span::to).unwrap_or(Span::NONE);
        let lambda = self.program.add_lambda(span, part);
        let made = self.program.lambda_mut(lambda);
        (made.name, made.is_part) = (Some("part".to_owned()), true);
        block.push((OpKind::Invoke(lambda).at(span), ALONE));
    }
}

/// How many items an operation takes and gives, if that shows.
fn effect(op: &Op) -> Option<(usize, usize)> {
    match &op.kind {
        OpKind::Push(_) | OpKind::Load(_) | OpKind::Get(_) | OpKind::FromFloats => Some((0, 1)),
        OpKind::Store(_) | OpKind::Set(_) | OpKind::ToFloats => Some((1, 0)),
        OpKind::Shuffle(shuffle) => Some((shuffle.takes.into(), shuffle.gives.len())),
        OpKind::Apply(primitive) => Some((primitive.inputs.len(), primitive.outputs.len())),
        OpKind::Print(_) | OpKind::Forget(_) | OpKind::Expect { .. } => Some((0, 0)),
        _ => None,
    }
}

/// Whether these operations begin an expression, rather than go on with one.
fn starts_afresh(ops: &[Measured<Op>]) -> bool {
    let mut known = ops.iter().take(MAX_EXPRESSION).map_while(|(op, _)| effect(op)).peekable();
    (ops.is_empty() || known.peek().is_some())
        && known
            .try_fold(0usize, |depth, (takes, gives)| Some(depth.checked_sub(takes)? + gives))
            .is_some()
}

fn tie(op: &Op) -> Option<Tie> {
    match op.kind {
        OpKind::Get(slot) | OpKind::Set(slot) | OpKind::Forget(slot) => Some(Tie::Slot(slot)),
        OpKind::Label(label) | OpKind::Goto(label) => Some(Tie::Label(label)),
        _ => None,
    }
}

/// Whether an operation may leave its lambda or the loop around it.
fn escapes(op: &Op) -> bool {
    let mut returns = false;
    op.walk(&mut |op| returns |= matches!(op.kind, OpKind::Return));
    returns || breaks(op)
}

fn breaks(op: &Op) -> bool {
    match op.kind {
        OpKind::Break => true,
        OpKind::Loop(_) => false,
        _ => op.blocks().flatten().any(breaks),
    }
}
