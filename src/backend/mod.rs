//! What the stack and tape back ends do alike, whatever their IR: they follow calls, cut long
//! functions, give back several results, start the program, and check their own work.

mod call_graph;
mod positions;
mod results;
pub mod split;
pub mod verify;

pub use call_graph::CallGraph;
pub use positions::Positions;
pub use results::{Passing, Results};

use crate::c::{Expression, Function, Statement, Type, Variable};
use crate::source::SourceMap;

/// C's `main`, which runs `program` between the runtime's start and its end.
pub fn main(sources: &SourceMap, parameters: Vec<Variable>, program: Vec<Statement>) -> Function {
    let start = Statement::call("bfc_start", [Expression::string(&*sources.main_name())]);
    let end = Statement::call("bfc_exit", [Expression::integer(0)]);
    let body = [start].into_iter().chain(program).chain([end]).collect();
    Function {
        is_library: false,
        ..Function::external(Type::named("int").variable("main"), parameters, body)
    }
}
