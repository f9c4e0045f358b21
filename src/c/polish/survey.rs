//! What several of the passes ask about a unit.

use std::collections::HashSet;

use crate::c::visit::{each_expression, each_statement};
use crate::c::{Declaration, Expression, Function, Statement, StatementKind, Type, Unit, Variable};

pub const SIGNED: Type = Type::named("bfc_int");

/// A variable, or the result of a function. One at file scope has no function's number.
pub type Key = (Option<usize>, String);

pub fn setting(unit: &Unit, name: &str) -> Option<i64> {
    unit.settings.iter().find(|setting| setting.0 == name).map(|setting| setting.1)
}

pub fn integer_bits(unit: &Unit) -> i64 {
    setting(unit, "BFC_INT_BITS").unwrap_or(64)
}

pub fn is_integer(ty: &Type) -> bool {
    *ty == SIGNED || *ty == Type::named("int64_t")
}

/// Its parameters and its locals.
pub fn declarations(function: &Function) -> Vec<&Variable> {
    let mut all = Vec::from_iter(&function.signature.parameters);
    each_statement(&function.body, &mut |kind| {
        if let StatementKind::Declare(variable, _) = kind {
            all.push(variable);
        }
    });
    all
}

/// For compilers, it does not count if a variable is read only to be changed.
pub fn read_variables(block: &[Statement]) -> HashSet<&str> {
    let mut read = HashSet::new();
    each_statement(block, &mut |kind| {
        let changed =
            if let StatementKind::Assign(place, ..) = kind { place.as_name() } else { None };
        for expression in kind.expressions() {
            expression.walk(&mut |part| {
                read.extend(part.as_name().filter(|&name| Some(name) != changed))
            });
        }
    });
    read
}

/// The variables whose address is taken. A local has the number of its function.
pub fn taken_addresses(unit: &Unit) -> HashSet<Key> {
    let mut taken = HashSet::new();
    let mut note = |function: Option<usize>, part: &Expression| {
        if let Expression::Prefix("&", place) = part {
            taken.extend(
                place
                    .as_name()
                    .into_iter()
                    .flat_map(|name| [function, None].map(|scope| (scope, name.to_owned()))),
            );
        }
    };
    for (number, function) in unit.functions.iter().enumerate() {
        each_expression(&function.body, &mut |part| note(Some(number), part));
    }
    for declaration in &unit.declarations {
        if let Declaration::Object(_, _, value) = declaration {
            value.walk(&mut |part| note(None, part));
        }
    }
    taken
}
