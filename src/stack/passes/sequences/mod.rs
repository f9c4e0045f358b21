//! Spares sequences that need not be built, and parts that need not be copied.

mod counters;
mod families;
mod footprint;
mod fusion;
mod lending;
mod makers;
mod pins;
mod splices;
mod tuples;

use super::usage::Usage;
use super::{dead_code, forward};
use crate::stack::flow::{Body, Expr, Function, StmtKind, walk_mut};
use crate::stack::ir::{Dialect, Kinds, Role};
use families::Families;
use makers::Makers;
pub use pins::pin;

/// Does away with the arrays that a function both makes and uses up.
pub fn leave_unbuilt(function: &mut Function, usage: &Usage, dialect: &Dialect, counted: Kinds) {
    // Each change may free the way for another: a pair may have been held by a dropped array.
    loop {
        let families = Families::of(function);
        let changed = counters::count(function, &families, dialect)
            || tuples::scatter(function, &families, dialect)
            || fusion::fuse(function, &families, usage);
        if !changed {
            return;
        }
        dead_code::sweep(function, usage, counted);
        forward::forward_copies(function, usage);
    }
}

/// Moves the making of parts, elements and short arrays into the one statement that uses them.
pub fn spare_copies(function: &mut Function, usage: &Usage) {
    fn visit(makers: &Makers, function: &mut Function, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            stmt.bodies_mut().for_each(|inner| visit(makers, function, inner));
            splices::splice(makers, function, body, &mut stmt);
            if let StmtKind::Assign { value, .. } = &mut stmt.kind {
                lending::append_in_place(makers, body, value);
                lending::lend(makers, body, value, &mut false);
            }
            body.push(stmt);
        }
    }
    let mut has_sequences = false;
    function.for_each_expr(|expr| has_sequences |= !matches!(expr.role(), Role::None));
    if has_sequences {
        let makers = Makers { usage, mentions: function.mentions() };
        let mut body = std::mem::take(&mut function.body);
        visit(&makers, function, &mut body);
        function.body = body;
    }
}

/// Takes the branch out of a filter of integers, which no processor could foresee.
pub fn collect_without_branches(function: &mut Function) {
    walk_mut(&mut function.body, &mut |stmt| {
        let StmtKind::If { test, then, otherwise } = &stmt.kind else { return };
        let ([only], []) = (&then[..], &otherwise[..]) else { return };
        let Some((array, collection @ &Expr::Apply { kinds, span, .. })) = only.definition() else {
            return;
        };
        let (Role::Collects { on_condition: Some(primitive) }, [old, element]) =
            (collection.role(), collection.operands())
        else {
            return;
        };
        // The element is now evaluated before it is known to be needed, and in any order with the test.
        let is_at_hand =
            element.operands().is_empty() || matches!(element.role(), Role::Visits { .. });
        if old.local() == Some(array) && is_at_hand && element.is_removable() && test.is_removable()
        {
            let arguments = vec![old.clone(), element.clone(), test.clone()];
            stmt.kind = StmtKind::assign(
                only.targets()[0],
                Expr::Apply { primitive, arguments, kinds, span },
            );
        }
    });
}
