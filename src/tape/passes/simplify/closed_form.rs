//! Replaces a loop, or a conditional, by arithmetic that gives its result at once.

use crate::source::Span;
use crate::tape::ir::{Block, Check, Node, Offset, Op, Polynomial, Test, Width};
use crate::tape::passes::round::Round;

/// How many rounds may be needed before the temporary cells of a loop have settled.
const MAX_PEELED_ROUNDS: u32 = 3;

/// A body without control flow: checks, then one update.
pub struct Straight {
    checks: Vec<(Check, Span)>,
    round: Round,
    /// The loop or the conditional.
    span: Span,
}

impl Straight {
    pub fn of(block: &Block, width: Width, span: Span) -> Option<Straight> {
        let (mut checks, mut round) = (Vec::new(), Round::new(width));
        for node in block.nodes() {
            match &node.op {
                _ if round.changed().next().is_some() => return None,
                Op::Check(check) => checks.push((check.clone(), node.span)),
                Op::Update(update) => {
                    update.iter().for_each(|(cell, value)| round.set(*cell, value.clone()))
                }
                _ => return None,
            }
        }
        Some(Straight { checks, round, span })
    }

    /// What it costs to compute the new values, given the old ones.
    pub fn weight(&self) -> usize {
        self.round.changed().map(|cell| 1 + self.round.gain(cell).weight()).sum()
    }

    /// The same effect if `condition` is not zero and none if it is, without a branch.
    pub fn only_if(&self, condition: &Polynomial) -> Vec<Node> {
        let mut nodes = self.checks_if(condition);
        nodes.push(self.round.repeated(&condition.is_nonzero(), |_| true).at(self.span));
        nodes
    }

    /// The effect of running the body until `counter`, which may start at a known value, is zero.
    pub fn until_zero(&self, counter: Offset, start: Option<u32>) -> Option<Vec<Node>> {
        self.solve(counter, start).or_else(|| self.peel(counter, MAX_PEELED_ROUNDS))
    }

    /// Solves a loop in which each cell either accumulates, or is overwritten and never read.
    fn solve(&self, counter: Offset, start: Option<u32>) -> Option<Vec<Node>> {
        let round = &self.round;
        let rounds = self.rounds(counter, start)?;
        let overwritten: Vec<Offset> =
            round.changed().filter(|&cell| !round.accumulates(cell)).collect();
        let guards = self.checks.iter().filter_map(|(check, _)| check.guard.as_deref().cloned());
        let mut values = round.changed().map(|cell| round.next(cell)).chain(guards);
        if values.any(|value| value.reads_any(|cell| overwritten.contains(&cell))) {
            return None;
        }
        let mut nodes = self.checks_of_all_rounds(counter)?;
        if overwritten.is_empty() {
            nodes.push(round.repeated(&rounds, |_| true).at(self.span));
        } else {
            let all_but_last = &rounds - &round.width.constant(1);
            let ops =
                [round.repeated(&all_but_last, |cell| !overwritten.contains(&cell)), round.once()];
            nodes.push(self.entered(counter, ops.map(|op| op.at(self.span)).into()));
        }
        Some(nodes)
    }

    /// Runs the first round alone, which may leave a loop that can be solved.
    fn peel(&self, counter: Offset, rounds_left: u32) -> Option<Vec<Node>> {
        let rounds_left = rounds_left.checked_sub(1)?;
        let (settled, round) = self.round.settle()?;
        let mut later = Straight { checks: self.checks.clone(), round, span: self.span };
        for guard in later.checks.iter_mut().filter_map(|(check, _)| check.guard.as_deref_mut()) {
            *guard = settled.later(guard)?;
        }
        let mut nodes = self.checks_if(&self.round.width.constant(1));
        nodes.push(self.round.once().at(self.span));
        nodes.extend(later.solve(counter, None).or_else(|| later.peel(counter, rounds_left))?);
        Some(vec![self.entered(counter, nodes)])
    }

    /// How often the body runs. An odd step reaches zero from anywhere; an even one may never.
    fn rounds(&self, counter: Offset, start: Option<u32>) -> Option<Polynomial> {
        let width = self.round.width;
        let descent =
            self.round.gain(counter).as_constant().filter(|&step| step != 0)?.wrapping_neg();
        width.cell(counter).divided(descent).or_else(|| {
            let twos = descent.trailing_zeros();
            let start = start.filter(|start| start.trailing_zeros() >= twos)?;
            let rounds = width.constant((start >> twos).into()).divided(descent >> twos)?;
            Some(width.constant((rounds.constant_term() & width.maximum() >> twos).into()))
        })
    }

    /// A guard that changes by the same amount in every round is zero throughout exactly if it is
    /// zero in the first two.
    fn checks_of_all_rounds(&self, counter: Offset) -> Option<Vec<Node>> {
        let round = &self.round;
        let mut nodes = self.checks_if(&round.width.cell(counter));
        for (check, span) in &self.checks {
            if let Some(guard) = check.guard.as_deref().filter(|guard| round.varies(guard)) {
                let guard = round.later(guard).filter(|_| round.is_linear(guard))?;
                let second = Check { guard: Some(Box::new(guard)), ..*check };
                let second =
                    second.only_if(&round.next(counter)).only_if(&round.width.cell(counter));
                nodes.push(Op::Check(second).at(*span));
            }
        }
        Some(nodes)
    }

    fn checks_if(&self, condition: &Polynomial) -> Vec<Node> {
        let guarded = |(check, span): &(Check, Span)| Op::Check(check.only_if(condition)).at(*span);
        self.checks.iter().map(guarded).collect()
    }

    fn entered(&self, counter: Offset, nodes: Vec<Node>) -> Node {
        let test = Test::nonzero(self.round.width.cell(counter));
        Op::branch(test, Block::new(nodes), Block::default()).at(self.span)
    }
}
