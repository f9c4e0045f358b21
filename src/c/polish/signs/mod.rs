//! Writes the rest of the wrapping arithmetic as C's own, on unsigned integers.
//!
//! A variable becomes unsigned if that spares casts and nothing asks for its order. The bits are the
//! same either way, so only comparisons, divisions and conversions need a result's sign back.

mod votes;

use std::collections::HashMap;

use super::survey::{Key, SIGNED, integer_bits};
use crate::c::visit::each_block;
use crate::c::{Declaration, Expression, Function, StatementKind, Type, Unit, Variable, opposite};

const UNSIGNED: Type = Type::named("bfc_unsigned");

/// The functions of the runtime that are operators on unsigned integers.
const OPERATORS: &[(&str, &str)] = &[
    ("bfc_add", "+"),
    ("bfc_sub", "-"),
    ("bfc_mul", "*"),
    ("bfc_forth_lshift", "<<"),
    ("bfc_forth_rshift", ">>"),
    ("bfc_forth_below", "<"),
    ("bfc_forth_above", ">"),
    ("bfc_forth_not_below", ">="),
    ("bfc_forth_not_above", "<="),
];

pub fn operator_of(function: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|row| row.0 == function).map(|row| row.1)
}

pub fn choose(unit: &mut Unit) {
    let mut signs =
        Signs { votes: votes::candidates(unit), function: 0, is_narrow: integer_bits(unit) < 64 };
    signs.vote(unit);
    for declaration in &mut unit.declarations {
        if let Declaration::Object(_, variable, _) = declaration {
            signs.retype(&mut variable.ty, &(None, variable.name.clone()));
        }
    }
    for (number, Function { signature, body, .. }) in unit.functions.iter_mut().enumerate() {
        signs.function = number;
        signs.retype(&mut signature.returns, &(None, signature.name.clone()));
        let retype = |variable: &mut Variable| {
            signs.retype(&mut variable.ty, &(Some(number), variable.name.clone()))
        };
        signature.parameters.iter_mut().for_each(retype);
        each_block(body, &mut |block| {
            for statement in block {
                statement
                    .kind
                    .expressions_mut()
                    .for_each(|one| one.walk_mut(&mut |part| signs.rewrite(part)));
                match &mut statement.kind {
                    StatementKind::Declare(variable, _) => retype(variable),
                    StatementKind::Switch(subject, _) => signs.make_signed(subject),
                    _ => {}
                }
            }
        });
    }
}

fn is_natural(expression: &Expression) -> bool {
    expression.as_integer() >= Some(0)
}

fn is_decimal(expression: &Expression) -> bool {
    matches!(expression, Expression::Literal(text) if text.bytes().all(|byte| byte.is_ascii_digit()))
}

struct Signs {
    /// How many casts being unsigned would spare.
    votes: HashMap<Key, i64>,
    function: usize,
    /// Whether the runtime's wider integers would take an unsigned one for another number.
    is_narrow: bool,
}

impl Signs {
    fn key(&self, expression: &Expression) -> Option<Key> {
        let (Expression::Name(name) | Expression::Call(name, _)) = expression else { return None };
        [Some(self.function), None]
            .into_iter()
            .map(|scope| (scope, name.clone()))
            .find(|key| self.votes.contains_key(key))
    }

    fn retype(&self, ty: &mut Type, key: &Key) {
        if self.votes.get(key) > Some(&0) {
            *ty = UNSIGNED;
        }
    }

    fn is_unsigned(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Cast(ty, _) => *ty == UNSIGNED,
            Expression::Literal(text) => text.ends_with(self.suffix()),
            Expression::Infix(left, "<<" | ">>", _) | Expression::Prefix("-" | "~", left) => {
                self.is_unsigned(left)
            }
            Expression::Infix(left, "+" | "-" | "*" | "&" | "|" | "^", right) => {
                self.is_unsigned(left) || self.is_unsigned(right)
            }
            _ => self.key(expression).is_some_and(|key| self.votes[&key] > 0),
        }
    }

    /// What makes a number as wide as the language's integers, and unsigned.
    fn suffix(&self) -> &'static str {
        if self.is_narrow { "u" } else { "ull" }
    }

    fn make_signed(&self, expression: &mut Expression) {
        if self.is_unsigned(expression) {
            expression.rewrite(|unsigned| unsigned.cast(SIGNED));
        }
    }

    fn make_unsigned(&self, expression: &mut Expression) {
        if is_decimal(expression) {
            expression.rewrite(|number| Expression::Literal(format!("{number}{}", self.suffix())));
        } else if !self.is_unsigned(expression) {
            expression.rewrite(|signed| signed.cast(UNSIGNED));
        }
    }

    /// Its operands have been rewritten.
    fn rewrite(&self, expression: &mut Expression) {
        let is_plain = |operand: &Expression| self.is_unsigned(operand) || is_natural(operand);
        let needs_signs = match &*expression {
            Expression::Call(name, operands) if operator_of(name).is_some() => {
                return self
                    .operation(operator_of(name).unwrap_or_default(), operands)
                    .into_iter()
                    .for_each(|new| *expression = new);
            }
            Expression::Prefix("!", test) => {
                if let Expression::Infix(left, operator, right) = &**test
                    && let Some(opposite) = opposite(operator).filter(|_| {
                        self.is_unsigned(left)
                            || self.is_unsigned(right)
                            || right.as_integer().is_some()
                    })
                {
                    *expression = Expression::Infix(left.clone(), opposite, right.clone());
                }
                return;
            }
            // A macro may compare its arguments.
            Expression::Call(name, _) => {
                name.starts_with("BFC_") || self.is_narrow && name == "bfc_put_decimal"
            }
            Expression::Infix(_, "==" | "!=", _) => !expression.operands().all(is_plain),
            Expression::Infix(_, "<" | "<=" | ">" | ">=" | "/" | "%", _) => true,
            Expression::Cast(ty, _) => *ty == Type::named("double"),
            _ => false,
        };
        if needs_signs {
            expression.operands_mut().for_each(|operand| self.make_signed(operand));
        }
    }

    fn operation(&self, operator: &'static str, operands: &[Expression]) -> Option<Expression> {
        let [mut left, mut right] = <[Expression; 2]>::try_from(operands.to_vec()).ok()?;
        match operator {
            "+" if left.as_integer() == Some(0) => return Some(right),
            "+" | "-" if right.as_integer() == Some(0) => return Some(left),
            "+" | "-" if matches!(right, Expression::Prefix("-", _)) => {
                let operator = if operator == "+" { "-" } else { "+" };
                return self.operation(operator, &[left, right.operands().next()?.clone()]);
            }
            "-" if left.as_integer() == Some(0) => {
                self.make_unsigned(&mut right);
                return Some(right.prefix("-"));
            }
            "+" | "-" | "*" if self.is_unsigned(&left) || self.is_unsigned(&right) => {}
            "+" | "-" | "*"
                if is_decimal(&right) || left.as_integer().is_some() && !is_decimal(&left) =>
            {
                self.make_unsigned(&mut right)
            }
            "+" | "-" | "*" => self.make_unsigned(&mut left),
            "<<" | ">>" => right
                .as_integer()
                .filter(|count| (0..64).contains(count))
                .map(|_| self.make_unsigned(&mut left))?,
            // Compilers warn of an unsigned comparison whose outcome they know.
            _ if left == right
                || [&left, &right]
                    .iter()
                    .any(|side| side.as_integer().is_some_and(|value| value <= 0)) =>
            {
                return None;
            }
            _ => [&mut left, &mut right]
                .into_iter()
                .filter(|side| !is_natural(side))
                .for_each(|side| self.make_unsigned(side)),
        }
        Some(left.infix(operator, right))
    }
}
