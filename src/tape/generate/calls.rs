//! The calling convention: variables go in as parameters, and come back as results.

use super::body::{Body, pointer};
use super::tables;
use crate::c::{Declaration, Expression, StatementKind, Type};
use crate::source::Span;
use crate::tape::ir::{Call, Function, Role, Variables};

/// A shared part is told which positions to report.
pub fn takes_positions(function: &Function) -> bool {
    function.role == Role::Part { shared: true }
        && function.body.all_nodes().any(|node| node.op.has_position())
}

impl Body<'_> {
    pub(super) fn call(&mut self, call: &Call, span: Span) -> Vec<StatementKind> {
        let callee = &self.plan.program.functions[call.function];
        let arguments = call.arguments.iter().map(|value| self.cells.value(value));
        let mut arguments =
            Vec::from_iter(arguments.chain(callee.inputs.iter().map(Expression::name)));
        if takes_positions(callee) {
            let positions = call.positions.iter().map(|&span| self.position_literal(span));
            let table = Expression::Table(positions.collect(), 4);
            let name = format!("positions_{}", self.declarations.len());
            arguments.push(self.declare(Type::fixed_string().array(), name, table));
        }
        let places = callee.outputs.iter().map(Expression::name).collect();
        let (mut statements, temporary) =
            self.plan.results(call.function).receive(arguments, places);
        self.temporaries.extend(temporary);
        if self.plan.guarded_calls.contains(&(self.function, call.function)) {
            statements.insert(0, StatementKind::call("bfc_enter", [self.position_literal(span)]));
            statements.push(StatementKind::call("bfc_leave", []));
        }
        statements
    }

    pub(super) fn run_table(&mut self, call: &Call, span: Span) -> StatementKind {
        let (program, file) = (self.plan.program, self.plan.sources.file(span.file));
        let number = self.declarations.len();
        let rows = tables::rows(call, program, file).into_iter().chain([String::new()]);
        let rows = Expression::Table(rows.map(Expression::string).collect(), 1);
        let row = Type::named("bfc_tape_row").constant();
        let rows = self.declare(row.array(), format!("rows_{number}"), rows);
        let fields =
            vec![Expression::string(&*file.portable_name()), rows, Expression::name("NULL")];
        let ty = Type::named("bfc_tape_table");
        let table = self.declare(ty, format!("table_{number}"), Expression::List(fields));
        let run = Expression::call("bfc_tape_run_table", [pointer(), table.prefix("&")]);
        if program.functions[call.function].outputs == Variables::default() {
            return StatementKind::Evaluate(run);
        }
        StatementKind::assign(pointer(), run)
    }

    fn declare(&mut self, ty: Type, name: String, value: Expression) -> Expression {
        self.declarations.push(Declaration::private(ty.variable(&name), value));
        Expression::Name(name)
    }
}
