//! Guards the calls that may recurse, so that running out of C stack is an error and no crash.
//!
//! The check stands just before the first such call of a path, so a base case pays nothing.

use crate::source::Span;
use crate::stack::flow::{Body, Expr, Function, Stmt, StmtKind, memory};
use crate::stack::ir::{Kinds, Primitive};

pub fn guard(function: &mut Function, may_recurse: impl Fn(&Expr) -> bool) {
    guard_body(&mut function.body, false, &|stmt| stmt.exprs().iter().any(&may_recurse));
}

fn guard_body(body: &mut Body, entered_outside: bool, may_recurse: &impl Fn(&Stmt) -> bool) {
    let mut entered = entered_outside;
    let mut call = None;
    for mut stmt in std::mem::take(body) {
        if may_recurse(&stmt) {
            call = Some(stmt.span);
            if !std::mem::replace(&mut entered, true) {
                // Above the arithmetic of the arguments, which can then stay inside the call.
                let arithmetic =
                    body.iter().rev().take_while(|earlier| is_arithmetic(earlier)).count();
                body.insert(body.len() - arithmetic, marker(&memory::ENTER, stmt.span));
            }
        }
        stmt.bodies_mut().for_each(|inner| guard_body(inner, entered, may_recurse));
        let may_leave = stmt.jumps()
            || stmt.bodies().next().is_some()
            || matches!(stmt.kind, StmtKind::Label(_));
        if let Some(span) = call.take_if(|_| may_leave) {
            let test = body
                .iter()
                .rev()
                .take_while(|earlier| !stmt.jumps() && is_arithmetic(earlier))
                .count();
            body.insert(body.len() - test, marker(&memory::LEAVE, span));
        }
        if matches!(stmt.kind, StmtKind::Label(_)) {
            entered = entered_outside;
        }
        body.push(stmt);
    }
    body.extend(call.map(|span| marker(&memory::LEAVE, span)));
}

fn is_arithmetic(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Assign { value, .. } if value.is_removable())
}

pub fn marker(primitive: &'static Primitive, span: Span) -> Stmt {
    StmtKind::evaluate(Expr::Apply {
        primitive,
        arguments: Vec::new(),
        kinds: Kinds::empty(),
        span,
    })
    .at(span)
}
