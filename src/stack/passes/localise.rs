//! Turns a variable into a C local where one run of one function is all that sees its value.

use super::liveness::{self, Visitor};
use super::mentions::{Mentions, Summary};
use super::usage::Usage;
use crate::source::Span;
use crate::stack::flow::{Expr, Flow, Origin, Place, StmtKind, VariableSet, walk_mut};
use crate::stack::ir::{Program, VariableId};

struct Unchanged;

impl Visitor for Unchanged {}

pub fn localise(flow: &mut Flow, mentions: &mut Mentions) {
    let mut usage = Usage::of(&flow.program, mentions);
    // After a failure, a variable of one function can be read only by a new run of that function.
    usage.after_failure = VariableSet::default();
    let recursive = mentions.call_graph().recursive_calls();
    for (index, mut own) in exclusive_variables(&flow.program, mentions).into_iter().enumerate() {
        let function = &mut flow.functions[index];
        let calls = &mentions.by_function[index].calls;
        let recurses = calls.iter().any(|&callee| recursive.contains(&(index, callee)));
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
        mentions.refresh(index, function);
    }
}

/// For each function, the tracked variables that no other names.
fn exclusive_variables(program: &Program, mentions: &Mentions) -> Vec<Vec<VariableId>> {
    let named = |summary: &Summary| summary.variables.reads | summary.variables.writes;
    let named: Vec<VariableSet> = mentions.by_function.iter().map(named).collect();
    let mut exclusive = vec![Vec::new(); named.len()];
    for variable in program.variable_ids().take(VariableSet::TRACKED) {
        let mut users = (0..named.len()).filter(|&index| named[index].may_hold(variable));
        if let (Some(only), None) = (users.next(), users.next()) {
            exclusive[only].push(variable);
        }
    }
    exclusive
}
