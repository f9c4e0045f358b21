//! Prints the tape IR as C: a C function for each function, a local for each variable.

mod body;
mod calls;
mod values;

use std::collections::HashSet;

use body::Body;

use super::call_graph::CallGraph;
use super::ir::{Function, LEFT_MARGIN, Op, Primitive, Program, Role, Variable, Variables};
use super::passes::variables_of;
use crate::c::{self, Expression, Names, Statement};
use crate::context::Context;
use crate::options::EndOfInput;
use crate::source::SourceMap;

/// A larger tape is allocated at the start, since linkers and loaders balk at huge arrays.
const MAX_STATIC_TAPE_BYTES: i64 = 256 << 20;

/// More functions than this may form a chain of calls that the usual C stack cannot hold.
const MAX_SHALLOW_FUNCTIONS: usize = 200;

/// A vector scan reads this many cells, at most, past the zero that it stops at.
const SCAN_OVERSHOOT: i64 = 128;

/// What the C of every function needs to know of the whole program.
struct Plan<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    names: Vec<String>,
    /// The calls that guard against endless recursion.
    guarded_calls: HashSet<(usize, usize)>,
    /// Whether the pointer can move any distance without a check, by calls or jumps.
    wanders: bool,
}

pub fn unit(program: &Program, context: &Context) -> c::Unit {
    let CallGraph { order, closing_calls, .. } = CallGraph::new(program);
    let runs_deep = !closing_calls.is_empty() || order.len() > MAX_SHALLOW_FUNCTIONS;
    let has_calls =
        program.functions.iter().any(|function| matches!(function.role, Role::Defined(_)));
    let plan = Plan {
        program,
        sources: context.sources,
        names: function_names(program),
        guarded_calls: closing_calls,
        wanders: has_calls || program.functions[0].body.summary().jumps,
    };
    let mut unit = c::Unit { settings: settings(program), ..c::Unit::default() };
    for number in order {
        let function = plan.function(number, &mut unit.declarations);
        unit.functions.push(function);
    }

    let name = context.sources.file(context.file).portable_name();
    let mut body = vec![Statement::simple(Expression::call(
        "bfc_start",
        [Expression::string(name.as_bytes())],
    ))];
    if runs_deep {
        body.push(Statement::simple(format!("bfc_run_deep({})", plan.names[0])));
    } else {
        body.extend(unit.functions.pop().into_iter().flat_map(|top_level| top_level.body));
    }
    body.push(Statement::simple("bfc_exit(0)"));
    unit.functions.push(c::Function {
        returns: "int".into(),
        name: "main".into(),
        body,
        ..Default::default()
    });
    unit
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

fn settings(program: &Program) -> Vec<(&'static str, i64)> {
    let machine = program.machine;
    let padding = padding(program);
    let bytes = (machine.cells + 2 * padding) * i64::from(machine.width.bits() / 8);
    vec![
        ("BFC_TAPE_CELL_BITS", machine.width.bits().into()),
        ("BFC_TAPE_CELLS", machine.cells),
        ("BFC_TAPE_MARGIN", LEFT_MARGIN),
        ("BFC_TAPE_PADDING", padding),
        ("BFC_TAPE_IS_ALLOCATED", (bytes > MAX_STATIC_TAPE_BYTES).into()),
        ("BFC_TAPE_EOF_IS_ZERO", (machine.end_of_input == EndOfInput::Zero).into()),
        ("BFC_TAPE_EOF_IS_MINUS_ONE", (machine.end_of_input == EndOfInput::MinusOne).into()),
        ("BFC_TAPE_DEPTH_IS_SET", program.uses(Primitive::SetDepth).into()),
    ]
}

/// How far beyond an edge the program may point or reach before a check stops it: no further than
/// by all of its moves and its farthest offset.
fn padding(program: &Program) -> i64 {
    let (mut moves, mut farthest) = (0, 0);
    for node in program.all_nodes() {
        let mut visit = |cell: i64| farthest = cell.abs().max(farthest);
        node.op.each_read(&mut visit);
        node.op.each_write(&mut visit);
        match &node.op {
            Op::Check(check) => visit(check.cell),
            Op::Move(distance) => moves += distance.abs(),
            _ => {}
        }
    }
    moves + farthest + SCAN_OVERSHOOT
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
