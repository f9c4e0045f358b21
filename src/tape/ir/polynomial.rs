//! Values computed from cells, as sums of products that wrap like a cell.
//!
//! The form is canonical, so that what cancels vanishes: copying a cell by way of a temporary one
//! and back leaves the polynomial of the plain cell.

use std::ops::{Add, Mul, Sub};

use smallvec::{SmallVec, smallvec};

use super::Offset;

/// The number of bits in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Width(u32);

impl Width {
    pub fn new(bits: u32) -> Width {
        Width(bits)
    }

    pub fn bits(self) -> u32 {
        self.0
    }

    pub fn maximum(self) -> u32 {
        u32::MAX >> (u32::BITS - self.0)
    }

    /// The number nearest to zero that wraps to `value`.
    pub fn signed(self, value: u32) -> i64 {
        let wraps = value > self.maximum() / 2;
        i64::from(value) - if wraps { 1 << self.0 } else { 0 }
    }

    pub fn constant(self, value: i64) -> Polynomial {
        Polynomial { width: self, constant: value as u32 & self.maximum(), terms: Terms::new() }
    }

    pub fn cell(self, offset: Offset) -> Polynomial {
        self.factor(Factor::Cell(offset))
    }

    fn factor(self, factor: Factor) -> Polynomial {
        let terms = smallvec![Term { factors: smallvec![factor], coefficient: 1 }];
        Polynomial { width: self, constant: 0, terms }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, derive_more::Display)]
pub enum Factor {
    #[display("[{_0}]")]
    Cell(Offset),
    /// 1 if the value is not zero, else 0.
    #[display("({_0} != 0)")]
    NonZero(Box<Polynomial>),
    /// The lesser of two values.
    #[display("min({}, {})", _0[0], _0[1])]
    Least(Box<[Polynomial; 2]>),
    /// The first over the second, rounded down. It is 0 if the second is.
    #[display("div({}, {})", _0[0], _0[1])]
    Quotient(Box<[Polynomial; 2]>),
}

impl Factor {
    pub fn is_truth(&self) -> bool {
        matches!(self, Factor::NonZero(_))
    }

    /// `a` and `b`, if it is `(a - min(a, b) != 0)`, which says that `a` is greater than `b`.
    pub fn as_comparison(&self) -> Option<[&Polynomial; 2]> {
        let Factor::NonZero(excess) = self else { return None };
        excess.factors().find_map(|factor| {
            let Factor::Least(both) = factor else { return None };
            let minuend = &**excess + &excess.width.factor(factor.clone());
            [[&both[0], &both[1]], [&both[1], &both[0]]].into_iter().find(|[a, _]| **a == minuend)
        })
    }

    /// The polynomials inside it.
    pub fn operands(&self) -> &[Polynomial] {
        match self {
            Factor::Cell(_) => &[],
            Factor::NonZero(value) => std::slice::from_ref(value),
            Factor::Least(both) | Factor::Quotient(both) => &both[..],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    /// Sorted, and never empty.
    pub factors: SmallVec<[Factor; 1]>,
    pub coefficient: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Polynomial {
    width: Width,
    constant: u32,
    /// Sorted; no two have the same factors, and none the coefficient 0.
    terms: Terms,
}

/// Most values are one cell and a constant, which then need no memory of their own.
type Terms = SmallVec<[Term; 1]>;

impl Polynomial {
    pub fn width(&self) -> Width {
        self.width
    }

    pub fn constant_term(&self) -> u32 {
        self.constant
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn as_constant(&self) -> Option<u32> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn as_factor(&self) -> Option<&Factor> {
        match (self.constant, &self.terms[..]) {
            (0, [Term { factors, coefficient: 1 }]) if factors.len() == 1 => factors.first(),
            _ => None,
        }
    }

    pub fn as_cell(&self) -> Option<Offset> {
        if let Some(&Factor::Cell(cell)) = self.as_factor() { Some(cell) } else { None }
    }

    /// The constant that it adds to a cell, if it is no more than that.
    pub fn gain_over(&self, cell: Offset) -> Option<u32> {
        (self - &self.width.cell(cell)).as_constant()
    }

    /// Roughly how many machine instructions compute it.
    pub fn weight(&self) -> usize {
        let operands = self.factors().flat_map(Factor::operands);
        self.factors().count() + operands.map(Polynomial::weight).sum::<usize>()
    }

    fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.terms.iter().flat_map(|term| &term.factors)
    }

    pub fn each_cell(&self, visit: &mut impl FnMut(Offset)) {
        for factor in self.factors() {
            match factor {
                Factor::Cell(cell) => visit(*cell),
                _ => factor.operands().iter().for_each(|operand| operand.each_cell(visit)),
            }
        }
    }

    pub fn reads_any(&self, chosen: impl Fn(Offset) -> bool) -> bool {
        let mut found = false;
        self.each_cell(&mut |cell| found |= chosen(cell));
        found
    }

    /// The same computation on the cells `shift` further right.
    pub fn shifted(&self, shift: Offset) -> Polynomial {
        let mut shifted = self.clone();
        for factor in shifted.terms.iter_mut().flat_map(|term| &mut term.factors) {
            match factor {
                Factor::Cell(cell) => *cell += shift,
                Factor::NonZero(value) => **value = value.shifted(shift),
                Factor::Least(both) | Factor::Quotient(both) => {
                    **both = both.each_ref().map(|value| value.shifted(shift))
                }
            }
        }
        shifted
    }

    /// 1 if the value is not zero, else 0.
    pub fn is_nonzero(&self) -> Polynomial {
        if let Some([low, high]) = self.two_values() {
            // It is linear between what becomes of the two.
            let (low, high) = (u32::from(low != 0), u32::from(high != 0));
            let scale = |term: &Term| Term { coefficient: high.wrapping_sub(low), ..term.clone() };
            return self.sum(low, self.terms.iter().map(scale).collect());
        }
        self.width.factor(Factor::NonZero(Box::new(self.with_same_zeros())))
    }

    /// The simplest value that is zero exactly when this one is.
    pub fn with_same_zeros(&self) -> Polynomial {
        let first = self.terms.first().map_or(1, |term| term.coefficient);
        let reduced = self.divided(first).unwrap_or_else(|| self.clone());
        match (reduced.constant, &reduced.terms[..]) {
            (0, [Term { factors, .. }]) => match &factors[..] {
                [Factor::NonZero(value)] => (**value).clone(),
                _ => reduced,
            },
            _ => reduced,
        }
    }

    /// Its values when its tests fail and when they hold, if it is made of nothing else.
    fn two_values(&self) -> Option<[u32; 2]> {
        let difference = match &self.terms[..] {
            [] => 0,
            [only] if only.factors.iter().all(Factor::is_truth) => only.coefficient,
            _ => return None,
        };
        Some([self.constant, self.constant.wrapping_add(difference) & self.width.maximum()])
    }

    /// The one value other than zero that it can have, as a flag has.
    pub fn only_nonzero_value(&self) -> Option<u32> {
        let [low, high] = self.two_values()?;
        (low == 0 || high == 0 || low == high).then_some(low | high)
    }

    pub fn least(&self, other: &Polynomial) -> Polynomial {
        match (self.as_constant(), other.as_constant()) {
            (Some(first), Some(second)) => self.width.constant(first.min(second).into()),
            (Some(0), _) | (_, Some(0)) => self.width.constant(0),
            (Some(most), _) if most == self.width.maximum() => other.clone(),
            (_, Some(most)) if most == self.width.maximum() => self.clone(),
            _ if self == other => self.clone(),
            _ => self.width.factor(Factor::Least(Box::new([self.clone(), other.clone()]))),
        }
    }

    /// See [`Factor::Quotient`].
    pub fn quotient(&self, divisor: &Polynomial) -> Polynomial {
        match (self.as_constant(), divisor.as_constant()) {
            (Some(0), _) | (_, Some(0)) => self.width.constant(0),
            (_, Some(1)) => self.clone(),
            (Some(first), Some(second)) => self.width.constant((first / second).into()),
            _ => self.width.factor(Factor::Quotient(Box::new([self.clone(), divisor.clone()]))),
        }
    }

    /// What gives this value when multiplied by `divisor`. Only an odd one leaves no doubt.
    pub fn divided(&self, divisor: u32) -> Option<Polynomial> {
        // Each step of Newton's method doubles the number of correct bits, from three.
        let improve =
            |guess: u32, _| guess.wrapping_mul(2u32.wrapping_sub(divisor.wrapping_mul(guess)));
        (divisor % 2 == 1)
            .then(|| self * &self.width.constant((0..4).fold(divisor, improve).into()))
    }

    /// Puts `value_of(cell)` in the place of each cell, unless the result would be heavier than
    /// `max_weight`.
    pub fn substitute(
        &self,
        value_of: &impl Fn(Offset) -> Polynomial,
        max_weight: usize,
    ) -> Option<Polynomial> {
        self.substitute_and_decide(value_of, &mut Polynomial::is_nonzero, max_weight)
    }

    /// Also puts `truth_of(value)` in the place of each test that a value is not zero.
    pub fn substitute_and_decide(
        &self,
        value_of: &impl Fn(Offset) -> Polynomial,
        truth_of: &mut impl FnMut(&Polynomial) -> Polynomial,
        max_weight: usize,
    ) -> Option<Polynomial> {
        let mut terms = Terms::new();
        let mut constant = self.constant;
        for term in &self.terms {
            let mut product = self.width.constant(term.coefficient.into());
            for factor in &term.factors {
                let mut inner = |value: &Polynomial| {
                    value.substitute_and_decide(value_of, truth_of, max_weight)
                };
                let value = match factor {
                    Factor::Cell(cell) => value_of(*cell),
                    Factor::NonZero(value) => inner(value).map(|value| truth_of(&value))?,
                    Factor::Least(both) => inner(&both[0])?.least(&inner(&both[1])?),
                    Factor::Quotient(both) => inner(&both[0])?.quotient(&inner(&both[1])?),
                };
                product =
                    Some(&product * &value).filter(|product| product.weight() <= max_weight)?;
            }
            constant = constant.wrapping_add(product.constant);
            terms.append(&mut product.terms);
        }
        Some(self.sum(constant, terms)).filter(|sum| sum.weight() <= max_weight)
    }

    pub fn evaluate(&self, value_of: &impl Fn(Offset) -> u32) -> u32 {
        let factor = |factor: &Factor| match factor {
            Factor::Cell(cell) => value_of(*cell),
            Factor::NonZero(value) => u32::from(value.evaluate(value_of) != 0),
            Factor::Least(both) => both[0].evaluate(value_of).min(both[1].evaluate(value_of)),
            Factor::Quotient(both) => {
                both[0].evaluate(value_of).checked_div(both[1].evaluate(value_of)).unwrap_or(0)
            }
        };
        let term =
            |term: &Term| term.factors.iter().map(factor).fold(term.coefficient, u32::wrapping_mul);
        self.terms.iter().map(term).fold(self.constant, u32::wrapping_add) & self.width.maximum()
    }

    /// The canonical form of a sum, at the width of `self`.
    fn sum(&self, constant: u32, mut terms: Terms) -> Polynomial {
        let mask = self.width.maximum();
        terms.sort();
        terms.dedup_by(|later, first| {
            let alike = later.factors == first.factors;
            if alike {
                first.coefficient = first.coefficient.wrapping_add(later.coefficient);
            }
            alike
        });
        terms.retain_mut(|term| {
            term.coefficient &= mask;
            term.coefficient != 0
        });
        Polynomial { width: self.width, constant: constant & mask, terms }
    }

    fn scaled_terms(&self, scale: u32) -> impl Iterator<Item = Term> {
        self.terms.iter().filter(move |_| scale != 0).map(move |term| Term {
            factors: term.factors.clone(),
            coefficient: term.coefficient.wrapping_mul(scale),
        })
    }
}

impl Term {
    fn times(&self, other: &Term) -> Term {
        let mut all = [&self.factors[..], &other.factors[..]].concat();
        all.sort();
        all.dedup_by(|later, first| later == first && first.is_truth());
        // Where a cell is a factor, so need not be the fact that it is not zero.
        let is_needed = |factor: &&Factor| match factor {
            Factor::NonZero(value) => {
                value.as_cell().is_none_or(|cell| !all.contains(&Factor::Cell(cell)))
            }
            _ => true,
        };
        let factors = all.iter().filter(is_needed).cloned().collect();
        Term { factors, coefficient: self.coefficient.wrapping_mul(other.coefficient) }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        let terms = self.terms.iter().chain(&other.terms).cloned().collect();
        self.sum(self.constant.wrapping_add(other.constant), terms)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        let terms = self.scaled_terms(1).chain(other.scaled_terms(u32::MAX)).collect();
        self.sum(self.constant.wrapping_sub(other.constant), terms)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: &Polynomial) -> Polynomial {
        let mut terms: Terms = self.scaled_terms(other.constant).collect();
        terms.extend(other.scaled_terms(self.constant));
        terms.extend(
            self.terms.iter().flat_map(|left| other.terms.iter().map(|right| left.times(right))),
        );
        self.sum(self.constant.wrapping_mul(other.constant), terms)
    }
}
