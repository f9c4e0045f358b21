//! Removes what computes a value that nothing reads, and the conditions that this leaves empty.

use super::liveness::{self, Live, Visitor};
use super::usage::Usage;
use crate::stack::flow::{Body, Expr, Flow, Place, Stmt, StmtKind};

pub fn remove(flow: &mut Flow) {
    let mut usage = Usage::of(flow);
    // A read that goes in one function may leave a store in another dead.
    loop {
        sweep(flow, &usage);
        let before = std::mem::replace(&mut usage, Usage::of(flow));
        if before.agrees_with(&usage) {
            break;
        }
    }
}

fn sweep(flow: &mut Flow, usage: &Usage) {
    for function in &mut flow.functions {
        let counted =
            function.locals.iter().map(|local| local.shape.kinds.intersects(flow.program.counted));
        let mut remover = Remover { counted: counted.collect() };
        loop {
            liveness::visit(function, usage, &mut remover);
            if !remove_empty_conditions(&mut function.body) {
                break;
            }
        }
    }
}

struct Remover {
    counted: Vec<bool>,
}

impl Visitor for Remover {
    fn statement(&mut self, mut stmt: Stmt, after: &Live) -> Body {
        if liveness::is_dead(&stmt, after) {
            return Body::new();
        }
        // A counted result is kept so that it can be released, and several need places to go.
        if let StmtKind::Assign { targets, .. } = &mut stmt.kind
            && let [target @ Place::Local(local)] = targets[..]
            && !after.holds(target)
            && !self.counted[local.0 as usize]
        {
            targets.clear();
        }
        vec![stmt]
    }
}

fn remove_empty_conditions(body: &mut Body) -> bool {
    let mut removed = false;
    body.retain_mut(|stmt| {
        stmt.bodies_mut().into_iter().for_each(|inner| removed |= remove_empty_conditions(inner));
        let is_empty = matches!(stmt.kind, StmtKind::If { .. } | StmtKind::Switch { .. })
            && stmt.bodies().iter().all(|arm| arm.is_empty())
            && stmt.exprs().iter().all(Expr::is_removable);
        removed |= is_empty;
        !is_empty
    });
    removed
}
