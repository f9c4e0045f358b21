//! Gives a loop with branches in it a shortcut over the rounds that all take the same path.
//!
//! Brainfuck compares and divides by counting down: most rounds of such a loop only count, until
//! one of the counters reaches zero. How many rounds that takes is the least of the counters, so
//! they can be done at once. The unchanged body then does the round in which something happens.

mod laps;
mod paths;

use indexmap::IndexSet;
use paths::{Path, paths};

use crate::source::Span;
use crate::tape::ir::{
    Block, Comparison, Loop, Node, Offset, Op, Polynomial, Relation, Test, Value, Width,
};

/// A longer body seldom repeats a path, and has many.
const MAX_BODY_SIZE: usize = 64;

/// Every round pays for trying each shortcut.
const MAX_SHORTCUTS: usize = 2;

/// Some divisions find their way by scanning over their own cells.
const LONGEST_SCAN: usize = 4;

/// A value, and whether it must be other than zero.
type Condition = (Polynomial, bool);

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
        || walks_array(repeat)
        || summary.drift.exact().is_some_and(|by| by != 0)
    {
        return Vec::new();
    }
    let (division, counts) = along(&paths(repeat, width, 1), span);
    if division.is_none() && repeat.body.all_nodes().any(|node| stride(node).is_some()) {
        let mut paths = paths(repeat, width, LONGEST_SCAN);
        // The cells around a division are likely to be clear.
        paths.sort_by_key(|path| path.conditions.iter().filter(|(_, nonzero)| *nonzero).count());
        // Longer scans are common in loops that never repeat a path, so only a division is worth them.
        if let (Some(division), counts) = along(&paths, span) {
            return [division].into_iter().chain(counts).collect();
        }
    }
    division.into_iter().chain(counts).collect()
}

/// The shortcut over whole laps, and those over the rounds that only count.
fn along(paths: &[Path], span: Span) -> (Option<Node>, Vec<Node>) {
    let steady = paths.iter().filter_map(|path| path.clone().steady());
    let mut runs =
        Vec::from_iter(steady.filter_map(|path| shortcut(&path, span).map(|node| (path, node))));
    let division = runs.iter().enumerate().find_map(|(index, (run, _))| {
        paths.iter().find_map(|turn| Some((index, laps::around_wheel(run, turn, span)?)))
    });
    let division = match (division, paths) {
        (Some((index, division)), _) => {
            runs = vec![runs.swap_remove(index)];
            Some(division)
        }
        (None, [only]) if runs.is_empty() => laps::in_pairs(only, span),
        (None, _) => None,
    };
    (division, runs.into_iter().take(MAX_SHORTCUTS).map(|(_, node)| node).collect())
}

fn stride(node: &Node) -> Option<Offset> {
    if let Op::Loop(scan) = &node.op { scan.scan_stride() } else { None }
}

/// Whether it scans over records and back. The paths that end such scans at once are seldom taken.
fn walks_array(repeat: &Loop) -> bool {
    let strides = Vec::from_iter(repeat.body.all_nodes().filter_map(stride));
    strides.iter().any(|&stride| stride > 1 && strides.contains(&-stride))
}

fn shortcut(path: &Path, span: Span) -> Option<Node> {
    let round = &path.round;
    let (counters, fixed): (Vec<_>, Vec<_>) =
        path.conditions.iter().cloned().partition(|(value, _)| round.varies(value));
    let limits =
        counters.iter().map(|(value, nonzero)| round.rounds_until_zero(value).filter(|_| *nonzero));
    let rounds =
        limits.collect::<Option<Vec<_>>>()?.into_iter().reduce(|all, one| all.least(&one))?;
    let nodes = path.checks_if(&rounds).chain([round.repeated(&rounds, |_| true).at(span)]);
    guarded(fixed, nodes.collect(), span)
}

/// `None` if the conditions cannot hold.
fn guarded(conditions: Vec<Condition>, nodes: Vec<Node>, span: Span) -> Option<Node> {
    let is_met =
        |(value, nonzero): &Condition| value.as_constant().map(|value| (value != 0) == *nonzero);
    if conditions.iter().any(|condition| is_met(condition) == Some(false)) {
        return None;
    }
    let open = conditions.into_iter().filter(|condition| is_met(condition).is_none());
    let test = Test(open.map(comparison).collect::<IndexSet<_>>().into_iter().collect());
    Some(Op::branch(test, Block::new(nodes), Block::default()).at(span))
}

/// `x + c != 0` reads better, and costs less, as `x != -c`.
fn comparison((value, nonzero): Condition) -> Comparison {
    let width = value.width();
    let value = value.with_same_zeros();
    let constant = width.constant(value.constant_term().into());
    Comparison {
        left: Value::from(&value - &constant),
        relation: if nonzero { Relation::Unequal } else { Relation::Equal },
        right: Value::from(&width.constant(0) - &constant),
    }
}
