//! Cuts very long or very deep lambdas into several.
//!
//! A C compiler's time grows faster than a function's length, and so does that of our own passes.
//! The pieces are ordinary lambdas, whose arguments and results are inferred like any others.

use std::collections::HashMap;
use std::ops::Range;

use crate::stack::ir::{Block, Label, Op, OpKind, Program, Slot};

/// How many operations a function may have before parts of it are moved out.
const MAX_WEIGHT: usize = 800;

/// How many operations a moved part has.
const PART_WEIGHT: usize = MAX_WEIGHT / 2;

/// How deeply blocks may nest in one function.
const MAX_DEPTH: usize = 60;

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
}

impl Outliner<'_> {
    fn run(program: &mut Program, body: &mut Block) {
        let mut mentions = HashMap::new();
        for op in &*body {
            op.walk(&mut |op| {
                tie(op).into_iter().for_each(|tie| *mentions.entry(tie).or_default() += 1)
            });
        }
        Outliner { program, mentions }.block(body);
    }

    /// Makes a block small enough where it can, and gives its weight and depth.
    fn block(&mut self, block: &mut Block) -> (usize, usize) {
        let mut sizes: Vec<(usize, usize)> = block.iter_mut().map(|op| self.op(op)).collect();
        let mut starts = 0..block.len();
        loop {
            let weight = sizes.iter().map(|size| size.0).sum();
            let depth = sizes.iter().map(|size| size.1).max().unwrap_or(0);
            let (length, too_deep) = (block.len(), depth % MAX_DEPTH == MAX_DEPTH - 1);
            if weight <= MAX_WEIGHT && !too_deep {
                return (weight, depth);
            }
            // A new call may complete a part around it. Nothing else is worth a second look.
            let calls = self.move_parts(block, &mut sizes, starts);
            starts = calls.start.saturating_sub(PART_WEIGHT)..calls.end;
            if block.len() == length {
                return (
                    sizes.iter().map(|size| size.0).sum(),
                    sizes.iter().map(|size| size.1).max().unwrap_or(0),
                );
            }
        }
    }

    fn op(&mut self, op: &mut Op) -> (usize, usize) {
        let inner = op.blocks_mut().map(|block| self.block(block));
        inner.fold((1, 0), |(weight, depth), inner| (weight + inner.0, depth.max(inner.1 + 1)))
    }

    /// Replaces by a call each run of operations that stands alone and begins within `starts`.
    /// Gives where the new calls are.
    fn move_parts(
        &mut self,
        block: &mut Block,
        sizes: &mut Vec<(usize, usize)>,
        starts: Range<usize>,
    ) -> Range<usize> {
        let (ops, old_sizes) = (std::mem::take(block), std::mem::take(sizes));
        let mut lengths = Vec::new();
        let (mut start, mut failures) = (starts.start, 0);
        while start < starts.end {
            let length = self.part_length(&ops[start..], &old_sizes[start..]);
            // Where everything is tied together, a search from each operation would be quadratic.
            failures = if length == 0 { failures + 1 } else { 0 };
            let passed = (failures / 4 * failures / 4).clamp(1, MAX_WEIGHT).min(ops.len() - start);
            lengths.extend(std::iter::repeat_n(length, passed));
            start += length.max(passed);
        }
        let mut ops = ops.into_iter().zip(old_sizes);
        let mut calls: Option<Range<usize>> = None;
        (*block, *sizes) = ops.by_ref().take(starts.start).unzip();
        for length in lengths {
            let (part, part_sizes): (Block, Vec<_>) = ops.by_ref().take(length.max(1)).unzip();
            let is_worth_a_call =
                part_sizes.iter().map(|size| size.0).sum::<usize>() >= MAX_DEPTH / 2;
            if length > 0 && is_worth_a_call {
                let span = part[0].span.to(part[length - 1].span);
                let lambda = self.program.add_lambda(span, part);
                self.program.lambda_mut(lambda).name = Some("part".to_owned());
                block.push(OpKind::Invoke(lambda).at(span));
                sizes.push((1, 0));
                calls = Some(calls.map_or(block.len() - 1, |calls| calls.start)..block.len());
            } else {
                block.extend(part);
                sizes.extend(part_sizes);
            }
        }
        let (after, after_sizes): (Block, Vec<_>) = ops.unzip();
        block.extend(after);
        sizes.extend(after_sizes);
        calls.unwrap_or_default()
    }

    /// How many of the first operations make a part that shares no slot or jump with the rest.
    fn part_length(&self, ops: &[Op], sizes: &[(usize, usize)]) -> usize {
        let mut unseen: HashMap<Tie, usize> = HashMap::new();
        let (mut weight, mut best) = (0, 0);
        for (index, (op, size)) in ops.iter().zip(sizes).enumerate() {
            // A large operation may need a few small ones after it to stand alone.
            let allowed = if best == 0 { sizes[0].0 + MAX_WEIGHT } else { PART_WEIGHT };
            if weight >= allowed || escapes(op) {
                break;
            }
            weight += size.0;
            op.walk(&mut |op| {
                let Some(tie) = tie(op) else { return };
                let left = unseen.entry(tie).or_insert(self.mentions[&tie]);
                *left -= 1;
                if *left == 0 {
                    unseen.remove(&tie);
                }
            });
            if unseen.is_empty() {
                best = index + 1;
            }
        }
        best
    }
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
