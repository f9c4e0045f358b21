//! The C of polynomials, values, tests and updates.

use std::collections::BTreeSet;

use super::holding;
use crate::c::{Expression, StatementKind, Type};
use crate::tape::ir::{
    Comparison, Factor, Offset, Polynomial, Program, Relation, Term, Test, Update, Value, Variable,
    Width,
};

pub const CELL: Type = Type::named("bfc_tape_cell");

/// Says what C stands for each cell.
#[derive(Clone)]
pub struct Cells {
    width: Width,
    pinned: bool,
    /// The cells whose old values are in the temporaries `old0`, `old1` and so on.
    saved: Vec<Offset>,
    /// The cells that are in locals for a while.
    pub held: BTreeSet<Offset>,
}

/// The temporary that holds a saved cell.
pub fn old_value(index: usize) -> String {
    format!("old{index}")
}

pub struct Store<'a> {
    pub cell: Offset,
    pub value: &'a Polynomial,
    /// Whether a later store needs the cell's old value.
    pub saves: bool,
}

/// The stores of an update in an order in which few spoil a value that another needs.
pub fn in_order(update: &Update) -> impl Iterator<Item = Store<'_>> {
    let mut waiting = Vec::from_iter(update);
    std::iter::from_fn(move || {
        let is_needed = |cell: Offset| {
            waiting
                .iter()
                .any(|(other, value)| *other != cell && value.reads_any(|read| read == cell))
        };
        let free = waiting.iter().position(|(cell, _)| !is_needed(*cell));
        let (cell, value) = (!waiting.is_empty()).then(|| waiting.remove(free.unwrap_or(0)))?;
        Some(Store { cell: *cell, value, saves: free.is_none() })
    })
}

/// What a store adds to its cell, if that is simpler to say than the new value.
pub fn gain_of(cell: Offset, value: &Polynomial) -> Option<Polynomial> {
    Some(value - &value.width().cell(cell)).filter(|gain| gain.terms().len() < value.terms().len())
}

impl Cells {
    pub fn new(program: &Program) -> Cells {
        Cells {
            width: program.machine.width,
            pinned: program.pinned,
            saved: Vec::new(),
            held: BTreeSet::new(),
        }
    }

    pub fn place(&self, cell: Offset) -> Expression {
        if self.pinned {
            return Expression::name(Variable::Cell(cell as u8));
        }
        if self.held.contains(&cell) {
            return Expression::Name(holding::name(cell));
        }
        Expression::element("p", cell)
    }

    fn factor(&self, factor: &Factor) -> Expression {
        if let Some([greater, lesser]) = factor.as_comparison() {
            return self.wrapped(greater).infix(">", self.wrapped(lesser));
        }
        match factor {
            Factor::Cell(cell) => match self.saved.iter().position(|saved| saved == cell) {
                Some(index) => Expression::Name(old_value(index)),
                None => self.place(*cell),
            },
            Factor::NonZero(value) => self.wrapped(value).infix("!=", Expression::integer(0)),
            Factor::Least(both) => {
                Expression::call("bfc_tape_least", both.iter().map(|value| self.sum(value)))
            }
            Factor::Quotient(both) => {
                Expression::call("bfc_tape_quotient", both.iter().map(|value| self.sum(value)))
            }
        }
    }

    /// A term without its sign. C multiplies narrow cells as `int`, so a product that could
    /// overflow that starts with an unsigned number.
    fn term(&self, term: &Term, size: i64, bits: u32) -> Expression {
        let numbers = term.factors.iter().filter(|factor| !factor.is_truth()).count() as u32;
        let overflows = numbers * bits + size.ilog2() > 24 && (size > 1 || numbers > 1);
        let coefficient = match size {
            _ if overflows => Some(Expression::Literal(format!("{size}u"))),
            1 => None,
            _ => Some(Expression::integer(size)),
        };
        let factors =
            coefficient.into_iter().chain(term.factors.iter().map(|factor| self.factor(factor)));
        factors
            .reduce(|product, factor| product.infix("*", factor))
            .unwrap_or(Expression::integer(1))
    }

    /// The polynomial, but for bits above the width of a cell.
    fn sum(&self, value: &Polynomial) -> Expression {
        let width = value.width();
        if let Some(constant) = value.as_constant() {
            return Expression::integer(constant.into());
        }
        let terms = value.terms().iter().map(|term| {
            let coefficient = width.signed(term.coefficient);
            (coefficient < 0, self.term(term, coefficient.abs(), width.bits()))
        });
        let constant = width.signed(value.constant_term());
        let suffix = if constant.abs() >> 24 == 0 { "" } else { "u" };
        let constant = (constant != 0)
            .then(|| (constant < 0, Expression::Literal(format!("{}{suffix}", constant.abs()))));
        let mut parts: Vec<(bool, Expression)> = terms.chain(constant).collect();
        parts.sort_by_key(|&(negative, _)| negative);
        let sum = parts.into_iter().fold(None::<Expression>, |sum, (negative, part)| {
            Some(match (sum, negative) {
                (None, false) => part,
                (None, true) => part.prefix("-"),
                (Some(sum), _) => sum.infix(if negative { "-" } else { "+" }, part),
            })
        });
        sum.unwrap_or(Expression::integer(0))
    }

    /// The exact value of the polynomial.
    pub fn wrapped(&self, value: &Polynomial) -> Expression {
        if value.as_factor().is_some() || value.as_constant().is_some() {
            return self.sum(value);
        }
        self.sum(value).cast(CELL)
    }

    pub fn value(&self, value: &Value) -> Expression {
        match value {
            Value::Constant(number) => Expression::integer(*number),
            Value::Cells(cells) => self.wrapped(cells),
            Value::Variable(variable) => Expression::name(variable),
            Value::Text(text) => Expression::string(text),
        }
    }

    /// Comparisons whose outcome is known are left out, since compilers warn of them.
    pub fn test(&self, test: &Test) -> Expression {
        let comparison =
            |Comparison { left, relation, right }: &Comparison| match (left, relation, right) {
                (Value::Cells(cells), Relation::Unequal, Value::Constant(0))
                    if cells.as_cell().is_some() =>
                {
                    self.value(left)
                }
                _ => self.value(left).infix(relation.sign(), self.value(right)),
            };
        let open = test
            .0
            .iter()
            .filter(|one| test.outcome(self.width).is_none() && one.outcome(self.width).is_none());
        let all = open.map(comparison).reduce(|all, one| all.infix("&&", one));
        all.unwrap_or(Expression::integer((test.outcome(self.width) == Some(true)).into()))
    }

    /// The stores of an update, and how many old values they save.
    pub fn update(&self, update: &Update) -> (Vec<StatementKind>, usize) {
        let (mut cells, mut statements) = (self.clone(), Vec::new());
        for Store { cell, value, saves } in in_order(update) {
            if saves {
                let old = Expression::Name(old_value(cells.saved.len()));
                statements.push(StatementKind::assign(old, self.place(cell)));
                cells.saved.push(cell);
            }
            statements.push(cells.store(cell, value));
        }
        (statements, cells.saved.len())
    }

    fn store(&self, cell: Offset, value: &Polynomial) -> StatementKind {
        let width = value.width();
        let Some(gain) = gain_of(cell, value) else {
            return StatementKind::assign(self.place(cell), self.sum(value));
        };
        let mut coefficients =
            gain.terms().iter().map(|term| term.coefficient).chain([gain.constant_term()]);
        let (operator, amount) = if coefficients.all(|coefficient| width.signed(coefficient) <= 0) {
            ("-=", &width.constant(0) - &gain)
        } else {
            ("+=", gain)
        };
        StatementKind::Assign(self.place(cell), operator, self.sum(&amount))
    }
}
