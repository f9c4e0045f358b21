//! The ways into a piece of the tree.

use std::collections::HashMap;

use super::{Expression, LoopHead, Statement, StatementKind};

/// Serves both kinds of reference.
macro_rules! operands {
    ($expression:expr) => {{
        use Expression::*;
        let (items, first, last) = match $expression {
            Name(_) | Literal(_) | Constant(..) | String(_) | Text(_) => (None, None, None),
            Call(_, items) | List(items) | Table(items, _) => (Some(items), None, None),
            Infix(left, _, right) => (None, Some(left), Some(right)),
            Prefix(_, only) | Cast(_, only) | Designated(_, only) => (None, Some(only), None),
            Index(only, _) | Member(only, _) | Parenthesised(only) => (None, Some(only), None),
        };
        (items.into_iter().flatten(), first.into_iter().chain(last))
    }};
}

macro_rules! expressions {
    ($kind:expr) => {{
        use {LoopHead::*, StatementKind::*};
        match $kind {
            Evaluate(one) | Return(Some(one)) | Declare(_, Some(one)) | Switch(one, _) => {
                [Some(one), None]
            }
            If { test, .. }
            | Loop(
                While(test)
                | DoWhile(test)
                | Hinted(_, test)
                | Macro(_, test)
                | For { test: Some(test), .. },
                _,
            ) => [Some(test), None],
            Assign(place, _, value) => [Some(place), Some(value)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }};
}

impl Expression {
    pub(super) fn operands(&self) -> impl Iterator<Item = &Expression> {
        let (items, boxed) = operands!(self);
        items.chain(boxed.map(|operand| &**operand))
    }

    pub(super) fn operands_mut(&mut self) -> impl Iterator<Item = &mut Expression> {
        let (items, boxed) = operands!(self);
        items.chain(boxed.map(|operand| &mut **operand))
    }

    /// Visits it and all inside it.
    pub(super) fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expression)) {
        visit(self);
        self.operands().for_each(|operand| operand.walk(visit));
    }

    /// Visits the operands first.
    pub(super) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expression)) {
        self.operands_mut().for_each(|operand| operand.walk_mut(visit));
        visit(self);
    }

    pub(super) fn any(&self, chosen: &impl Fn(&Expression) -> bool) -> bool {
        chosen(self) || self.operands().any(|operand| operand.any(chosen))
    }

    pub(super) fn has_call(&self) -> bool {
        self.any(&|part| matches!(part, Expression::Call(..)))
    }

    pub(super) fn names(&self, variable: &str) -> bool {
        self.any(&|part| part.as_name() == Some(variable))
    }

    pub(super) fn rewrite(&mut self, new: impl FnOnce(Expression) -> Expression) {
        *self = new(std::mem::replace(self, Expression::List(Vec::new())));
    }

    pub(super) fn as_name(&self) -> Option<&str> {
        if let Expression::Name(name) = self { Some(name) } else { None }
    }

    /// Unlike [`Expression::as_integer`], this admits an unsigned number.
    pub(super) fn is_number(&self) -> bool {
        matches!(self, Expression::Literal(_)) || self.as_integer().is_some()
    }

    pub(super) fn as_integer(&self) -> Option<i64> {
        match self {
            Expression::Literal(text) => match text.as_bytes() {
                [b'\'', plain, b'\''] => Some((*plain).into()),
                [b'0', b'x', ..] => i64::from_str_radix(text[2..].trim_end_matches('L'), 16).ok(),
                _ => text.parse().ok(),
            },
            Expression::Constant(_, value) => Some(*value),
            Expression::Prefix("-", magnitude) => magnitude.as_integer()?.checked_neg(),
            _ => None,
        }
    }
}

impl StatementKind {
    /// Its own, not those of its blocks.
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        expressions!(self)
    }

    pub(super) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expression> {
        expressions!(self)
    }

    /// The start and the step of a `for` count as blocks.
    pub(super) fn blocks(&self) -> Vec<&Vec<Statement>> {
        match self {
            StatementKind::If { then, otherwise, .. } => vec![then, otherwise],
            StatementKind::Loop(LoopHead::For { start, step, .. }, body) => vec![start, step, body],
            StatementKind::Loop(_, body) => vec![body],
            StatementKind::Switch(_, cases) => cases.iter().map(|case| &case.body).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn blocks_mut(&mut self) -> Vec<&mut Vec<Statement>> {
        match self {
            StatementKind::If { then, otherwise, .. } => vec![then, otherwise],
            StatementKind::Loop(LoopHead::For { start, step, .. }, body) => vec![start, step, body],
            StatementKind::Loop(_, body) => vec![body],
            StatementKind::Switch(_, cases) => {
                cases.iter_mut().map(|case| &mut case.body).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The variable that it declares with a value or assigns with `=`, and that value.
    pub(super) fn definition(&self) -> Option<(&str, &Expression)> {
        match self {
            StatementKind::Declare(variable, Some(value)) => Some((&variable.name, value)),
            StatementKind::Assign(place, "=", value) => Some((place.as_name()?, value)),
            _ => None,
        }
    }

    pub(super) fn value_given_to(&self, variable: &str) -> Option<&Expression> {
        self.definition().filter(|(defined, _)| *defined == variable).map(|(_, value)| value)
    }
}

/// Visits every statement, outer ones first.
pub fn each_statement<'c>(block: &'c [Statement], visit: &mut impl FnMut(&'c StatementKind)) {
    for Statement { kind, .. } in block {
        visit(kind);
        kind.blocks().into_iter().for_each(|inner| each_statement(inner, visit));
    }
}

/// Visits every expression and subexpression.
pub fn each_expression<'c>(block: &'c [Statement], visit: &mut impl FnMut(&'c Expression)) {
    each_statement(block, &mut |kind| kind.expressions().for_each(|one| one.walk(visit)));
}

/// Visits every block, inner ones first.
pub fn each_block(block: &mut Vec<Statement>, visit: &mut impl FnMut(&mut Vec<Statement>)) {
    for statement in block.iter_mut() {
        statement.kind.blocks_mut().into_iter().for_each(|inner| each_block(inner, visit));
    }
    visit(block);
}

/// Whether a jump may enter it.
pub fn has_label(block: &[Statement]) -> bool {
    let mut found = false;
    each_statement(block, &mut |kind| found |= matches!(kind, StatementKind::Label(_)));
    found
}

/// How often each variable is named.
pub fn mentions(block: &[Statement]) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    each_expression(block, &mut |part| {
        part.as_name().into_iter().for_each(|name| *counts.entry(name.to_owned()).or_default() += 1)
    });
    counts
}
