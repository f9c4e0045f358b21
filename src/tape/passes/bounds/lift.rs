//! Moves checks out of loops: before the loop if only its first round can fail them, after the
//! loop if its last round fails them whenever any does.
//!
//! This must follow every pass that relies on a loop's cell having been checked.

use crate::source::Span;
use crate::tape::ir::{Block, Check, Loop, Node, Op, Side, Test, Width};

pub fn lift_out_of_loops(body: Block, width: Width) -> Block {
    body.expand(&mut |node, nodes| match node.op {
        Op::Loop(repeat) if !repeat.body.summary().jumps => lift(*repeat, node.span, width, nodes),
        _ => nodes.push(node),
    })
}

fn lift(repeat: Loop, span: Span, width: Width, nodes: &mut Vec<Node>) {
    let (cell, drift) = (repeat.cell, repeat.body.summary().drift);
    let stride = stride_into_padding(&repeat);
    let entered = width.cell(cell);
    // How far a round's checks may reach behind it and still be sure to pass in the next round.
    let mut reached =
        Side::BOTH.map(|side| checked_by(nodes, side).fold(side.distance(cell), i64::max));
    let progress = drift.exact().map_or(0, i64::abs);

    let (mut kept, mut last) = (Vec::new(), None);
    let mut rest = repeat.body.into_nodes().into_iter().peekable();
    while let Some(Node { op: Op::Check(check), span }) =
        rest.next_if(|node| matches!(node.op, Op::Check(_)))
    {
        let (reached, certain) = (&mut reached[check.side as usize], check.guard.is_none());
        if !drift.may_approach(check.side) && (certain || check.reach() <= *reached + progress) {
            *reached = if certain { check.reach().max(*reached) } else { *reached };
            nodes.push(Op::Check(check.only_if(&entered)).at(span));
        } else if let Some(stride) = stride.filter(|_| certain && last.is_none()) {
            last = Some((Check { cell: check.cell - stride, ..check }, span));
        } else {
            kept.push(Op::Check(check).at(span));
        }
    }
    kept.extend(rest);

    let repeat = Op::repeat(cell, Block::new(kept)).at(span);
    let Some((check, position)) = last else { return nodes.push(repeat) };
    let holds_if_skipped = check.cell == cell;
    let both = vec![repeat, Op::Check(check).at(position)];
    if holds_if_skipped {
        nodes.extend(both);
    } else {
        nodes.push(Op::branch(Test::nonzero(entered), Block::new(both), Block::default()).at(span));
    }
}

/// The reaches that the last of these nodes have checked, as seen from their end.
fn checked_by(nodes: &[Node], side: Side) -> impl Iterator<Item = i64> {
    let straight = nodes
        .iter()
        .rev()
        .take_while(|node| matches!(node.op, Op::Move(_) | Op::Update(_) | Op::Check(_)));
    let mut moved = 0;
    straight.filter_map(move |node| {
        moved += node.op.drift().exact()?;
        let Op::Check(check) = &node.op else { return None };
        (check.side == side && check.guard.is_none()).then(|| check.reach() - side.distance(moved))
    })
}

/// The stride of a loop that needs no check to stop at the edge: it does nothing that shows, and
/// never writes a cell that it has yet to test, so the first zero of the padding ends it.
pub fn stride_into_padding(repeat: &Loop) -> Option<i64> {
    let summary = repeat.body.summary();
    let stride = summary.drift.exact().filter(|&stride| stride != 0 && !summary.observable)?;
    let is_tested_later =
        |cell: &i64| (cell - repeat.cell) % stride == 0 && (cell - repeat.cell) / stride > 0;
    (!repeat.body.writes().listed()?.iter().any(is_tested_later)).then_some(stride)
}
