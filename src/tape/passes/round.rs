//! What one round of a loop does to the cells, and what many rounds do.

use std::collections::BTreeMap;

use crate::tape::ir::{Factor, Offset, Op, Polynomial, Width};

/// Keeps substitution from growing without bound.
pub const MAX_WEIGHT: usize = 64;

#[derive(Clone)]
pub struct Round {
    pub width: Width,
    /// The cells that change, and their values after the round in terms of those before it.
    values: BTreeMap<Offset, Polynomial>,
}

impl Round {
    pub fn new(width: Width) -> Round {
        Round { width, values: BTreeMap::new() }
    }

    pub fn set(&mut self, cell: Offset, value: Polynomial) {
        if value.as_cell() == Some(cell) {
            self.values.remove(&cell);
        } else {
            self.values.insert(cell, value);
        }
    }

    pub fn changed(&self) -> impl Iterator<Item = Offset> {
        self.values.keys().copied()
    }

    pub fn next(&self, cell: Offset) -> Polynomial {
        self.values.get(&cell).cloned().unwrap_or_else(|| self.width.cell(cell))
    }

    /// What `value` is one round later.
    pub fn later(&self, value: &Polynomial) -> Option<Polynomial> {
        value.substitute(&|cell| self.next(cell), MAX_WEIGHT)
    }

    pub fn gain(&self, cell: Offset) -> Polynomial {
        &self.next(cell) - &self.width.cell(cell)
    }

    pub fn varies(&self, value: &Polynomial) -> bool {
        value.reads_any(|cell| self.values.contains_key(&cell))
    }

    /// Whether a cell gains the same in every round.
    pub fn accumulates(&self, cell: Offset) -> bool {
        !self.varies(&self.gain(cell))
    }

    /// Whether no term has more than one factor that varies, and that a plain cell.
    pub fn is_linear(&self, value: &Polynomial) -> bool {
        let degree = |factor: &Factor| match factor {
            Factor::Cell(cell) => usize::from(self.values.contains_key(cell)),
            _ => 2 * usize::from(factor.operands().iter().any(|operand| self.varies(operand))),
        };
        value.terms().iter().all(|term| term.factors.iter().map(degree).sum::<usize>() <= 1)
    }

    /// Separates the cells that are set from unchanging ones, and so are unchanging themselves
    /// once they have been set. Gives their values, and the round as it is from then on.
    pub fn settle(&self) -> Option<(Round, Round)> {
        let (changing, settled) =
            self.values.clone().into_iter().partition(|(_, value)| self.varies(value));
        let settled =
            Some(Round { values: settled, ..*self }).filter(|round| !round.values.is_empty())?;
        let mut rest = Round::new(self.width);
        for (cell, value) in &changing {
            rest.set(*cell, settled.later(value)?);
        }
        Some((settled, rest))
    }

    /// What so many rounds do, if every cell accumulates.
    pub fn times(&self, count: &Polynomial) -> Round {
        let mut all = Round::new(self.width);
        self.changed()
            .for_each(|cell| all.set(cell, &self.width.cell(cell) + &(count * &self.gain(cell))));
        all
    }

    /// What this round does, and then `next`.
    pub fn then(&self, next: &Round) -> Option<Round> {
        let mut both = self.clone();
        for (&cell, value) in &next.values {
            both.set(cell, self.later(value)?);
        }
        Some(both)
    }

    /// What a value loses in each round, if that is a constant.
    pub fn descent(&self, value: &Polynomial) -> Option<u32> {
        (value - &self.later(value)?).as_constant()
    }

    pub fn rounds_until_zero(&self, value: &Polynomial) -> Option<Polynomial> {
        value.divided(self.descent(value)?)
    }

    pub fn once(&self) -> Op {
        Op::Update(self.values.clone().into_iter().collect())
    }

    /// Gives each chosen cell its gain so many times.
    pub fn repeated(&self, times: &Polynomial, chosen: impl Fn(Offset) -> bool) -> Op {
        let cells = self.changed().filter(|&cell| chosen(cell));
        let update = cells.map(|cell| (cell, &self.width.cell(cell) + &(times * &self.gain(cell))));
        Op::Update(update.collect())
    }
}
