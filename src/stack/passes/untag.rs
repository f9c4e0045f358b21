//! Keeps a tagged variable in a bare local during a loop in which it only holds one kind of number.
//!
//! The variable stays tagged because other code needs it so, as text that is run does.

use std::collections::BTreeMap;

use super::usage::Usage;
use crate::stack::flow::{
    Body, Expr, Function, Place, Repr, Shape, Stmt, StmtKind, Storage, VariableSet, walk, walk_mut,
};
use crate::stack::ir::{Kinds, Program, VariableId};

/// Each loop is surveyed anew, so only this many within each other are.
const MAX_DEPTH: usize = 8;

/// Runs while a variable is only ever copied to and from locals and constants.
pub struct Untagger<'a> {
    pub program: &'a Program,
    pub storage: &'a Storage,
    pub usage: &'a Usage,
}

/// What a loop does with a variable.
struct Use {
    kinds: Kinds,
    /// If so, it holds one of `kinds` when the loop starts.
    is_read_first: bool,
    is_set: bool,
}

impl Untagger<'_> {
    pub fn function(&self, function: &mut Function) {
        if self.program.dialect.tagged
            && self.storage.variables.iter().flatten().any(|shape| shape.repr == Repr::Value)
        {
            let mut body = std::mem::take(&mut function.body);
            self.body(function, &mut body, MAX_DEPTH);
            function.body = body;
        }
    }

    fn body(&self, function: &mut Function, body: &mut Body, depth: usize) {
        for mut stmt in std::mem::take(body) {
            let (span, mut after) = (stmt.span, Body::new());
            let is_loop = matches!(stmt.kind, StmtKind::Loop(..));
            let chosen = if is_loop { self.choose(&stmt) } else { Vec::new() };
            for (variable, kinds) in chosen {
                let name = format!("{}_bare", self.program.variable(variable).name);
                let local = Place::Local(
                    function.add_local(Shape::of(kinds, self.program.dialect), Some(name)),
                );
                let variable = Place::Variable(variable);
                let rename = &mut |inner: &mut Stmt| {
                    inner.rename(|place| if place == variable { local } else { place })
                };
                stmt.bodies_mut().for_each(|inner| walk_mut(inner, rename));
                body.push(StmtKind::assign(local, Expr::Read(variable, kinds)).at(span));
                after.push(StmtKind::assign(variable, Expr::Read(local, kinds)).at(span));
            }
            if let Some(depth) = depth.checked_sub(is_loop.into()) {
                stmt.bodies_mut().for_each(|inner| self.body(function, inner, depth));
            }
            body.push(stmt);
            body.append(&mut after);
        }
    }

    fn choose(&self, looping: &Stmt) -> Vec<(VariableId, Kinds)> {
        let mut uses: BTreeMap<VariableId, Use> = BTreeMap::new();
        let mut note = |place: Place, kinds: Kinds, is_set: bool| {
            let Place::Variable(variable) = place else { return };
            let noted =
                uses.entry(variable).or_insert(Use { kinds, is_read_first: !is_set, is_set });
            noted.kinds |= kinds;
            noted.is_set |= is_set;
        };
        let mut exposed = VariableSet::default();
        walk(std::slice::from_ref(looping), &mut |stmt| {
            if matches!(stmt.kind, StmtKind::Label(_) | StmtKind::Goto(_) | StmtKind::Return(_)) {
                exposed = VariableSet::ALL;
            }
            for expr in stmt.exprs() {
                expr.walk(&mut |expr| {
                    let hidden = self.usage.hidden(expr);
                    exposed |= hidden.reads | hidden.writes;
                    if let Expr::Read(place, kinds) = *expr {
                        note(place, kinds, false);
                    }
                });
            }
            for &target in stmt.targets() {
                note(target, stmt.exprs()[0].operand_kinds().unwrap_or(Kinds::all()), true);
            }
        });
        uses.retain(|&variable, noted| {
            let is_tagged = self.storage.variables[variable.0 as usize]
                .is_some_and(|shape| shape.repr == Repr::Value);
            let is_number = [Kinds::INT, Kinds::FLOAT].contains(&noted.kinds);
            is_tagged
                && is_number
                && noted.is_read_first
                && noted.is_set
                && !exposed.may_hold(variable)
        });
        uses.into_iter().map(|(variable, noted)| (variable, noted.kinds)).collect()
    }
}
