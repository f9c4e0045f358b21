//! The steps that compute values and store them.

use super::super::values::{Store, gain_of, in_order};
use super::FIRST_ARGUMENT;
use crate::tape::ir::{Factor, Offset, Polynomial, Target, Update, Value};

/// A letter and its number.
pub type Step = (char, i64);

#[derive(Default)]
pub struct Steps {
    pub list: Vec<Step>,
    /// The cells whose old values are among the arguments, during an update.
    saved: Vec<Offset>,
    /// The latest step that is jumped to.
    target: usize,
}

/// How many operands computing a value holds at once.
pub fn depth(value: &Polynomial) -> i64 {
    let mut steps = Steps::default();
    steps.sum(value);
    let heights = steps.list.iter().scan(0, |height, (letter, _)| {
        *height += match letter {
            'k' | 'c' => 1,
            'a' | 'u' | 'n' => 0,
            _ => -1,
        };
        Some(*height)
    });
    heights.max().unwrap_or(0)
}

impl Steps {
    pub fn add(&mut self, letter: char, number: i64) {
        self.list.push((letter, number));
    }

    pub fn update(&mut self, update: &Update) {
        for Store { cell, value, saves } in in_order(update) {
            if saves {
                self.add('c', cell);
                self.set_argument(self.saved.len());
                self.saved.push(cell);
            }
            let gain = gain_of(cell, value);
            self.sum(gain.as_ref().unwrap_or(value));
            self.add(if gain.is_some() { 'i' } else { 's' }, cell);
        }
        self.saved.clear();
    }

    pub fn set_argument(&mut self, index: usize) {
        self.add('V', (FIRST_ARGUMENT + index) as i64);
    }

    pub fn argument(&mut self, index: usize) {
        self.add('v', (FIRST_ARGUMENT + index) as i64);
    }

    pub fn store(&mut self, target: Target) {
        match target {
            Target::Cell(cell) => self.add('s', cell),
            Target::Variable(variable) => {
                self.list.extend(variable.is_narrow().then_some(('u', 0)));
                self.add('V', variable.index() as i64);
            }
        }
    }

    pub fn value(&mut self, value: &Value) {
        match value {
            Value::Constant(number) => self.constant(*number),
            Value::Cells(cells) => self.wrapped(cells),
            Value::Variable(variable) => self.load(variable.index() as i64),
            // The operation that takes it has its own copy.
            Value::Text(_) => self.constant(0),
        }
    }

    /// The place of the next step, for a jump to it.
    pub fn target(&mut self) -> usize {
        self.target = self.list.len();
        self.target
    }

    /// A chain of sums would otherwise wait for memory at each link.
    fn load(&mut self, variable: i64) {
        let is_at_hand = self.list[self.target..].last() == Some(&('V', variable));
        self.list.push(if is_at_hand { ('r', 0) } else { ('v', variable) });
    }

    fn constant(&mut self, number: i64) {
        if i32::try_from(number).is_ok() {
            return self.add('k', number);
        }
        self.constant(number >> 16);
        self.list.extend([('k', 1 << 16), ('t', 0), ('a', number & 0xffff)]);
    }

    /// The exact value of the polynomial.
    pub fn wrapped(&mut self, value: &Polynomial) {
        self.sum(value);
        let is_exact = value.as_factor().is_some()
            || value.as_constant().is_some_and(|constant| value.width().signed(constant) >= 0);
        self.list.extend((!is_exact).then_some(('u', 0)));
    }

    /// The polynomial, but for bits above the width of a cell.
    fn sum(&mut self, value: &Polynomial) {
        let width = value.width();
        let mut terms =
            Vec::from_iter(value.terms().iter().map(|term| (width.signed(term.coefficient), term)));
        terms.sort_by_key(|&(coefficient, _)| coefficient == -1);
        for (index, (coefficient, term)) in terms.into_iter().enumerate() {
            for (index, factor) in term.factors.iter().enumerate() {
                self.factor(factor);
                self.list.extend((index > 0).then_some(('t', 0)));
            }
            let subtracts = index > 0 && coefficient == -1;
            if coefficient != 1 && !subtracts {
                self.list.extend([('k', coefficient), ('t', 0)]);
            }
            self.list.extend((index > 0).then_some((if subtracts { 'd' } else { 'p' }, 0)));
        }
        match (value.terms(), width.signed(value.constant_term())) {
            ([], constant) => self.add('k', constant),
            (_, 0) => {}
            (_, constant) => self.add('a', constant),
        }
    }

    fn factor(&mut self, factor: &Factor) {
        if let Some([greater, lesser]) = factor.as_comparison() {
            self.wrapped(lesser);
            self.wrapped(greater);
            return self.add('<', 0);
        }
        factor.operands().iter().for_each(|operand| self.wrapped(operand));
        match *factor {
            Factor::Cell(cell) => match self.saved.iter().position(|&saved| saved == cell) {
                Some(index) => self.argument(index),
                None => self.add('c', cell),
            },
            Factor::NonZero(_) => self.add('n', 0),
            Factor::Least(_) => self.add('l', 0),
            Factor::Quotient(_) => self.add('q', 0),
        }
    }
}
