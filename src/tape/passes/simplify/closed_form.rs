//! Replaces a loop, or a conditional, by arithmetic that gives its result at once.

use std::collections::BTreeMap;

use crate::source::Span;
use crate::tape::ir::{Block, Check, Factor, Node, Offset, Op, Polynomial, Test, Width};

/// How many rounds may be needed before the temporary cells of a loop have settled.
const MAX_PEELED_ROUNDS: u32 = 3;

/// Keeps substitution from growing without bound.
const MAX_WEIGHT: usize = 64;

/// A body without control flow: checks, then one update.
#[derive(Clone)]
pub struct Straight {
    checks: Vec<(Check, Span)>,
    update: BTreeMap<Offset, Polynomial>,
    width: Width,
    /// The loop or the conditional.
    span: Span,
}

impl Straight {
    pub fn of(block: &Block, width: Width, span: Span) -> Option<Straight> {
        let mut straight = Straight { checks: Vec::new(), update: BTreeMap::new(), width, span };
        for node in block.nodes() {
            match &node.op {
                _ if !straight.update.is_empty() => return None,
                Op::Check(check) => straight.checks.push((check.clone(), node.span)),
                Op::Update(update) => straight.update.extend(update.iter().cloned()),
                _ => return None,
            }
        }
        Some(straight)
    }

    /// What it costs to compute the new values, given the old ones.
    pub fn weight(&self) -> usize {
        self.update.iter().map(|(&cell, _)| 1 + self.gain(cell).weight()).sum()
    }

    /// The same effect if `condition` is not zero and none if it is, without a branch.
    pub fn only_if(&self, condition: &Polynomial) -> Vec<Node> {
        let mut nodes = self.checks_if(condition);
        nodes.push(self.repeated(&condition.is_nonzero(), |_| true));
        nodes
    }

    /// The effect of running the body until `counter`, which may start at a known value, is zero.
    pub fn until_zero(&self, counter: Offset, start: Option<u32>) -> Option<Vec<Node>> {
        self.solve(counter, start).or_else(|| self.peel(counter, MAX_PEELED_ROUNDS))
    }

    /// Solves a loop in which each cell either gains the same amount in every round, or is
    /// overwritten and never read.
    fn solve(&self, counter: Offset, start: Option<u32>) -> Option<Vec<Node>> {
        let rounds = self.rounds(counter, start)?;
        let accumulates = |cell: Offset| !self.varies(&self.gain(cell));
        let overwritten: Vec<Offset> =
            self.update.keys().copied().filter(|&cell| !accumulates(cell)).collect();
        let guards = self.checks.iter().filter_map(|(check, _)| check.guard.as_deref());
        if self
            .update
            .values()
            .chain(guards)
            .any(|value| value.reads_any(|cell| overwritten.contains(&cell)))
        {
            return None;
        }
        let mut nodes = self.checks_of_all_rounds(counter)?;
        if overwritten.is_empty() {
            nodes.push(self.repeated(&rounds, accumulates));
        } else {
            let all_but_last = self.repeated(&(&rounds - &self.width.constant(1)), accumulates);
            nodes.push(self.entered(counter, vec![all_but_last, self.once()]));
        }
        Some(nodes)
    }

    /// Runs the first round alone. From then on, a cell that is set from unchanging cells is
    /// unchanging too, which may leave a loop that can be solved.
    fn peel(&self, counter: Offset, rounds_left: u32) -> Option<Vec<Node>> {
        let settled = |cell| self.update.get(&cell).filter(|value| !self.varies(value));
        if rounds_left == 0 || self.update.keys().all(|&cell| settled(cell).is_none()) {
            return None;
        }
        let value_of = |cell| settled(cell).cloned().unwrap_or_else(|| self.width.cell(cell));
        let mut later = self.clone();
        later.update.retain(|&cell, _| settled(cell).is_none());
        let guards = later.checks.iter_mut().filter_map(|(check, _)| check.guard.as_deref_mut());
        for value in later.update.values_mut().chain(guards) {
            *value = value.substitute(&value_of, MAX_WEIGHT)?;
        }
        later.update.retain(|&cell, value| value.as_cell() != Some(cell));

        let mut nodes = self.checks_if(&self.width.constant(1));
        nodes.push(self.once());
        nodes.extend(later.solve(counter, None).or_else(|| later.peel(counter, rounds_left - 1))?);
        Some(vec![self.entered(counter, nodes)])
    }

    /// How often the body runs. An odd step reaches zero from anywhere; an even one may never.
    fn rounds(&self, counter: Offset, start: Option<u32>) -> Option<Polynomial> {
        let descent = self.gain(counter).as_constant().filter(|&step| step != 0)?.wrapping_neg();
        let twos = descent.trailing_zeros();
        if twos == 0 {
            return Some(&self.width.cell(counter) * &self.width.constant(inverse(descent).into()));
        }
        let start = start.filter(|start| start.trailing_zeros() >= twos)?;
        let rounds = (start >> twos).wrapping_mul(inverse(descent >> twos));
        Some(self.width.constant((rounds & self.width.maximum() >> twos).into()))
    }

    /// A guard that changes by the same amount in every round is zero throughout exactly if it is
    /// zero in the first two.
    fn checks_of_all_rounds(&self, counter: Offset) -> Option<Vec<Node>> {
        let mut nodes = self.checks_if(&self.width.cell(counter));
        for (check, span) in &self.checks {
            let Some(guard) = check.guard.as_deref().filter(|guard| self.varies(guard)) else {
                continue;
            };
            if !self.is_linear(guard) {
                return None;
            }
            let guard = guard.substitute(&|cell| self.next(cell), MAX_WEIGHT)?;
            let second = Check { guard: Some(Box::new(guard)), ..*check };
            let second = second.only_if(&self.next(counter)).only_if(&self.width.cell(counter));
            nodes.push(Op::Check(second).at(*span));
        }
        Some(nodes)
    }

    /// Whether no term has more than one factor that the body changes, and that a plain cell.
    fn is_linear(&self, value: &Polynomial) -> bool {
        let degree = |factor: &Factor| match factor {
            Factor::Cell(cell) => usize::from(self.update.contains_key(cell)),
            Factor::Capped(value, _) => 2 * usize::from(self.varies(value)),
        };
        value.terms().iter().all(|term| term.factors.iter().map(degree).sum::<usize>() <= 1)
    }

    fn next(&self, cell: Offset) -> Polynomial {
        self.update.get(&cell).cloned().unwrap_or_else(|| self.width.cell(cell))
    }

    fn gain(&self, cell: Offset) -> Polynomial {
        &self.next(cell) - &self.width.cell(cell)
    }

    fn varies(&self, value: &Polynomial) -> bool {
        value.reads_any(|cell| self.update.contains_key(&cell))
    }

    fn checks_if(&self, condition: &Polynomial) -> Vec<Node> {
        let guarded = |(check, span): &(Check, Span)| Op::Check(check.only_if(condition)).at(*span);
        self.checks.iter().map(guarded).collect()
    }

    fn once(&self) -> Node {
        Op::Update(self.update.clone().into_iter().collect()).at(self.span)
    }

    /// Gives each chosen cell its gain so many times.
    fn repeated(&self, times: &Polynomial, chosen: impl Fn(Offset) -> bool) -> Node {
        let cells = self.update.keys().copied().filter(|&cell| chosen(cell));
        let update = cells.map(|cell| (cell, &self.width.cell(cell) + &(times * &self.gain(cell))));
        Op::Update(update.collect()).at(self.span)
    }

    fn entered(&self, counter: Offset, nodes: Vec<Node>) -> Node {
        let test = Test::nonzero(self.width.cell(counter));
        Op::branch(test, Block::new(nodes), Block::default()).at(self.span)
    }
}

/// The inverse of an odd number modulo 2^32. Each step of Newton's method doubles the bits.
fn inverse(odd: u32) -> u32 {
    (0..4).fold(odd, |guess, _| guess.wrapping_mul(2u32.wrapping_sub(odd.wrapping_mul(guess))))
}
