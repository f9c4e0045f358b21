//! Lets a function that only gives flags give a `bool`, and joins flags with `&&` and `||`.

use std::collections::HashSet;

use super::survey::{is_integer, setting};
use crate::c::names::is_local;
use crate::c::visit::{each_block, each_statement};
use crate::c::{Expression, Function, Linkage, StatementKind, Type, Unit};

/// The runtime's function from a `bool` to the language's true or false.
const AS_NUMBER: &str = "bfc_flag";

pub fn use_bool(unit: &mut Unit) {
    let Some(true_value) = setting(unit, "BFC_TRUE") else { return };
    let mut flags = Flags { true_value, predicates: HashSet::new() };
    // Callees come first, where recursion allows.
    for function in &unit.functions {
        if flags.is_predicate(function) {
            flags.predicates.insert(function.signature.name.clone());
        }
    }
    for Function { signature, body, .. } in &mut unit.functions {
        let is_predicate = flags.predicates.contains(&signature.name);
        if is_predicate {
            signature.returns = Type::named("bool");
        }
        each_block(body, &mut |block| {
            block.iter_mut().for_each(|one| flags.statement(&mut one.kind, is_predicate))
        });
    }
}

struct Flags {
    true_value: i64,
    predicates: HashSet<String>,
}

impl Flags {
    fn is_predicate(&self, function: &Function) -> bool {
        let mut results = Vec::new();
        each_statement(&function.body, &mut |kind| {
            if let StatementKind::Return(Some(value)) = kind {
                results.push(value);
            }
        });
        let varies = |first: &&Expression| results.iter().any(|one| one != first);
        function.signature.linkage == Linkage::Static
            && is_integer(&function.signature.returns)
            && results.iter().all(|result| self.is_flag(result))
            && results.first().is_some_and(|first| first.has_call() || varies(first))
    }

    fn is_flag(&self, value: &Expression) -> bool {
        match value {
            Expression::Call(name, _) => name == AS_NUMBER || self.predicates.contains(name),
            Expression::Infix(left, "&" | "|", right) => self.is_flag(left) && self.is_flag(right),
            _ => [Some(0), Some(self.true_value)].contains(&value.as_integer()),
        }
    }

    fn statement(&self, kind: &mut StatementKind, in_predicate: bool) {
        kind.expressions_mut().for_each(|one| one.walk_mut(&mut |part| self.rewrite(part)));
        match kind {
            StatementKind::Evaluate(value) => {
                truth_of(value).cloned().into_iter().for_each(|call| *value = call)
            }
            StatementKind::Return(Some(value)) if in_predicate => {
                *value = match (truth_of(value), value.as_integer()) {
                    (Some(truth), _) => truth.clone(),
                    (_, Some(number)) => Expression::name(number != 0),
                    _ => value.clone().infix("!=", Expression::integer(0)),
                }
            }
            _ => {}
        }
    }

    /// Its operands have been rewritten.
    fn rewrite(&self, value: &mut Expression) {
        let simpler = match &*value {
            Expression::Call(name, _) if self.predicates.contains(name) => {
                Some(as_number(value.clone()))
            }
            Expression::Infix(left, operator @ ("==" | "!="), right)
                if right.as_integer() == Some(0) =>
            {
                truth_of(left)
                    .cloned()
                    .map(|truth| if *operator == "==" { truth.prefix("!") } else { truth })
            }
            Expression::Infix(left, operator @ ("&" | "|"), right) => {
                let operator = if *operator == "&" { "&&" } else { "||" };
                truth_of(left)
                    .zip(truth_of(right))
                    .and_then(|sides| join(sides, operator))
                    .map(as_number)
            }
            _ => None,
        };
        simpler.into_iter().for_each(|simpler| *value = simpler);
    }
}

fn as_number(truth: Expression) -> Expression {
    Expression::call(AS_NUMBER, [truth])
}

fn truth_of(flag: &Expression) -> Option<&Expression> {
    match flag {
        Expression::Call(name, operands) if name == AS_NUMBER => operands.first(),
        _ => None,
    }
}

/// A side that calls something must still be evaluated, so it has to come first.
fn join((left, right): (&Expression, &Expression), operator: &'static str) -> Option<Expression> {
    let (first, second) = match right.has_call() {
        false => (left, right),
        true if left.as_name().is_some_and(is_local) => (right, left),
        true => return None,
    };
    Some(first.clone().infix(operator, second.clone()))
}
