//! Counts, for each variable and result, what speaks for and against its being unsigned.

use std::collections::HashMap;

use super::{Signs, operator_of};
use crate::c::polish::survey::{Key, declarations, is_integer, taken_addresses};
use crate::c::visit::{each_expression, each_statement};
use crate::c::{Declaration, Expression, Function, Linkage, LoopHead, StatementKind, Unit};

/// The vote of an operation that must wrap.
const SPARED_CAST: i64 = 3;

/// The vote of a comparison or a division. Through a cast, gcc forgets what a test has told it.
const VETO: i64 = -(1 << 24);

/// What may become unsigned.
pub fn candidates(unit: &Unit) -> HashMap<Key, i64> {
    let mut keys = Vec::new();
    for declaration in &unit.declarations {
        if let Declaration::Object(Linkage::Static, variable, _) = declaration {
            keys.extend(is_integer(&variable.ty).then(|| (None, variable.name.clone())));
        }
    }
    for (number, function) in
        unit.functions.iter().enumerate().filter(|(_, one)| {
            one.signature.linkage == Linkage::Static || one.signature.name == "main"
        })
    {
        let variables =
            declarations(function).into_iter().filter(|variable| is_integer(&variable.ty));
        keys.extend(variables.map(|variable| (Some(number), variable.name.clone())));
        keys.extend(
            is_integer(&function.signature.returns)
                .then(|| (None, function.signature.name.clone())),
        );
    }
    let taken = taken_addresses(unit);
    keys.into_iter().filter(|key| !taken.contains(key)).map(|key| (key, 0)).collect()
}

impl Signs {
    fn add_vote(&mut self, expression: &Expression, vote: i64) {
        self.key(expression)
            .into_iter()
            .for_each(|key| *self.votes.entry(key).or_default() += vote);
    }

    pub fn vote(&mut self, unit: &Unit) {
        self.each_part(unit, |signs, part| match part {
            Expression::Call(name, operands) if operator_of(name).is_some() => {
                let has_own_sign = |operand: &Expression| matches!(operand, Expression::Call(name, _) if operator_of(name).is_some());
                if !operands.iter().any(has_own_sign) {
                    operands.iter().for_each(|operand| signs.add_vote(operand, SPARED_CAST));
                }
            }
            Expression::Infix(_, "<" | "<=" | ">" | ">=" | "/" | "%", _) => {
                part.operands().for_each(|operand| signs.add_vote(operand, VETO));
            }
            Expression::Cast(..) => part.operands().for_each(|operand| signs.add_vote(operand, -2)),
            _ => {}
        });
        self.vote_for_speed(unit);
        // What is indifferent goes with what it is compared to.
        self.each_part(unit, |signs, part| {
            if let Expression::Infix(left, "==" | "!=", right) = part {
                for (one, other) in [(left, right), (right, left)] {
                    signs.add_vote(one, signs.is_unsigned(other).into());
                }
            }
        });
    }

    /// gcc makes slower code if a parameter changes its sign as it is passed on to a comparison,
    /// or if the counter of a `do` is unsigned only for its step.
    fn vote_for_speed(&mut self, unit: &Unit) {
        let functions = unit.functions.iter().enumerate();
        let numbers = HashMap::<_, _>::from_iter(
            functions.clone().map(|(number, one)| (&one.signature.name, number)),
        );
        for (number, Function { signature, body, .. }) in functions {
            self.function = number;
            each_expression(body, &mut |part| {
                let Expression::Call(name, arguments) = part else { return };
                let Some(&callee) = numbers.get(name) else { return };
                for (argument, taker) in
                    arguments.iter().zip(&unit.functions[callee].signature.parameters)
                {
                    let is_parameter = signature
                        .parameters
                        .iter()
                        .any(|one| argument.as_name() == Some(&one.name));
                    let vote = self.votes.get(&(Some(callee), taker.name.clone()));
                    if is_parameter && vote.is_some_and(|&vote| vote < VETO / 2) {
                        self.add_vote(argument, -SPARED_CAST);
                    }
                }
            });
            each_statement(body, &mut |kind| {
                if let StatementKind::Loop(
                    LoopHead::DoWhile(Expression::Infix(counter, "!=", limit)),
                    _,
                ) = kind
                    && !limit.is_number()
                {
                    self.add_vote(counter, -SPARED_CAST);
                }
            });
        }
    }

    fn each_part(&mut self, unit: &Unit, visit: fn(&mut Signs, &Expression)) {
        for (number, function) in unit.functions.iter().enumerate() {
            self.function = number;
            each_expression(&function.body, &mut |part| visit(self, part));
        }
    }
}
