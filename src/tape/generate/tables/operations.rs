//! What steps cannot do, such as reading a byte, is a case of one C function. There is a case for
//! each primitive and each compiled function that tables use, not for each use.

use indexmap::IndexSet;

use super::super::plan::Plan;
use super::super::primitives::{apply, move_pointer, pointer};
use super::super::scans::Scan;
use super::super::values::CELL;
use super::{FIRST_ARGUMENT, slot};
use crate::backend::{Passing, Results};
use crate::c::{self, Case, Expression, Inlining, Statement, StatementKind, Type};
use crate::tape::ir::{Primitive, Variable};

pub const NAME: &str = "table_operation";

/// It finds its arguments in the first slots for those, and leaves any result in the very first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Operation {
    Act {
        primitive: Primitive,
        /// For each input, its text if it is one.
        inputs: Vec<Option<String>>,
        has_result: bool,
    },
    Seek,
    Scan(Scan),
    /// Guards against endless recursion.
    Enter,
    Call(usize),
}

fn place(variable: Variable) -> Expression {
    if variable == Variable::Pointer { pointer() } else { slot(variable.index()) }
}

fn argument(index: usize) -> Expression {
    slot(FIRST_ARGUMENT + index)
}

pub fn function(operations: &IndexSet<Operation>, plan: &Plan) -> c::Function {
    let mut body = vec![StatementKind::unused("at")];
    let mut cases = Vec::new();
    for (number, operation) in operations.iter().enumerate() {
        let statements = statements(operation, plan, &mut body);
        cases.push(Case {
            value: Some(Expression::count(number)),
            body: statements.into_iter().map(Statement::from).collect(),
        });
    }
    body.extend([
        StatementKind::Switch(Expression::name("number"), cases),
        StatementKind::Return(Some(pointer())),
    ]);
    let p = CELL.pointer().variable(Variable::Pointer);
    let parameters =
        vec![p.clone(), Type::named("int").variable("number"), Type::string().variable("at")];
    let results = Results { function: NAME, variables: vec![p], passing: Passing::Structure };
    results.define(Inlining::Unsaid, parameters, body.into_iter().map(Statement::from).collect())
}

fn statements(
    operation: &Operation,
    plan: &Plan,
    declarations: &mut Vec<StatementKind>,
) -> Vec<StatementKind> {
    let at = || Expression::name("at");
    vec![match *operation {
        Operation::Act { primitive, ref inputs, has_result } => {
            let input = |(index, text): (usize, &Option<String>)| {
                text.as_ref().map_or_else(|| argument(index), Expression::string)
            };
            let result =
                apply(primitive, inputs.iter().enumerate().map(input).collect(), place, at);
            if has_result {
                StatementKind::assign(argument(0), result)
            } else {
                StatementKind::Evaluate(result)
            }
        }
        Operation::Seek => move_pointer("bfc_tape_seek", [argument(0), at()]),
        Operation::Scan(scan) => scan.statement(scan.mark.map(|_| at())),
        Operation::Enter => StatementKind::call("bfc_enter", [at()]),
        Operation::Call(number) => {
            let callee = &plan.program.functions[number];
            let arguments =
                (0..callee.parameters.len()).map(argument).chain(callee.inputs.iter().map(place));
            let (statements, temporary) = plan
                .results(number)
                .receive(arguments.collect(), callee.outputs.iter().map(place).collect());
            declarations.extend(temporary.map(|temporary| StatementKind::Declare(temporary, None)));
            return statements;
        }
    }]
}
