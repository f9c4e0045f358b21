//! Flattens conditions: `else if`, `&&`, and a `return` in each arm.

use crate::c::visit::{each_block, mentions};
use crate::c::{Expression, Statement, StatementKind};

/// How many parts a test may have once two are joined.
const MAX_TEST_PARTS: usize = 24;

pub fn flatten(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        for Statement { kind, .. } in block {
            let StatementKind::If { test, then, otherwise } = kind else { continue };
            quote_inside(otherwise);
            if let (
                [
                    Statement {
                        kind: StatementKind::If { test: inner, then: both, otherwise: neither },
                        ..
                    },
                ],
                [],
            ) = (&mut then[..], &otherwise[..])
                && neither.is_empty()
                && parts(test) + parts(inner) <= MAX_TEST_PARTS
            {
                test.rewrite(|outer| outer.infix("&&", inner.clone()));
                *then = std::mem::take(both);
            }
        }
    });
}

fn parts(test: &Expression) -> usize {
    1 + test.operands().map(parts).sum::<usize>()
}

/// A quoted line between `else` and `if` would cost a level for each link of a chain.
fn quote_inside(otherwise: &mut Vec<Statement>) {
    if let [
        comment @ Statement { kind: StatementKind::Comment(_), .. },
        Statement { kind: StatementKind::If { then, .. }, .. },
    ] = &mut otherwise[..]
    {
        then.insert(0, comment.clone());
        otherwise.remove(0);
    }
}

/// Does away with a variable that the last statement's arms set only for it to be returned.
pub fn return_in_arms(body: &mut Vec<Statement>) {
    let [.., declaration, choice, last] = &body[..] else { return };
    let (StatementKind::Declare(variable, None), StatementKind::Return(Some(value))) =
        (&declaration.kind, &last.kind)
    else {
        return;
    };
    let (name, mut arms) = (&variable.name, vec![choice.clone()]);
    if value.as_name() == Some(name)
        && return_at_end(&mut arms, name)
        && !mentions(&arms).contains_key(name)
    {
        body.truncate(body.len() - 3);
        body.append(&mut arms);
    }
}

/// Says whether every path through the block now ends in a `return`.
fn return_at_end(block: &mut [Statement], name: &str) -> bool {
    let Some(Statement { kind, .. }) = block.last_mut() else { return false };
    match kind {
        StatementKind::Assign(place, "=", value) if place.as_name() == Some(name) => {
            *kind = StatementKind::Return(Some(value.clone()));
            true
        }
        StatementKind::If { .. } | StatementKind::Switch(..) => {
            kind.blocks_mut().into_iter().all(|arm| return_at_end(arm, name))
        }
        other => matches!(other, StatementKind::Return(_)),
    }
}
