//! Gives a loop with branches in it a shortcut over the rounds that all take the same path.
//!
//! Brainfuck compares and divides by counting down: most rounds of such a loop only count, until
//! one of the counters reaches zero. How many rounds that takes is the least of the counters, so
//! they can be done at once. The unchanged body then does the round in which something happens.

mod paths;

use paths::{Path, paths};

use super::round::Round;
use crate::source::Span;
use crate::tape::ir::{
    Block, Check, Comparison, Loop, Node, Op, Polynomial, Relation, Side, Test, Value, Width,
};

/// A longer body seldom repeats a path, and has many.
const MAX_BODY_SIZE: usize = 64;

/// Every round pays for trying each shortcut.
const MAX_SHORTCUTS: usize = 2;

pub fn add(block: Block, width: Width) -> Block {
    let mut nodes = block.into_nodes();
    for Node { op, span } in &mut nodes {
        let mut shortcuts = match op {
            Op::Loop(repeat) => shortcuts(repeat, width, *span),
            _ => Vec::new(),
        };
        op.rewrite_blocks(|inner| {
            let inner = add(inner, width);
            if shortcuts.is_empty() {
                return inner;
            }
            Block::new(shortcuts.drain(..).chain(inner.into_nodes()).collect())
        });
    }
    Block::new(nodes)
}

fn shortcuts(repeat: &Loop, width: Width, span: Span) -> Vec<Node> {
    let summary = repeat.body.summary();
    if summary.size > MAX_BODY_SIZE
        || summary.jumps
        || summary.drift.exact().is_some_and(|by| by != 0)
    {
        return Vec::new();
    }
    let found = paths(repeat, width).into_iter().filter_map(|path| shortcut(path, span));
    found.take(MAX_SHORTCUTS).collect()
}

fn shortcut(path: Path, span: Span) -> Option<Node> {
    let Path { mut round, mut conditions, checks } = path;
    // The shortcut applies once the temporary cells hold what the path leaves in them.
    while let Some((settled, rest)) = round.settle() {
        for (value, _) in &mut conditions {
            *value = settled.later(value)?;
        }
        conditions.extend(settled.changed().map(|cell| (settled.gain(cell), false)));
        round = rest;
    }
    if !round.changed().all(|cell| round.accumulates(cell)) {
        return None;
    }
    let (counters, fixed): (Vec<_>, Vec<_>) =
        conditions.into_iter().partition(|(value, _)| round.varies(value));
    let limits = counters
        .iter()
        .map(|(value, nonzero)| rounds_until_zero(value, &round).filter(|_| *nonzero));
    let rounds =
        limits.collect::<Option<Vec<_>>>()?.into_iter().reduce(|all, one| all.least(&one))?;

    let farthest = |side| {
        checks.iter().filter(|(check, _)| check.side == side).max_by_key(|(check, _)| check.reach())
    };
    let guarded = |(check, span): &(Check, Span)| Op::Check(check.only_if(&rounds)).at(*span);
    let mut nodes: Vec<Node> = Side::BOTH.into_iter().filter_map(farthest).map(guarded).collect();
    nodes.push(round.repeated(&rounds, |_| true).at(span));
    let test = Test(fixed.into_iter().map(comparison).collect());
    (test.outcome(round.width) != Some(false))
        .then(|| Op::branch(test, Block::new(nodes), Block::default()).at(span))
}

fn rounds_until_zero(value: &Polynomial, round: &Round) -> Option<Polynomial> {
    value.divided((value - &round.later(value)?).as_constant()?)
}

/// `x + c != 0` reads better, and costs less, as `x != -c`.
fn comparison((value, nonzero): (Polynomial, bool)) -> Comparison {
    let width = value.width();
    let value = value.with_same_zeros();
    let constant = width.constant(value.constant_term().into());
    Comparison {
        left: Value::from(&value - &constant),
        relation: if nonzero { Relation::Unequal } else { Relation::Equal },
        right: Value::from(&width.constant(0) - &constant),
    }
}
