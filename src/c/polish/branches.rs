//! Flattens conditions: `else if` and `&&`.

use crate::c::visit::each_block;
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
