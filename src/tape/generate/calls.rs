//! The calling convention: variables go in as parameters, and come back as the result.

use super::declarator;
use crate::c::{Declaration, Statement};
use crate::tape::ir::{Function, Role, Variable};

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
pub fn receive(function: &Function, name: &str, call: String) -> (Vec<String>, Option<String>) {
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
