//! The passes that follow specialisation, each from flow IR to flow IR, and the one before it.

mod call_graph;
mod coalesce;
mod dead_code;
mod expressions;
mod forward;
mod liveness;
mod localise;
mod loop_exits;
mod mentions;
mod outline;
mod ownership;
mod recursion;
mod storage;
mod usage;

pub use outline::outline;

use super::flow::{Flow, Function, Storage};
use super::ir::Program;
use super::specialise::Mode;

/// From the specialiser's functions to those that the C generator prints.
pub fn refine(program: Program, functions: Vec<Function>, mode: Mode) -> Flow {
    let optimising = mode == Mode::Optimising;
    let (functions, mut mentions) = call_graph::reachable(functions);
    let mut flow = Flow { program, functions, storage: Storage::default() };
    dead_code::remove(&mut flow, &mut mentions);
    storage::choose(&mut flow, &mut mentions);
    if optimising {
        localise::localise(&mut flow, &mut mentions);
    }
    let usage = dead_code::remove(&mut flow, &mut mentions);
    let recursive = call_graph::cycles(&mentions);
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
