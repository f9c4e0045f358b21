//! Lists the paths through a loop's body that come back to where they started, each with its
//! effect and with what must hold for it to be taken.

use crate::source::Span;
use crate::tape::ir::{Block, Check, Loop, Node, Offset, Op, Polynomial, Side, Width};
use crate::tape::passes::round::{MAX_WEIGHT, Round};

/// How many paths of one loop are looked at.
const MAX_PATHS: usize = 48;

/// Everything in a path is in terms of the cells at the start of the round.
#[derive(Clone)]
pub struct Path {
    pub round: Round,
    /// Values, each with whether it must be other than zero.
    pub conditions: Vec<(Polynomial, bool)>,
    /// None of them has a guard.
    pub checks: Vec<(Check, Span)>,
}

impl Path {
    /// The same path where the temporary cells already hold what it leaves in them, if all the
    /// other cells then gain the same in every round.
    pub fn steady(mut self) -> Option<Path> {
        while let Some((settled, rest)) = self.round.settle() {
            for (value, _) in &mut self.conditions {
                *value = settled.later(value)?;
            }
            self.conditions.extend(settled.changed().map(|cell| (settled.gain(cell), false)));
            self.round = rest;
        }
        let accumulates = self.round.changed().all(|cell| self.round.accumulates(cell));
        accumulates.then_some(self)
    }

    /// For each side its farthest check, made only if `guard` is not zero.
    pub fn checks_if(&self, guard: &Polynomial) -> impl Iterator<Item = Node> {
        let farthest = |side| {
            self.checks
                .iter()
                .filter(|(check, _)| check.side == side)
                .max_by_key(|(check, _)| check.reach())
        };
        Side::BOTH
            .into_iter()
            .filter_map(farthest)
            .map(|(check, span)| Op::Check(check.only_if(guard)).at(*span))
    }
}

/// The paths after which the loop goes on. On each, an inner loop runs at most once, and a scan at
/// most `longest_scan` times.
pub fn paths(repeat: &Loop, width: Width, longest_scan: usize) -> Vec<Path> {
    let (mut paths, mut choices) = (Vec::new(), Vec::new());
    for _ in 0..MAX_PATHS {
        let oracle = Oracle {
            entered: width.cell(repeat.cell).is_nonzero(),
            conditions: Vec::new(),
            choices: &mut choices,
            choices_made: 0,
        };
        let mut walk =
            Walk { oracle, round: Round::new(width), checks: Vec::new(), pointer: 0, longest_scan };
        if walk.block(&repeat.body).is_some()
            && walk.pointer == 0
            && walk.require(repeat.cell, true).is_some()
        {
            paths.push(Path {
                round: walk.round,
                conditions: walk.oracle.conditions,
                checks: walk.checks,
            });
        }
        // The next path differs in the last choice that has not been tried both ways.
        while choices.pop_if(|choice| !*choice).is_some() {}
        match choices.last_mut() {
            Some(choice) => *choice = false,
            None => break,
        }
    }
    paths
}

/// Says whether values are zero, consistently along one path.
struct Oracle<'a> {
    /// The loop's own test, which has just succeeded.
    entered: Polynomial,
    conditions: Vec<(Polynomial, bool)>,
    /// The answers to give where both are possible. It is extended as needed.
    choices: &'a mut Vec<bool>,
    choices_made: usize,
}

impl Oracle<'_> {
    fn known(&self, value: &Polynomial) -> Option<bool> {
        let truth = value.is_nonzero();
        let earlier = self.conditions.iter().find(|(other, _)| other.is_nonzero() == truth);
        let constant = truth.as_constant().map(|truth| truth != 0);
        constant.or(earlier.map(|&(_, answer)| answer)).or((truth == self.entered).then_some(true))
    }

    fn is_nonzero(&mut self, value: &Polynomial) -> bool {
        self.known(value).unwrap_or_else(|| {
            if self.choices.len() == self.choices_made {
                self.choices.push(true);
            }
            let answer = self.choices[self.choices_made];
            self.choices_made += 1;
            self.conditions.push((value.clone(), answer));
            answer
        })
    }

    /// Whether the value can be as wanted, which it then is.
    fn grants(&mut self, value: Polynomial, nonzero: bool) -> bool {
        self.known(&value).unwrap_or_else(|| {
            self.conditions.push((value, nonzero));
            nonzero
        }) == nonzero
    }
}

struct Walk<'a> {
    oracle: Oracle<'a>,
    round: Round,
    checks: Vec<(Check, Span)>,
    pointer: Offset,
    longest_scan: usize,
}

impl Walk<'_> {
    fn value(&mut self, value: &Polynomial) -> Option<Polynomial> {
        let Walk { oracle, round, pointer, .. } = self;
        let mut truth_of =
            |value: &Polynomial| round.width.constant(oracle.is_nonzero(value).into());
        value.substitute_and_decide(&|cell| round.next(*pointer + cell), &mut truth_of, MAX_WEIGHT)
    }

    fn is_nonzero(&mut self, value: &Polynomial) -> Option<bool> {
        let value = self.value(value)?;
        Some(self.oracle.is_nonzero(&value))
    }

    /// Gives up on the path unless a cell can be as wanted.
    fn require(&mut self, cell: Offset, nonzero: bool) -> Option<()> {
        let value = self.round.next(self.pointer + cell);
        self.oracle.grants(value, nonzero).then_some(())
    }

    fn block(&mut self, block: &Block) -> Option<()> {
        block.nodes().iter().try_for_each(|node| self.step(&node.op, node.span))
    }

    fn step(&mut self, op: &Op, span: Span) -> Option<()> {
        match op {
            Op::Move(distance) => self.pointer += distance,
            Op::Update(update) => {
                let values: Option<Vec<_>> =
                    update.iter().map(|(_, value)| self.value(value)).collect();
                for ((cell, _), value) in update.iter().zip(values?) {
                    self.round.set(self.pointer + cell, value);
                }
            }
            Op::Check(Check { side, cell, guard }) => {
                if guard.as_ref().map_or(Some(true), |guard| self.is_nonzero(guard))? {
                    self.checks.push((
                        Check { side: *side, cell: self.pointer + cell, guard: None },
                        span,
                    ));
                }
            }
            Op::If(branch) => {
                let taken = self.is_nonzero(branch.test.as_nonzero()?)?;
                self.block(if taken { &branch.then } else { &branch.otherwise })?;
            }
            Op::Loop(repeat) => {
                for _ in 0..if repeat.scan_stride().is_some() { self.longest_scan } else { 1 } {
                    if self.is_nonzero(&self.round.width.cell(repeat.cell))? {
                        self.block(&repeat.body)?;
                    }
                }
                self.require(repeat.cell, false)?;
            }
            _ => return None,
        }
        Some(())
    }
}
