//! What operations take, give and test.

use super::{Offset, Polynomial, Variable, Width};

#[derive(Clone, Debug, PartialEq, Eq, Hash, derive_more::Display, derive_more::From)]
pub enum Value {
    Constant(i64),
    Cells(Polynomial),
    #[from]
    Variable(Variable),
    /// Such as the token that a state line shows.
    #[display("{_0:?}")]
    Text(String),
}

impl Value {
    pub fn cells(&self) -> Option<&Polynomial> {
        if let Value::Cells(cells) = self { Some(cells) } else { None }
    }

    /// The least and the greatest value that it can have.
    fn range(&self, width: Width) -> (i64, i64) {
        match self {
            Value::Constant(value) => (*value, *value),
            Value::Variable(variable) if !variable.is_narrow() => (i64::MIN, i64::MAX),
            _ => (0, width.maximum().into()),
        }
    }

    pub fn cells_mut(&mut self) -> Option<&mut Polynomial> {
        if let Value::Cells(cells) = self { Some(cells) } else { None }
    }

    /// The same value, with `rewrite` applied if it is computed from cells.
    pub fn map_cells(&self, rewrite: impl FnOnce(&Polynomial) -> Polynomial) -> Value {
        self.cells().map_or_else(|| self.clone(), |cells| rewrite(cells).into())
    }
}

impl From<Polynomial> for Value {
    fn from(cells: Polynomial) -> Value {
        cells.as_constant().map_or(Value::Cells(cells), |value| Value::Constant(value.into()))
    }
}

/// Where a result goes. A narrow target keeps the low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Cell(Offset),
    Variable(Variable),
}

impl Target {
    pub fn cell(self) -> Option<Offset> {
        if let Target::Cell(cell) = self { Some(cell) } else { None }
    }

    pub fn shifted(self, shift: Offset) -> Target {
        self.cell().map_or(self, |cell| Target::Cell(cell + shift))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display("{}", self.sign())]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Relation::Equal => left == right,
            Relation::Unequal => left != right,
            Relation::Less => left < right,
            Relation::AtMost => left <= right,
            Relation::Greater => left > right,
            Relation::AtLeast => left >= right,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Relation::Equal => "==",
            Relation::Unequal => "!=",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub left: Value,
    pub relation: Relation,
    pub right: Value,
}

impl Comparison {
    /// The outcome, if no value that the two sides can have changes it.
    pub fn outcome(&self, width: Width) -> Option<bool> {
        let ((least, most), (low, high)) = (self.left.range(width), self.right.range(width));
        let nearest = (low.clamp(least, most), least.clamp(low, high));
        let [first, rest @ ..] = [(least, high), (most, low), nearest]
            .map(|(left, right)| self.relation.holds(left, right));
        rest.iter().all(|&outcome| outcome == first).then_some(first)
    }
}

/// Holds if all of its comparisons do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test(pub Vec<Comparison>);

impl Test {
    pub fn nonzero(cells: Polynomial) -> Test {
        let (left, right) = (cells.into(), Value::Constant(0));
        Test(vec![Comparison { left, relation: Relation::Unequal, right }])
    }

    /// What it tests, if it tests only that something computed from cells is not zero.
    pub fn as_nonzero(&self) -> Option<&Polynomial> {
        match &self.0[..] {
            [Comparison { left, relation: Relation::Unequal, right: Value::Constant(0) }] => {
                left.cells()
            }
            _ => None,
        }
    }

    pub fn outcome(&self, width: Width) -> Option<bool> {
        if self.0.iter().any(|comparison| comparison.outcome(width) == Some(false)) {
            return Some(false);
        }
        self.0.iter().all(|comparison| comparison.outcome(width).is_some()).then_some(true)
    }

    pub fn is_partly_decided(&self, width: Width) -> bool {
        self.0.iter().any(|comparison| comparison.outcome(width).is_some())
    }

    pub fn map_cells(&self, rewrite: impl Fn(&Polynomial) -> Polynomial) -> Test {
        let comparisons = self.0.iter().map(|Comparison { left, relation, right }| Comparison {
            left: left.map_cells(&rewrite),
            relation: *relation,
            right: right.map_cells(&rewrite),
        });
        Test(comparisons.collect())
    }
}
