//! Turns a variable into a C local where one run of one function is all that sees its value.

use super::call_graph;
use super::liveness::{self, Visitor};
use super::usage::Usage;
use crate::source::Span;
use crate::stack::flow::{Expr, Flow, Origin, Place, StmtKind, VariableSet, walk, walk_mut};
use crate::stack::ir::VariableId;

struct Unchanged;

impl Visitor for Unchanged {}

pub fn localise(flow: &mut Flow) {
    let mut usage = Usage::of(flow);
    // After a failure, a variable of one function can be read only by a new run of that function.
    usage.after_failure = VariableSet::default();
    let recursive = call_graph::cycles(&flow.functions);
    for (index, mut own) in exclusive_variables(flow).into_iter().enumerate() {
        let function = &mut flow.functions[index];
        let mut recurses = false;
        function.for_each_expr(|expr| recurses |= recursive.may_recurse(index, expr));
        own.retain(|variable| !flow.storage.listed.contains(variable));
        if own.is_empty() || recurses {
            continue;
        }
        let at_start =
            liveness::visit_with_exit(function, &usage, VariableSet::default(), &mut Unchanged);
        let mut locals = std::collections::HashMap::new();
        for variable in own {
            let Some(shape) = flow.storage.variables[variable.0 as usize] else { continue };
            if at_start.variables.may_hold(variable) && function.origin != Origin::Main {
                continue;
            }
            let definition = flow.program.variable(variable);
            let local = Place::Local(function.add_local(shape, Some(definition.name.clone())));
            locals.insert(Place::Variable(variable), local);
            if flow.storage.admits(variable, definition.initial.kind()) {
                let span = function.body.first().map_or(Span::default(), |first| first.span);
                function.body.insert(
                    0,
                    StmtKind::assign(local, Expr::Constant(definition.initial)).at(span),
                );
            }
            flow.storage.variables[variable.0 as usize] = None;
        }
        walk_mut(&mut function.body, &mut |stmt| {
            stmt.rename(|place| locals.get(&place).copied().unwrap_or(place))
        });
    }
}

/// For each function, the tracked variables that no other names.
fn exclusive_variables(flow: &Flow) -> Vec<Vec<VariableId>> {
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); flow.program.variables.len()];
    for (index, function) in flow.functions.iter().enumerate() {
        let mut note = |place: Place| {
            if let Some(users) = place.variable().map(|variable| &mut users[variable.0 as usize])
                && users.last() != Some(&index)
            {
                users.push(index);
            }
        };
        walk(&function.body, &mut |stmt| {
            stmt.targets().iter().copied().for_each(&mut note);
            stmt.for_each_read(&mut note);
        });
    }
    let mut exclusive = vec![Vec::new(); flow.functions.len()];
    for (variable, users) in flow.program.variable_ids().zip(users).take(VariableSet::TRACKED) {
        if let [only] = users[..] {
            exclusive[only].push(variable);
        }
    }
    exclusive
}
