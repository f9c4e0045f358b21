//! The short forms of declarations and assignments.

use std::collections::HashSet;

use super::survey::{declarations, read_variables};
use crate::c::visit::{each_block, each_expression, each_statement, mentions};
use crate::c::{Expression, Function, Statement, StatementKind};

/// How far apart two stores may lie for the second to replace the first.
const MAX_DISTANCE: usize = 24;

/// Drops a local that is only ever set to constants.
pub fn drop_unread(body: &mut Vec<Statement>) {
    let (mut unread, mut left) = (HashSet::new(), mentions(body));
    each_statement(body, &mut |kind| {
        let Some(name) = idle_local(kind) else { return };
        match kind {
            StatementKind::Declare(..) => _ = unread.insert(name.to_owned()),
            _ => left.get_mut(name).into_iter().for_each(|count| *count -= 1),
        }
    });
    unread.retain(|name| left.get(name) == Some(&0));
    each_block(body, &mut |block| {
        block.retain(|one| idle_local(&one.kind).is_none_or(|name| !unread.contains(name)))
    });
}

/// The variable that a statement sets to a constant, or says to be unused.
fn idle_local(kind: &StatementKind) -> Option<&str> {
    match kind {
        StatementKind::Evaluate(Expression::Cast(_, unused)) => unused.as_name(),
        _ => kind
            .definition()
            .filter(|(_, value)| value.as_integer().is_some())
            .map(|(name, _)| name),
    }
}

/// Declares a local where it first gets a value that matters, and drops a store that nothing reads.
pub fn initialise(function: &mut Function) {
    let mut locals = HashSet::<String>::from_iter(
        declarations(function).into_iter().map(|local| local.name.clone()),
    );
    each_expression(&function.body, &mut |part| {
        if let Expression::Prefix("&", place) = part {
            place.as_name().into_iter().for_each(|name| _ = locals.remove(name));
        }
    });
    each_block(&mut function.body, &mut |block| {
        for mut statement in std::mem::take(block) {
            if let StatementKind::Assign(place @ Expression::Name(name), "=", value) =
                &statement.kind
                && !value.any(&|part| part == place)
                && let Some(index) = unread_store(block, name)
                // Nothing can point to a local that has only just been declared.
                && (locals.contains(name) || matches!(block[index].kind, StatementKind::Declare(..)))
            {
                let unread = block.remove(index);
                if let StatementKind::Declare(variable, _) = unread.kind {
                    statement.kind = StatementKind::Declare(variable, Some(value.clone()));
                }
            }
            block.push(statement);
        }
    });
}

/// The last statement that names a local, if it does no more than to give it a constant or a cell.
fn unread_store(block: &[Statement], name: &str) -> Option<usize> {
    let is_plain =
        |value: &Expression| value.as_integer().is_some() || matches!(value, Expression::Index(..));
    for (index, Statement { kind, .. }) in block.iter().enumerate().rev().take(MAX_DISTANCE) {
        match kind {
            StatementKind::Declare(variable, value) if variable.name == name => {
                return value.iter().all(is_plain).then_some(index);
            }
            StatementKind::Assign(place, "=", value) if place.as_name() == Some(name) => {
                return is_plain(value).then_some(index);
            }
            _ if kind.expressions().any(|one| one.names(name)) => {
                return None;
            }
            StatementKind::Declare(..)
            | StatementKind::Assign(..)
            | StatementKind::Evaluate(_)
            | StatementKind::Comment(_) => {}
            _ => return None,
        }
    }
    None
}

/// `x = x + y` is `x += y`, and a byte that is printed is a character.
pub fn shorten(function: &mut Function) {
    let read = read_variables(&function.body);
    let locals = declarations(function).into_iter().map(|local| local.name.clone());
    let unread = HashSet::<String>::from_iter(locals.filter(|name| !read.contains(name.as_str())));
    each_block(&mut function.body, &mut |block| {
        for Statement { kind, .. } in block {
            match kind {
                StatementKind::Evaluate(Expression::Call(name, bytes))
                    if PRINTERS.contains(&name.as_str()) =>
                {
                    bytes.iter_mut().for_each(as_character);
                }
                // Compilers warn of an assignment to itself.
                StatementKind::Assign(place, "=", value) if place == value => {
                    *kind = StatementKind::unused(place)
                }
                _ => {}
            }
            let StatementKind::Assign(place, assignment @ "=", value) = kind else { continue };
            let Expression::Infix(left, operator, right) = value else { continue };
            let Some(compound) =
                COMPOUNDS.into_iter().find(|compound| compound.strip_suffix('=') == Some(operator))
            else {
                continue;
            };
            // In the short form, compilers would call it unused, or assigned to itself.
            if place.as_name().is_some_and(|name| unread.contains(name))
                || left == right && matches!(*operator, "&" | "|")
            {
                continue;
            }
            let commutes = matches!(*operator, "+" | "*" | "&" | "|" | "^");
            let other = if **left == *place {
                right
            } else if commutes && **right == *place {
                left
            } else {
                continue;
            };
            (*assignment, *value) = (compound, (**other).clone());
        }
    });
}

const COMPOUNDS: [&str; 10] = ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

/// The functions that take the code of a character.
const PRINTERS: [&str; 3] = ["bfc_put_byte", "bfc_tape_put_byte", "bfc_forth_emit"];

fn as_character(byte: &mut Expression) {
    if let Some(code) = byte.as_integer().and_then(|code| u32::try_from(code).ok()) {
        *byte = Expression::character(code);
    }
}
