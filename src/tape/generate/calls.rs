//! The calling convention: variables go in as parameters, and come back as the result.

use super::body::Body;
use super::{declarator, tables};
use crate::c::{Declaration, Expression, Statement};
use crate::source::Span;
use crate::tape::ir::{Call, Function, Role, Variable, Variables};

/// A shared part is told which positions to report.
pub fn takes_positions(function: &Function) -> bool {
    function.role == Role::Part { shared: true }
        && function.body.all_nodes().any(|node| node.op.has_position())
}

fn outputs(function: &Function) -> Vec<Variable> {
    function.outputs.iter().collect()
}

pub fn return_type(function: &Function, name: &str) -> String {
    let result = match outputs(function)[..] {
        [] => "void".to_owned(),
        [only] => declarator(only, "").trim_end().to_owned(),
        _ => format!("struct {name}_result"),
    };
    match function.role {
        Role::Main => format!("static {result}"),
        Role::Defined(_) => format!("static inline {result}"),
        Role::Part { .. } => format!("BFC_NOINLINE static {result}"),
    }
}

/// The structure that a function with several outputs returns.
pub fn result_type(function: &Function, name: &str) -> Option<Declaration> {
    let members: Vec<String> =
        function.outputs.iter().map(|output| declarator(output, output)).collect();
    (members.len() > 1)
        .then(|| format!("struct {name}_result {{ {}; }};", members.join("; ")).into())
}

pub fn return_statement(function: &Function, name: &str) -> Option<Statement> {
    let names: Vec<String> = function.outputs.iter().map(|output| output.to_string()).collect();
    match &names[..] {
        [] => None,
        [only] => Some(Statement::simple(format!("return {only}"))),
        _ => Some(Statement::simple(format!(
            "return (struct {name}_result){{{}}}",
            names.join(", ")
        ))),
    }
}

/// The statements that make `call` and take its outputs, and the temporary that they need.
fn receive(function: &Function, name: &str, call: String) -> (Vec<String>, Option<String>) {
    match &outputs(function)[..] {
        [] => (vec![call], None),
        [only] => (vec![format!("{only} = {call}")], None),
        several => {
            let taken = several.iter().map(|output| format!("{output} = from_{name}.{output}"));
            let statements = [format!("from_{name} = {call}")].into_iter().chain(taken);
            (statements.collect(), Some(format!("struct {name}_result from_{name}")))
        }
    }
}

impl Body<'_> {
    pub(super) fn call(&mut self, call: &Call, span: Span) -> Vec<String> {
        let (callee, name) =
            (&self.plan.program.functions[call.function], &self.plan.names[call.function]);
        let inputs = callee.inputs.iter().map(|input| Expression::atom(input.to_string()));
        let mut arguments: Vec<Expression> =
            call.arguments.iter().map(|value| self.cells.value(value)).chain(inputs).collect();
        if takes_positions(callee) {
            arguments.push(self.position_table(&call.positions));
        }
        let (mut statements, temporary) =
            receive(callee, name, Expression::call(name, arguments).to_string());
        self.temporaries.extend(temporary);
        if self.plan.guarded_calls.contains(&(self.function, call.function)) {
            statements.insert(0, format!("bfc_enter({})", self.position_literal(span)));
            statements.push("bfc_leave()".to_owned());
        }
        statements
    }

    pub(super) fn run_table(&mut self, call: &Call, span: Span) -> String {
        let (program, file) = (self.plan.program, self.plan.sources.file(span.file));
        let part = &program.functions[call.function];
        let rows = tables::rows(call, program, file);
        let rows: String = rows.iter().map(|row| format!("    \"{row}\",\n")).collect();
        let (number, name) =
            (self.declarations.len(), Expression::string(file.portable_name().as_bytes()));
        let text = format!(
            "static const bfc_tape_row rows_{number}[] = {{\n{rows}    \"\"}};\n\
             static bfc_tape_table table_{number} = {{{name}, rows_{number}, NULL}};"
        );
        self.declarations.push(text.into());
        let assignment = if part.outputs == Variables::default() { "" } else { "p = " };
        format!("{assignment}bfc_tape_run_table(p, &table_{number})")
    }

    fn position_table(&mut self, positions: &[Span]) -> Expression {
        let name = format!("positions_{}", self.declarations.len());
        let literals: Vec<String> =
            positions.iter().map(|&span| self.position_literal(span).to_string()).collect();
        let rows: Vec<String> =
            literals.chunks(4).map(|row| format!("    {},\n", row.join(", "))).collect();
        self.declarations
            .push(format!("static const char *const {name}[] = {{\n{}}};", rows.concat()).into());
        Expression::atom(name)
    }
}
