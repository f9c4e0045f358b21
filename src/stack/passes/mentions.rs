//! What the body of each function names.
//!
//! Questions about the whole program are answered from these summaries. Walking every body for each
//! of them would cost a large program far more, since its code does not fit the processor's cache.

use crate::backend::CallGraph;
use crate::stack::flow::{Expr, Function, Origin, Place, VariableSet, walk};
use crate::stack::ir::Effects;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Access {
    pub reads: VariableSet,
    pub writes: VariableSet,
}

impl Access {
    pub fn add(&mut self, other: Access) {
        self.reads |= other.reads;
        self.writes |= other.writes;
    }
}

/// Finds the function that an expression calls.
#[derive(Clone, Copy)]
pub struct Callees {
    dispatcher: Option<usize>,
}

impl Callees {
    fn new(functions: &[Function]) -> Callees {
        Callees {
            dispatcher: functions.iter().position(|function| function.origin == Origin::Dispatcher),
        }
    }

    pub fn of(self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Call { function, .. } => Some(function.0 as usize),
            _ => self.dispatcher.filter(|_| expr.own_effects().contains(Effects::CALLS)),
        }
    }
}

#[derive(Default)]
pub struct Summary {
    /// In the order of the calls.
    pub calls: Vec<usize>,
    pub variables: Access,
    /// Those of its own primitives.
    pub effects: Effects,
    pub changes_scope: bool,
}

pub struct Mentions {
    main: usize,
    /// Those of a library. They count as callees of the main function, which they follow.
    entries: Vec<usize>,
    pub callees: Callees,
    pub by_function: Vec<Summary>,
}

impl Mentions {
    pub fn of(functions: &[Function]) -> Mentions {
        let callees = Callees::new(functions);
        let by_function = functions.iter().map(|function| summarise(function, callees)).collect();
        let main = functions.iter().position(|function| function.origin == Origin::Main);
        let is_entry = |&index: &usize| matches!(functions[index].origin, Origin::Entry(_));
        let entries = (0..functions.len()).filter(is_entry).collect();
        Mentions { main: main.unwrap_or(0), entries, callees, by_function }
    }

    pub fn call_graph(&self) -> CallGraph {
        let mut calls = Vec::from_iter(self.by_function.iter().map(|one| one.calls.clone()));
        calls[self.main].extend(&self.entries);
        CallGraph::new(calls, self.main)
    }

    /// To be called after a change to the function at `index`.
    pub fn refresh(&mut self, index: usize, function: &Function) {
        self.by_function[index] = summarise(function, self.callees);
    }
}

fn summarise(function: &Function, callees: Callees) -> Summary {
    let mut summary = Summary::default();
    walk(&function.body, &mut |stmt| {
        summary.variables.writes |= stmt.targets().iter().filter_map(Place::variable).collect();
        for expr in stmt.exprs() {
            expr.walk(&mut |expr| {
                summary.calls.extend(callees.of(expr));
                summary.variables.reads |=
                    expr.place().iter().filter_map(Place::variable).collect();
                summary.effects |= expr.own_effects();
                summary.changes_scope |= expr.changes_scope();
            });
        }
    });
    summary
}
