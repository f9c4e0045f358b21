//! Prints the tape IR as C: a C function for each function, a local for each variable.

mod body;
mod calls;
mod settings;
mod tables;
mod values;

use std::collections::HashSet;

use body::Body;

use super::call_graph::CallGraph;
use super::ir::{Function, Op, Program, Role, Variable, Variables};
use super::passes::variables_of;
use crate::c::{self, Expression, Names, Statement};
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::source::SourceMap;

/// A longer chain of calls might not fit the usual C stack.
const MAX_SHALLOW_CHAIN: usize = 100;

/// What the C of every function needs to know of the whole program.
struct Plan<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    names: Vec<String>,
    /// The calls that guard against endless recursion.
    guarded_calls: HashSet<(usize, usize)>,
    /// Whether the pointer can move any distance without a check, by calls or jumps.
    wanders: bool,
    is_large: bool,
    /// The parts that are tables rather than functions.
    tabled: HashSet<usize>,
}

pub fn unit(program: &Program, context: &mut Context) -> c::Unit {
    let graph = CallGraph::new(program);
    let tabled = tables::choose(program, &graph);
    if !tabled.is_empty() {
        let (count, all) = (tabled.len(), program.functions.len());
        let remark =
            format!("the program is huge: the coldest {count} of its {all} parts run from tables");
        context.remark(Diagnostic::note(remark));
    }
    let runs_deep = !graph.closing_calls.is_empty() || graph.longest_chain() > MAX_SHALLOW_CHAIN;
    let is_defined = |function: &Function| matches!(function.role, Role::Defined(_));
    let plan = Plan {
        program,
        sources: context.sources,
        names: function_names(program),
        guarded_calls: graph.closing_calls,
        wanders: program.functions.iter().any(is_defined)
            || program.functions[0].body.summary().jumps,
        is_large: program.is_large(),
        tabled,
    };
    let mut unit = c::Unit { settings: settings::settings(program), ..c::Unit::default() };
    for &number in graph.order.iter().filter(|number| !plan.tabled.contains(number)) {
        let function = plan.function(number, &mut unit.declarations);
        unit.functions.push(function);
    }
    let top_level = if runs_deep {
        vec![Statement::simple(format!("bfc_run_deep({})", plan.names[0]))]
    } else {
        unit.functions.pop().map(|top_level| top_level.body).unwrap_or_default()
    };
    unit.functions.push(main(&context.sources.file(context.file).portable_name(), top_level));
    unit
}

fn main(program_name: &str, top_level: Vec<Statement>) -> c::Function {
    let start = Expression::call("bfc_start", [Expression::string(program_name.as_bytes())]);
    let body = [Statement::simple(start)]
        .into_iter()
        .chain(top_level)
        .chain([Statement::simple("bfc_exit(0)")]);
    c::Function {
        returns: "int".into(),
        name: "main".into(),
        body: body.collect(),
        ..Default::default()
    }
}

fn function_names(program: &Program) -> Vec<String> {
    let (mut names, mut parts) = (Names::default(), 0);
    let name = |function: &Function| match &function.role {
        Role::Main => "top_level".to_owned(),
        Role::Defined(name) => names.fresh("fn", name),
        Role::Part { .. } => {
            parts += 1;
            format!("part_{parts}")
        }
    };
    program.functions.iter().map(name).collect()
}

/// A variable with its type, as in a declaration.
fn declarator(variable: Variable, name: impl std::fmt::Display) -> String {
    match variable {
        Variable::Pointer => format!("bfc_tape_cell *{name}"),
        _ if variable.is_narrow() => format!("bfc_tape_cell {name}"),
        _ => format!("int64_t {name}"),
    }
}

impl Plan<'_> {
    fn function(&self, number: usize, declarations: &mut Vec<c::Declaration>) -> c::Function {
        let (function, name) = (&self.program.functions[number], &self.names[number]);
        let mut body = Body::new(self, number, declarations);
        let mut statements = body.block(&function.body);
        let temporaries = body.into_temporaries();
        statements.extend(calls::return_statement(function, name));
        declarations.extend(calls::result_type(function, name));

        let received = function.parameters.iter().copied().chain(function.inputs.iter());
        let mut parameters: Vec<String> =
            received.clone().map(|variable| declarator(variable, variable)).collect();
        if calls::takes_positions(function) {
            parameters.push("const char *const *at".to_owned());
        }
        let (locals, unread) = self.locals(function, received.collect());
        let prologue = locals.iter().map(|variable| match (variable, &function.role) {
            (Variable::Pointer, Role::Main) => "bfc_tape_cell *p = bfc_tape_start()".to_owned(),
            _ => format!("{} = 0", declarator(variable, variable)),
        });
        let prologue = prologue
            .chain(temporaries)
            .chain(unread.iter().map(|variable| format!("(void){variable}")));
        c::Function {
            returns: calls::return_type(function, name),
            name: name.clone(),
            parameters,
            body: prologue.map(Statement::simple).chain(statements).collect(),
            span: function.span,
            effect: None,
        }
    }

    /// The variables that a function must declare, and those that a compiler may call unused.
    fn locals(&self, function: &Function, received: Variables) -> (Variables, Variables) {
        let (mut read, mut written) = (function.outputs, Variables::default());
        for node in function.body.all_nodes() {
            let (reads, writes) = match &node.op {
                Op::Move(_) => (Variables::default(), Variable::Pointer.into()),
                other => variables_of(other, self.program.pinned),
            };
            // `x += 1` and a test whose outcome is known do not count as reading.
            read |= match &node.op {
                Op::Update(_) => reads - writes,
                Op::If(branch) if branch.test.is_partly_decided(self.program.machine.width) => {
                    Variables::default()
                }
                _ => reads,
            };
            written |= reads | writes;
            if let Op::Call(call) = &node.op {
                read |= self.program.functions[call.function].inputs;
                written |= self.program.functions[call.function].outputs;
            }
        }
        // Starting the pointer is what allocates a large tape.
        if function.role == Role::Main && self.seeks() {
            written |= Variable::Pointer.into();
        }
        ((read | written) - received, (written | received) - read)
    }

    fn seeks(&self) -> bool {
        self.program.all_nodes().any(|node| matches!(node.op, Op::Seek(_)))
    }
}
