//! Does away with the locals that only hold a function's results until it gives them.

use crate::c::visit::{each_block, mentions};
use crate::c::{Expression, Statement, StatementKind};

/// Returns the value of a last declaration, or returns in each arm that would set its variable.
pub fn return_directly(body: &mut Vec<Statement>) {
    let Some((Statement { kind: StatementKind::Return(Some(value)), .. }, before)) =
        body.split_last()
    else {
        return;
    };
    let declares = |one: &Statement| matches!(&one.kind, StatementKind::Declare(variable, _) if value.as_name() == Some(&variable.name));
    let (Some(name), Some(distance)) =
        (value.as_name(), before.iter().rev().take(2).position(declares))
    else {
        return;
    };
    let start = before.len() - 1 - distance;
    let ([Statement { kind: StatementKind::Declare(_, None), .. }, last] | [last]) =
        &before[start..]
    else {
        return;
    };
    let mut ending = vec![last.clone()];
    if return_at_end(&mut ending, name) && !mentions(&ending).contains_key(name) {
        body.truncate(start);
        body.append(&mut ending);
    }
}

/// Says whether every path through the block now ends in a `return`.
fn return_at_end(block: &mut [Statement], name: &str) -> bool {
    let Some(Statement { kind, .. }) = block.last_mut() else { return false };
    if let Some(value) = kind.value_given_to(name) {
        *kind = StatementKind::Return(Some(value.clone()));
    }
    match kind {
        StatementKind::If { .. } | StatementKind::Switch(..) => {
            kind.blocks_mut().into_iter().all(|arm| return_at_end(arm, name))
        }
        other => matches!(other, StatementKind::Return(_)),
    }
}

/// `f(&x); *out = x;` is `f(out);`.
pub fn pass_pointers_on(body: &mut Vec<Statement>) {
    let in_function = mentions(body);
    each_block(body, &mut |block| {
        for statement in std::mem::take(block) {
            if let StatementKind::Assign(Expression::Prefix("*", pointer), "=", value) =
                &statement.kind
                && let Some(name) =
                    value.as_name().filter(|&name| in_function.get(name) == Some(&2))
                && let [before @ .., Statement { kind: StatementKind::Evaluate(call), .. }] =
                    &mut block[..]
                && let Some(index) = bare_declaration(before, name)
                && let address = value.clone().prefix("&")
                && let Some(operand) = { call.operands_mut().find(|operand| **operand == address) }
            {
                *operand = (**pointer).clone();
                block.remove(index);
            } else {
                block.push(statement);
            }
        }
    });
}

/// Where a variable is among the declarations without a value that end a block.
fn bare_declaration(block: &[Statement], name: &str) -> Option<usize> {
    let mut declared = block.iter().rev().map_while(|one| match &one.kind {
        StatementKind::Declare(variable, None) => Some(&variable.name),
        _ => None,
    });
    declared.position(|one| one == name).map(|distance| block.len() - 1 - distance)
}
