//! Removes what computes a value that nothing reads, and the conditions that this leaves empty.

use super::liveness::{self, Edit, Live, Visitor};
use super::mentions::Mentions;
use super::usage::Usage;
use crate::stack::flow::{Body, Expr, Flow, Function, Place, Stmt, StmtKind};
use crate::stack::ir::Kinds;

/// Gives the usage of what is left.
pub fn remove(flow: &mut Flow, mentions: &mut Mentions) -> Usage {
    let mut usage = Usage::of(&flow.program, mentions);
    // A read that goes in one function may leave a store in another dead.
    loop {
        for (index, function) in flow.functions.iter_mut().enumerate() {
            sweep(function, &usage, flow.program.counted);
            mentions.refresh(index, function);
        }
        let before = std::mem::replace(&mut usage, Usage::of(&flow.program, mentions));
        if before.agrees_with(&usage) {
            return usage;
        }
    }
}

pub fn sweep(function: &mut Function, usage: &Usage, counted: Kinds) {
    let counted = function.locals.iter().map(|local| local.counted_kinds().intersects(counted));
    let mut remover = Remover { counted: counted.collect() };
    loop {
        liveness::visit(function, usage, &mut remover);
        if !remove_empty_conditions(&mut function.body) {
            break;
        }
    }
}

struct Remover {
    counted: Vec<bool>,
}

impl Visitor for Remover {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) -> Edit {
        if liveness::is_dead(stmt, after) {
            return Edit::Remove;
        }
        // A counted result is kept so that it can be released, and several need places to go.
        if let StmtKind::Assign { targets, .. } = &mut stmt.kind
            && let [target @ Place::Local(local)] = targets[..]
            && !after.holds(target)
            && !self.counted[local.0 as usize]
        {
            targets.clear();
        }
        Edit::Keep
    }
}

fn remove_empty_conditions(body: &mut Body) -> bool {
    let mut removed = false;
    body.retain_mut(|stmt| {
        stmt.bodies_mut().for_each(|inner| removed |= remove_empty_conditions(inner));
        let is_empty = matches!(stmt.kind, StmtKind::If { .. } | StmtKind::Switch { .. })
            && stmt.bodies().all(Body::is_empty)
            && stmt.exprs().iter().all(Expr::is_removable);
        removed |= is_empty;
        !is_empty
    });
    removed
}
