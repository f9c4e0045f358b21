//! Which variables each call and primitive may read or set.

use super::call_graph::{self, Callees};
use crate::stack::flow::{Expr, Flow, Origin, Place, VariableSet, walk};
use crate::stack::ir::{Effects, Scope};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Access {
    pub reads: VariableSet,
    pub writes: VariableSet,
}

impl Access {
    fn add(&mut self, other: Access) {
        self.reads |= other.reads;
        self.writes |= other.writes;
    }
}

pub struct Usage {
    by_function: Vec<Access>,
    callees: Callees,
    scoped: VariableSet,
    /// The variables that something may read after a failure.
    pub after_failure: VariableSet,
}

impl Usage {
    pub fn of(flow: &Flow) -> Usage {
        let program = &flow.program;
        let mut usage = Usage {
            by_function: vec![Access::default(); flow.functions.len()],
            callees: Callees::new(&flow.functions),
            scoped: program
                .variable_ids()
                .filter(|&id| program.variable(id).scope != Scope::Global)
                .collect(),
            after_failure: if program.catches { VariableSet::ALL } else { VariableSet::default() },
        };
        for group in call_graph::groups(&flow.functions) {
            let mut access = Access::default();
            for &index in &group {
                walk(&flow.functions[index].body, &mut |stmt| {
                    access.writes |= stmt.targets().iter().filter_map(Place::variable).collect();
                    stmt.for_each_read(|place| {
                        access.reads |= place.variable().into_iter().collect()
                    });
                    stmt.exprs().iter().for_each(|expr| access.add(usage.hidden(expr)));
                });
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
        let mut access =
            self.callees.of(expr).map(|callee| self.by_function[callee]).unwrap_or_default();
        let effects = expr.own_effects();
        if effects.contains(Effects::READS_VARIABLES) {
            access.reads = VariableSet::ALL;
        }
        if effects.contains(Effects::WRITES_VARIABLES) {
            access.writes = VariableSet::ALL;
        }
        if effects.intersects(Effects::FAILS | Effects::ENDS) {
            access.reads |= self.after_failure;
        }
        if matches!(expr, Expr::Apply { primitive, .. } if primitive.changes_scope()) {
            access.add(Access { reads: self.scoped, writes: self.scoped });
        }
        access
    }

    /// The variables that may be read after a function returns.
    pub fn after_return(&self, origin: Origin) -> VariableSet {
        let everywhere = self.by_function.last().map(|main| main.reads);
        everywhere.filter(|_| origin != Origin::Main).unwrap_or_default()
    }
}
