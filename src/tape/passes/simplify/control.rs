//! What the simplifier makes of loops and conditionals.

use super::Simplifier;
use super::closed_form::Straight;
use super::known::Known;
use crate::source::Span;
use crate::tape::ir::{Block, If, Loop, Node, Offset, Op, Test};

/// A conditional becomes arithmetic if that costs no more than this, which is about what a
/// mispredicted branch does.
const MAX_BRANCHLESS_WEIGHT: usize = 12;

/// A simplified block, and what is known at its end.
type Path = (Block, Known);

impl Simplifier {
    fn path(&self, block: Block, known: Known) -> Path {
        Simplifier::block(block, self.width, self.shift, known)
    }

    pub(super) fn repeat(&mut self, repeat: Loop, span: Span) {
        let cell = repeat.cell;
        let (first, jumps) = (self.value_of(cell), repeat.body.summary().jumps);
        let start = first.as_constant();
        if start == Some(0) && !jumps {
            return;
        }
        if let Some(flag) = first.only_nonzero_value()
            && self.counts_down_by(&repeat, flag)
        {
            let (mut entered, mut skipped) = (self.known_now(), self.known_now());
            entered.set(cell, Some(flag));
            skipped.set(cell, Some(0));
            return self.once_if(cell, self.path(repeat.body, entered), skipped, span);
        }
        let mut skipped = self.known_now();
        let at_head = self.known_at_head(&repeat, &skipped);
        let (body, mut at_end) = self.path(repeat.body, at_head);
        skipped.set(cell, Some(0));
        if at_end.get(cell) == Some(0) {
            return self.once_if(cell, (body, at_end), skipped, span);
        }
        let straight = Straight::of(&body, self.width, span);
        if let Some(nodes) = straight.and_then(|body| body.until_zero(cell, start)) {
            return self.run_shifted(nodes);
        }
        self.store_pending();
        let leaves = at_end.values_from(cell);
        self.nodes.push(Op::Loop(Box::new(Loop { cell, body, leaves })).at(span));
        at_end.set(cell, Some(0));
        self.known =
            if start.is_some_and(|start| start != 0) { at_end } else { at_end.common(&skipped) };
    }

    /// Whether a round takes `amount` from the loop's cell, and does nothing else to it.
    fn counts_down_by(&self, repeat: &Loop, amount: u32) -> bool {
        let (mut cell, mut left) = (repeat.cell - self.shift, self.width.constant(amount.into()));
        for Node { op, .. } in repeat.body.nodes() {
            let mut is_written = op.blocks().any(|inner| inner.writes().contains(cell));
            op.each_write(&mut |written| is_written |= written == cell);
            match op {
                Op::Move(distance) => cell -= distance,
                Op::Update(update) => {
                    for (_, value) in update.iter().filter(|(written, _)| *written == cell) {
                        left = &left + &(value - &self.width.cell(cell));
                        if left.as_constant().is_none() {
                            return false;
                        }
                    }
                }
                _ if is_written || matches!(op, Op::Call(_)) || !op.drift().is_zero() => {
                    return false;
                }
                _ => {}
            }
        }
        repeat.body.summary().drift.is_zero() && left.as_constant() == Some(0)
    }

    /// A loop that never runs twice.
    fn once_if(&mut self, cell: Offset, body: Path, skipped: Known, span: Span) {
        self.join(Test::nonzero(self.width.cell(cell)), body, (Block::default(), skipped), span);
    }

    /// What holds before every round: what the body leaves alone, and what it restores.
    fn known_at_head(&self, repeat: &Loop, entry: &Known) -> Known {
        let mut known = Known::default();
        if repeat.body.summary().drift.is_zero()
            && let Some(written) = repeat.body.writes().listed()
        {
            known = entry.clone();
            written.iter().for_each(|cell| known.set(cell + self.shift, None));
        }
        for (distance, &value) in &repeat.leaves {
            if entry.get(repeat.cell + distance) == Some(value) {
                known.set(repeat.cell + distance, Some(value));
            }
        }
        known
    }

    pub(super) fn branch(&mut self, If { test, then, otherwise }: If, span: Span) {
        let known = self.known_now();
        let value_of = |cell| match known.get(cell) {
            Some(value) => self.width.constant(value.into()),
            None => self.width.cell(cell),
        };
        let mut test = test
            .map_cells(|cells| cells.substitute(&value_of, usize::MAX).unwrap_or(cells.clone()));
        match test.outcome(self.width) {
            Some(true) if !otherwise.summary().jumps => return self.run(then.into_nodes()),
            Some(false) if !then.summary().jumps => return self.run(otherwise.into_nodes()),
            Some(_) => {}
            None => test.0.retain(|one| one.outcome(self.width).is_none()),
        }
        let mut failed = known.clone();
        if let Some(cell) = test.as_nonzero().and_then(|cells| cells.as_cell()) {
            failed.set(cell, Some(0));
        }
        self.join(test, self.path(then, known), self.path(otherwise, failed), span);
    }

    fn join(
        &mut self,
        test: Test,
        (then, after_then): Path,
        (otherwise, after_else): Path,
        span: Span,
    ) {
        if then.nodes().is_empty() && otherwise.nodes().is_empty() {
            return;
        }
        if let Some(condition) = test.as_nonzero().filter(|_| otherwise.nodes().is_empty())
            && let Some(body) = Straight::of(&then, self.width, span)
            && body.weight() <= MAX_BRANCHLESS_WEIGHT
        {
            return self.run_shifted(body.only_if(condition));
        }
        self.store_pending();
        self.nodes.push(Op::branch(test, then, otherwise).at(span));
        self.known = after_then.common(&after_else);
    }
}
