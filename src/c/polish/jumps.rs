//! Drops the `goto`s that go nowhere, and says `if` for those that skip and `break` for those that leave a loop.

use std::collections::HashSet;

use crate::c::visit::{each_block, each_statement, has_label};
use crate::c::{Expression, Statement, StatementKind, opposite};

/// How many statements may be moved into an arm, which also bounds how deeply the arms nest.
const MAX_SKIPPED: usize = 24;

pub fn straighten(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        let mut kept: Vec<Statement> = Vec::with_capacity(block.len());
        for statement in block.drain(..) {
            let follows_goto =
                matches!(kept.last(), Some(Statement { kind: StatementKind::Goto(_), .. }));
            match &statement.kind {
                // Dropping other dead code could leave a variable unused.
                StatementKind::Return(value)
                    if follows_goto && value.iter().all(|value| value.as_integer().is_some()) =>
                {
                    continue;
                }
                StatementKind::Label(label) => {
                    arrive(&mut kept, label);
                    while skip_by_condition(&mut kept, label) {}
                }
                _ => {}
            }
            kept.push(statement);
        }
        *block = kept;
    });
    let mut targets = HashSet::new();
    each_statement(body, &mut |kind| {
        if let StatementKind::Goto(label) = kind {
            targets.insert(label.clone());
        }
    });
    each_block(body, &mut |block| {
        block.retain(
            |one| !matches!(&one.kind, StatementKind::Label(label) if !targets.contains(label)),
        )
    });
}

/// Simplifies the jumps to a label that directly follows a block.
fn arrive(block: &mut Vec<Statement>, label: &str) {
    let last = block
        .iter()
        .rposition(|one| !matches!(one.kind, StatementKind::Label(_) | StatementKind::Comment(_)));
    let Some(last) = last else { return };
    match &mut block[last].kind {
        StatementKind::Goto(target) if target == label => _ = block.remove(last),
        StatementKind::If { then, otherwise, .. } => {
            // An arm that is only the jump keeps it, so that the test stays in use.
            [then, otherwise]
                .into_iter()
                .filter(|arm| arm.len() > 1)
                .for_each(|arm| arrive(arm, label));
        }
        StatementKind::Loop(_, body) => leave(body, label),
        _ => {}
    }
}

/// Makes an `else` of the end of a block, if an `if` jumps over it to the label that follows.
fn skip_by_condition(block: &mut Vec<Statement>, label: &str) -> bool {
    let jumps = |one: &Statement| match &one.kind {
        StatementKind::If { then, otherwise, .. } => {
            otherwise.is_empty()
                && matches!(then.last().map(|last| &last.kind), Some(StatementKind::Goto(target)) if target == label)
        }
        _ => false,
    };
    let Some(count @ 1..) = block.iter().rev().take(MAX_SKIPPED).position(jumps) else {
        return false;
    };
    let (start, mut size) = (block.len() - count, 0);
    each_statement(&block[start..], &mut |_| size += 1);
    if size > MAX_SKIPPED || has_label(&block[start..]) {
        return false;
    }
    let skipped = block.split_off(start);
    if let Some(Statement { kind: StatementKind::If { test, then, otherwise }, .. }) =
        block.last_mut()
    {
        then.pop();
        if then.is_empty() {
            test.rewrite(negation);
        }
        *(if then.is_empty() { then } else { otherwise }) = skipped;
    }
    true
}

fn negation(test: Expression) -> Expression {
    match test {
        Expression::Prefix("!", inner) => *inner,
        // With floats, not being less is not the same as being greater or equal.
        Expression::Infix(left, operator, right) => match opposite(operator) {
            Some(opposite) if matches!(operator, "==" | "!=") || right.as_integer().is_some() => {
                Expression::Infix(left, opposite, right)
            }
            _ => Expression::Infix(left, operator, right).prefix("!"),
        },
        other => other.prefix("!"),
    }
}

fn leave(block: &mut [Statement], label: &str) {
    for Statement { kind, .. } in block {
        match kind {
            StatementKind::Goto(target) if target == label => *kind = StatementKind::Break,
            StatementKind::If { then, otherwise, .. } => {
                [then, otherwise].into_iter().for_each(|arm| leave(arm, label))
            }
            _ => {}
        }
    }
}
