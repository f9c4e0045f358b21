//! Drops the `goto`s that go nowhere, and says `break` for those that leave a loop.

use std::collections::HashSet;

use crate::c::visit::{each_block, each_statement};
use crate::c::{Statement, StatementKind};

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
                StatementKind::Label(label) => arrive(&mut kept, label),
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
