//! Moves the declarations at the top of a function to the assignments that give them their values.

use super::survey::read_variables;
use crate::c::visit::has_label;
use crate::c::{Statement, StatementKind, Variable};

/// How many statements count as the top. Each declaration among them costs a walk of the function.
const MAX_PROLOGUE: usize = 32;

pub fn narrow(body: &mut Vec<Statement>) {
    if has_label(body) {
        return;
    }
    for index in (0..body.len().min(MAX_PROLOGUE)).rev() {
        if let StatementKind::Declare(variable, first) = &body[index].kind
            && first.iter().all(|first| first.as_integer().is_some())
            && is_set_first(&body[index + 1..], &variable.name)
        {
            let variable = variable.clone();
            declare(&mut body[index + 1..], &variable);
            body.remove(index);
        }
    }
}

/// Whether every read of a variable follows an assignment in its own block or one around it, and
/// every such assignment is followed by a read, so that no declaration would be unused.
fn is_set_first(block: &[Statement], name: &str) -> bool {
    for (index, Statement { kind, .. }) in block.iter().enumerate() {
        if let Some(value) = kind.value_given_to(name) {
            return !value.names(name) && read_variables(&block[index + 1..]).contains(name);
        }
        if kind.expressions().any(|one| one.names(name))
            || !kind.blocks().into_iter().all(|inner| is_set_first(inner, name))
        {
            return false;
        }
    }
    true
}

fn declare(block: &mut [Statement], variable: &Variable) {
    for Statement { kind, .. } in block {
        if let Some(value) = kind.value_given_to(&variable.name) {
            *kind = StatementKind::Declare(variable.clone(), Some(value.clone()));
            return;
        }
        kind.blocks_mut().into_iter().for_each(|inner| declare(inner, variable));
    }
}
