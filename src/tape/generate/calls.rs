//! The calling convention: variables go in as parameters, and come back as results.

use super::body::Body;
use crate::c::{Declaration, Expression, StatementKind, Type};
use crate::source::Span;
use crate::tape::ir::{Call, Function, Role};

/// A shared part is told which positions to report.
pub fn takes_positions(function: &Function) -> bool {
    function.role == Role::Part { shared: true }
        && function.body.all_nodes().any(|node| node.op.has_position())
}

impl Body<'_> {
    pub(super) fn call(&mut self, call: &Call, span: Span) -> Vec<StatementKind> {
        let mut arguments =
            Vec::from_iter(call.arguments.iter().map(|value| self.cells.value(value)));
        let mut statements = if self.plan.is_table(call.function) {
            self.tables.run(self.plan, call, arguments)
        } else {
            arguments.extend(
                self.plan.program.functions[call.function].inputs.iter().map(Expression::name),
            );
            self.call_function(call, arguments)
        };
        if self.plan.lists_calls
            && matches!(self.plan.program.functions[call.function].role, Role::Defined(_))
        {
            statements
                .insert(0, StatementKind::call("bfc_begin_call", [self.position_literal(span)]));
            statements.push(StatementKind::call("bfc_end_call", []));
        }
        if self.plan.guarded_calls.contains(&(self.function, call.function)) {
            statements.insert(0, StatementKind::call("bfc_enter", [self.position_literal(span)]));
            statements.push(StatementKind::call("bfc_leave", []));
        }
        statements
    }

    fn call_function(&mut self, call: &Call, mut arguments: Vec<Expression>) -> Vec<StatementKind> {
        let callee = &self.plan.program.functions[call.function];
        if takes_positions(callee) {
            let positions = call.positions.iter().map(|&span| self.position_literal(span));
            let table = Expression::Table(positions.collect(), 4);
            let name = format!("positions_{}", self.declarations.len());
            self.declarations
                .push(Declaration::private(Type::fixed_string().array().variable(&name), table));
            arguments.push(Expression::Name(name));
        }
        let places = callee.outputs.iter().map(Expression::name).collect();
        let (statements, temporary) = self.plan.results(call.function).receive(arguments, places);
        self.temporaries.extend(temporary);
        statements
    }
}
