//! Tells the runtime where each call stands, so that an error can list the calls that led to it.

use super::recursion::marker;
use crate::source::Span;
use crate::stack::flow::{Body, Expr, Flow, Function, Origin, memory};
use crate::stack::ir::Effects;

/// For each function, whether it was cut out of a longer one.
pub fn parts(flow: &Flow) -> Vec<bool> {
    let is_part = |one: &Function| matches!(one.origin, Origin::Lambda(id) if flow.program.lambda(id).is_part);
    flow.functions.iter().map(is_part).collect()
}

pub fn record(function: &mut Function, parts: &[bool]) {
    // A part is no call to the user, and glue is half of one.
    let is_call = |expr: &Expr| match expr {
        Expr::Call { function, .. } => !parts[function.0 as usize],
        _ => expr.own_effects().contains(Effects::CALLS),
    };
    if !function.origin.is_glue() {
        record_in(&mut function.body, &is_call);
    }
}

fn record_in(body: &mut Body, is_call: &impl Fn(&Expr) -> bool) {
    for mut stmt in std::mem::take(body) {
        stmt.bodies_mut().for_each(|inner| record_in(inner, is_call));
        let span = stmt.span;
        if span != Span::NONE && stmt.exprs().iter().any(is_call) {
            body.extend([marker(&memory::BEGIN_CALL, span), stmt, marker(&memory::END_CALL, span)]);
        } else {
            body.push(stmt);
        }
    }
}
