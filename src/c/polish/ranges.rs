//! Follows the ranges of integers through a function, to prove where C's own arithmetic is defined.

use std::collections::HashSet;

use super::operations::{self, Range, combine, fits};
use super::signs;
use super::survey::{Key, declarations, integer_bits, is_integer, taken_addresses};
use crate::c::visit::{each_expression, each_statement};
use crate::c::{Declaration, Expression, LoopHead, Statement, StatementKind, Unit};

/// What every C compiler computes without widening.
const INT: Range = (i32::MIN as i128, i32::MAX as i128);

/// Each branch copies what is known, so only so many variables are followed.
const MAX_KNOWN: usize = 24;

/// Functions and macros that change no variable, with what they may give.
const KNOWN_CALLS: &[(&str, Range)] = &[
    ("bfc_length", (0, INT.1)),
    ("bfc_depth", (-64, 1 << 24)),
    ("bfc_flag", (-1, 1)),
    ("bfc_get_byte", (-1, 255)),
    ("bfc_fetch_byte", (0, 255)),
    ("bfc_forth_key", (-1, 255)),
];

pub fn prove(unit: &mut Unit) {
    let half = 1i128 << (integer_bits(unit) - 1);
    let taken = taken_addresses(unit);
    let mut globals = HashSet::new();
    for declaration in &unit.declarations {
        if let Declaration::Object(_, variable, _) = declaration {
            globals.extend(is_integer(&variable.ty).then(|| variable.name.clone()));
        }
    }
    for (number, function) in unit.functions.iter_mut().enumerate() {
        let integers =
            declarations(function).into_iter().filter(|variable| is_integer(&variable.ty));
        let locals = integers.map(|variable| variable.name.clone()).collect();
        let prover = Prover {
            whole: (-half, half - 1),
            locals,
            globals: &globals,
            taken: &taken,
            function: number,
        };
        prover.block(&mut function.body, &mut Some(Vec::new()));
    }
}

/// The ranges of some variables, oldest first; `None` where no path leads.
type Known = Option<Vec<(String, Range)>>;

struct Prover<'a> {
    whole: Range,
    /// The variables that are integers of the full width.
    locals: HashSet<String>,
    globals: &'a HashSet<String>,
    taken: &'a HashSet<Key>,
    function: usize,
}

fn either(first: Known, second: Known) -> Known {
    let (Some(first), Some(second)) = (&first, &second) else { return first.or(second) };
    let in_both = |(name, one): &(String, Range)| {
        let (_, other) = second.iter().find(|(other, _)| other == name)?;
        Some((name.clone(), (one.0.min(other.0), one.1.max(other.1))))
    };
    Some(first.iter().filter_map(in_both).collect())
}

fn forget(known: &mut Known, chosen: impl Fn(&str) -> bool) {
    known.iter_mut().for_each(|known| known.retain(|(name, _)| !chosen(name)));
}

/// Whether this very node may change a global variable.
fn may_write(part: &Expression) -> bool {
    let Expression::Call(name, _) = part else { return false };
    name != "AT"
        && signs::operator_of(name).or(operations::operator_of(name)).is_none()
        && KNOWN_CALLS.iter().all(|known| known.0 != name)
}

impl Prover<'_> {
    fn is_variable(&self, name: &str) -> bool {
        self.locals.contains(name) || self.globals.contains(name)
    }

    fn learn(&self, known: &mut Known, name: &str, range: Range) {
        forget(known, |other| other == name);
        let is_taken = self
            .taken
            .contains(&(self.locals.contains(name).then_some(self.function), name.to_owned()));
        if let Some(known) =
            known.as_mut().filter(|_| range != self.whole && self.is_variable(name) && !is_taken)
        {
            known.drain(..known.len().saturating_sub(MAX_KNOWN - 1));
            known.push((name.to_owned(), range));
        }
    }

    fn block(&self, block: &mut [Statement], known: &mut Known) {
        block.iter_mut().for_each(|statement| self.statement(statement, known));
    }

    fn statement(&self, statement: &mut Statement, known: &mut Known) {
        if matches!(statement.kind, StatementKind::Loop(..) | StatementKind::Switch(..)) {
            self.forget_changed(std::slice::from_ref(statement), known);
        } else if statement.kind.expressions().any(|one| one.any(&may_write)) {
            forget(known, |name| self.globals.contains(name));
        }
        match &mut statement.kind {
            StatementKind::Label(_) => *known = Some(Vec::new()),
            StatementKind::If { test, then, otherwise } => {
                self.expression(test, known);
                let mut other = known.clone();
                self.assume(test, true, known);
                self.assume(test, false, &mut other);
                self.block(then, known);
                self.block(otherwise, &mut other);
                *known = either(known.take(), other);
            }
            StatementKind::Loop(LoopHead::While(test), body) => {
                self.expression(test, known);
                let mut inside = known.clone();
                self.assume(test, true, &mut inside);
                self.block(body, &mut inside);
            }
            // The call is there only because it may fail. As an operator, it would draw a warning.
            StatementKind::Evaluate(call) => {
                call.operands_mut().for_each(|operand| _ = self.expression(operand, known))
            }
            kind => {
                let range = kind.expressions_mut().map(|one| self.expression(one, known)).last();
                kind.blocks_mut()
                    .into_iter()
                    .for_each(|block| self.block(block, &mut known.clone()));
                match (&*kind, kind.definition().zip(range)) {
                    (_, Some(((name, _), range))) => self.learn(known, name, range),
                    (StatementKind::Assign(Expression::Name(name), ..), _) => {
                        self.learn(known, name, self.whole)
                    }
                    (
                        StatementKind::Break | StatementKind::Goto(_) | StatementKind::Return(_),
                        _,
                    ) => *known = None,
                    _ => {}
                }
            }
        }
    }

    /// Keeps what holds at every point of a loop or a `switch`.
    fn forget_changed(&self, block: &[Statement], known: &mut Known) {
        let (mut changed, mut writes) = (HashSet::new(), false);
        each_statement(block, &mut |kind| match kind {
            StatementKind::Assign(place, ..) => changed.extend(place.as_name()),
            // A jump may enter here.
            StatementKind::Label(_) => *known = Some(Vec::new()),
            _ => {}
        });
        each_expression(block, &mut |part| writes |= may_write(part));
        forget(known, |name| changed.contains(name) || writes && self.globals.contains(name));
    }

    fn assume(&self, test: &Expression, holds: bool, known: &mut Known) {
        if test.any(&may_write) {
            forget(known, |name| self.globals.contains(name));
        }
        match (test, holds) {
            (Expression::Prefix("!", inner), _) => self.assume(inner, !holds, known),
            (Expression::Infix(left, "&&", right), true)
            | (Expression::Infix(left, "||", right), false) => {
                self.assume(left, holds, known);
                self.assume(right, holds, known);
            }
            (Expression::Infix(left, operator @ ("<" | "<=" | ">" | ">="), right), _) => {
                let (low, high) =
                    if operator.starts_with('<') == holds { (left, right) } else { (right, left) };
                let gap = i128::from(operator.ends_with('=') != holds);
                let [lower, higher] =
                    [low, high].map(|side| self.expression(&mut (**side).clone(), known));
                let is_stable = |name: &&str| self.locals.contains(*name) || !test.any(&may_write);
                low.as_name().filter(is_stable).into_iter().for_each(|name| {
                    self.learn(known, name, (lower.0, lower.1.min(higher.1 - gap)))
                });
                high.as_name().filter(is_stable).into_iter().for_each(|name| {
                    self.learn(known, name, (higher.0.max(lower.0 + gap), higher.1))
                });
            }
            _ => {}
        }
    }

    /// Whether C computes it at the full width.
    fn is_wide(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Name(name) if self.is_variable(name) => true,
            Expression::Call(name, _) => name == "bfc_length",
            Expression::Infix(left, "+" | "-" | "*" | "/" | "%" | "&", right) => {
                self.is_wide(left) || self.is_wide(right)
            }
            other => other.as_integer().is_some_and(|value| i32::try_from(value).is_err()),
        }
    }

    /// Rewrites an expression, and gives its range. That of anything but an integer means nothing.
    fn expression(&self, expression: &mut Expression, known: &Known) -> Range {
        if let Some(value) = expression.as_integer().map(i128::from) {
            return (value, value);
        }
        operations::normalise(expression);
        let ranges = Vec::from_iter(
            expression.operands_mut().map(|operand| self.expression(operand, known)),
        );
        let range = match (&mut *expression, &ranges[..]) {
            (Expression::Name(name), _) => {
                known.iter().flatten().find(|known| known.0 == *name).map(|known| known.1)
            }
            (Expression::Infix(left, operator, right), &[a, b])
                if self.is_wide(left) || self.is_wide(right) || a.0 == a.1 && b.0 == b.1 =>
            {
                combine(operator, a, b)
            }
            (Expression::Call(name, operands), &[a, b, ..])
                if operations::operator_of(name).is_some() =>
            {
                let is_wide = operands.iter().take(2).any(|operand| self.is_wide(operand));
                operations::simplify(expression, [a, b], if is_wide { self.whole } else { INT })
            }
            (Expression::Call(name, _), _) => {
                KNOWN_CALLS.iter().find(|known| known.0 == name).map(|known| known.1)
            }
            _ => None,
        };
        variable_first(expression, &ranges);
        range.filter(|&range| fits(range, self.whole)).unwrap_or(self.whole)
    }
}

/// `0 >= n` is `n <= 0`, and that is `n == 0` if `n` is never negative.
fn variable_first(expression: &mut Expression, ranges: &[Range]) {
    const MIRRORED: [(&str, &str); 6] =
        [("<", ">"), (">", "<"), ("<=", ">="), (">=", "<="), ("==", "=="), ("!=", "!=")];
    let (Expression::Infix(left, operator, right), &[mut range, other]) = (expression, ranges)
    else {
        return;
    };
    let Some((_, mirrored)) = MIRRORED.into_iter().find(|pair| pair.0 == *operator) else { return };
    if left.as_integer().is_some() {
        std::mem::swap(left, right);
        (*operator, range) = (mirrored, other);
    }
    if *operator == "<=" && right.as_integer() == Some(0) && range.0 >= 0 {
        *operator = "==";
    }
}
