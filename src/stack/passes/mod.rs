//! The passes that follow specialisation, each from flow IR to flow IR, and the one before it.

mod call_sites;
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
mod reachable;
mod recursion;
mod sequences;
mod storage;
mod untag;
mod usage;

pub use outline::outline;

use super::flow::{Flow, Function, Storage, verify};
use super::ir::Program;
use super::specialise::Mode;
use crate::diagnostic::Result;

/// From the specialiser's functions to those that the C generator prints.
pub fn refine(
    program: Program,
    functions: Vec<Function>,
    mode: Mode,
    lists_calls: bool,
) -> Result<Flow> {
    let optimising = mode == Mode::Optimising;
    let (functions, mut mentions) = reachable::keep(functions);
    let mut flow = Flow { program, functions, storage: Storage::default() };
    verify::all(&flow, "specialise")?;
    dead_code::remove(&mut flow, &mut mentions);
    storage::choose(&mut flow, &mut mentions);
    verify::all(&flow, "dead_code or storage")?;
    if optimising {
        localise::localise(&mut flow, &mut mentions);
    }
    let usage = dead_code::remove(&mut flow, &mut mentions);
    verify::all(&flow, "localise or dead_code")?;

    let (recursive, counted) = (mentions.call_graph().recursive_calls(), flow.program.counted);
    let dialect = flow.program.dialect;
    let parts = call_sites::parts(&flow);
    let mut callees = expressions::Callees::default();
    // All the rest while one function is in the processor's cache.
    for index in 0..flow.functions.len() {
        if optimising {
            let untagger =
                untag::Untagger { program: &flow.program, storage: &flow.storage, usage: &usage };
            untagger.function(&mut flow.functions[index]);
        }
        let may_recurse = |callee| recursive.contains(&(index, callee));
        let mut run = |name, pass: &dyn Fn(&mut Function)| {
            pass(&mut flow.functions[index]);
            verify::function(&flow, index, name)
        };
        if optimising {
            run("forward", &|code| forward::forward_copies(code, &usage))?;
            run("unbuilt", &|code| sequences::leave_unbuilt(code, &usage, dialect, counted))?;
            run("copies", &|code| sequences::spare_copies(code, &usage))?;
        }
        run("ownership", &|code| ownership::count_references(code, &usage, counted))?;
        if optimising {
            run("coalesce", &|code| coalesce::coalesce(code, &usage))?;
        }
        run("loop_exits", &loop_exits::hoist_releases)?;
        run("recursion", &|code| {
            recursion::guard(code, |call| mentions.callees.of(call).is_some_and(may_recurse));
        })?;
        if lists_calls {
            run("call_sites", &|code| call_sites::record(code, &parts))?;
        }
        run("expressions", &|code| expressions::nest(code, &callees))?;
        run("filters", &sequences::collect_without_branches)?;
        if optimising && dialect.tagged {
            sequences::pin(&mut flow.functions[index], &flow.storage);
            verify::function(&flow, index, "pins")?;
        }
        callees.add(&flow.functions[index]);
    }
    Ok(flow)
}
