//! Which variables each call and primitive may read or set.

use super::mentions::{Access, Callees, Mentions};
use crate::stack::flow::{Expr, Origin, VariableSet};
use crate::stack::ir::{Effects, Program, Scope};

pub struct Usage {
    by_function: Vec<Access>,
    callees: Callees,
    scoped: VariableSet,
    is_library: bool,
    /// The variables that something may read after a failure.
    pub after_failure: VariableSet,
}

impl Usage {
    pub fn of(program: &Program, mentions: &Mentions) -> Usage {
        let mut usage = Usage {
            by_function: vec![Access::default(); mentions.by_function.len()],
            callees: mentions.callees,
            is_library: program.library.is_some(),
            scoped: program
                .variable_ids()
                .filter(|&id| program.variable(id).scope != Scope::Global)
                .collect(),
            after_failure: if program.catches { VariableSet::ALL } else { VariableSet::default() },
        };
        let graph = mentions.call_graph();
        for group in graph.groups() {
            let mut access = Access::default();
            for &index in &group {
                let summary = &mentions.by_function[index];
                access.add(summary.variables);
                access.add(usage.of_primitives(summary.effects, summary.changes_scope));
                graph.callees[index]
                    .iter()
                    .for_each(|&callee| access.add(usage.by_function[callee]));
            }
            group.into_iter().for_each(|index| usage.by_function[index] = access);
        }
        usage
    }

    /// Whether both say the same of every function.
    pub fn agrees_with(&self, other: &Usage) -> bool {
        self.by_function == other.by_function
    }

    /// What evaluating `expr` does to variables beside reading its operands.
    pub fn hidden(&self, expr: &Expr) -> Access {
        let mut access = self.of_primitives(expr.own_effects(), expr.changes_scope());
        if let Some(callee) = self.callees.of(expr) {
            access.add(self.by_function[callee]);
        }
        access
    }

    fn of_primitives(&self, effects: Effects, changes_scope: bool) -> Access {
        let mut access = Access::default();
        if effects.contains(Effects::READS_VARIABLES) {
            access.reads = VariableSet::ALL;
        }
        if effects.contains(Effects::WRITES_VARIABLES) {
            access.writes = VariableSet::ALL;
        }
        if effects.intersects(Effects::FAILS | Effects::ENDS) {
            access.reads |= self.after_failure;
        }
        if changes_scope {
            access.add(Access { reads: self.scoped, writes: self.scoped });
        }
        access
    }

    /// The variables that may be read after a function returns.
    pub fn after_return(&self, origin: Origin) -> VariableSet {
        let everywhere = self.by_function.last().map(|main| main.reads);
        everywhere.filter(|_| origin != Origin::Main || self.is_library).unwrap_or_default()
    }
}
