//! The passes that follow specialisation, each from flow IR to flow IR, and the one before it.

mod call_graph;
mod coalesce;
mod dead_code;
mod expressions;
mod forward;
mod liveness;
mod localise;
mod loop_exits;
mod outline;
mod ownership;
mod recursion;
mod storage;
mod usage;

pub use outline::outline;

use super::flow::{Flow, Function, Storage};
use super::ir::Program;
use super::specialise::Mode;
use usage::Usage;

/// From the specialiser's functions to those that the C generator prints.
pub fn refine(program: Program, functions: Vec<Function>, mode: Mode) -> Flow {
    let optimising = mode == Mode::Optimising;
    let mut flow =
        Flow { program, functions: call_graph::reachable(functions), storage: Storage::default() };
    dead_code::remove(&mut flow);
    storage::choose(&mut flow);
    if optimising {
        localise::localise(&mut flow);
    }
    dead_code::remove(&mut flow);

    let usage = Usage::of(&flow);
    let recursive = call_graph::cycles(&flow.functions);
    for (index, function) in flow.functions.iter_mut().enumerate() {
        if optimising {
            forward::forward_copies(function, &usage);
        }
        ownership::count_references(function, &usage, flow.program.counted);
        if optimising {
            coalesce::coalesce(function, &usage);
        }
        loop_exits::hoist_releases(function);
        recursion::guard(function, index, &recursive);
        expressions::nest(function);
    }
    flow
}
