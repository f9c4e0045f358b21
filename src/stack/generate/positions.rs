//! Finds the functions that take a position, `at`, from their callers.
//!
//! A word of a language's library has no source of the user's. It reports a failure at the place
//! that names it.

use crate::source::Span;
use crate::stack::flow::{Expr, Flow, Origin, StmtKind, walk};
use crate::stack::ir::Effects;

/// For each function, whether it does.
pub fn taken_from_caller(flow: &Flow) -> Vec<bool> {
    let mut takes = vec![false; flow.functions.len()];
    // For each function, those that call it from code without a source.
    let mut relays = vec![Vec::new(); flow.functions.len()];
    let mut found = Vec::new();
    let functions = flow.functions.iter().enumerate();
    for (index, function) in functions.filter(|(_, function)| function.origin != Origin::Main) {
        let mut fails = function.origin == Origin::Dispatcher;
        walk(&function.body, &mut |stmt| {
            fails |= stmt.span == Span::NONE && matches!(stmt.kind, StmtKind::Fail(_));
        });
        function.for_each_expr(|expr| match *expr {
            Expr::Apply { primitive, span: Span::NONE, .. } => {
                fails |= primitive.effects.contains(Effects::FAILS);
            }
            Expr::Call { function, span: Span::NONE, .. } => {
                relays[function.0 as usize].push(index)
            }
            _ => {}
        });
        found.extend(fails.then_some(index));
    }
    while let Some(index) = found.pop() {
        takes[index] = true;
        found.append(&mut relays[index]);
    }
    takes
}
