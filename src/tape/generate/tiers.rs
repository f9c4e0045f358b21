//! Decides how much of the C compiler's time each function of a large program gets.
//!
//! Heat is guessed from the loops around a function. That is often wrong, so no tier may run much
//! slower than the best.

use super::plan::Tier;
use super::tables::can_encode;
use crate::backend::CallGraph;
use crate::tape::ir::{Block, MAX_SMALL_SIZE, Op, Program, Role, Variable};
use crate::tape::passes::variables_of;

/// The tier of each function. At most about `most_compiled` statements are C.
pub fn assign(program: &Program, graph: &CallGraph, most_compiled: usize) -> Vec<Tier> {
    let (mut tiers, mut left) = (vec![Tier::Hot; program.functions.len()], program.size());
    for number in coldest_first(program, graph) {
        let body = &program.functions[number].body;
        // A table has its parts inside it.
        let is_ready = |&callee: &usize| {
            tiers[callee] == Tier::Table
                || !matches!(program.functions[callee].role, Role::Part { .. })
        };
        if left > most_compiled
            && !program.pinned
            && graph.callees[number].iter().all(is_ready)
            && can_encode(body)
        {
            tiers[number] = Tier::Table;
        } else if left > MAX_SMALL_SIZE {
            tiers[number] = Tier::Cold;
        }
        left -= body.summary().size;
    }
    tiers
}

/// The functions by the number of loops around their deepest statement, each after its callees.
/// Those that work on the extension's registers come last, since they lose most as tables.
fn coldest_first(program: &Program, graph: &CallGraph) -> Vec<usize> {
    let (mut around, mut heat) =
        (vec![0; program.functions.len()], vec![0; program.functions.len()]);
    for &number in graph.order.iter().rev() {
        heat[number] =
            deepest(&program.functions[number].body, around[number], &mut |callee, loops| {
                around[callee] = loops.max(around[callee]);
            });
    }
    for &number in &graph.order {
        heat[number] =
            graph.callees[number].iter().map(|&callee| heat[callee]).fold(heat[number], usize::max);
    }
    let mut has_registers = vec![false; heat.len()];
    for &number in &graph.order {
        let is_register = |variable| matches!(variable, Variable::Register(_) | Variable::Depth);
        let mut nodes = program.functions[number].body.all_nodes();
        has_registers[number] = graph.callees[number].iter().any(|&callee| has_registers[callee])
            || nodes.any(|node| variables_of(&node.op, false).0.iter().any(is_register));
    }
    let mut order = graph.order.clone();
    order.sort_by_key(|&number| (has_registers[number], heat[number]));
    order
}

/// In how many loops the deepest statement lies. Also reports that number for each call.
fn deepest(block: &Block, loops: usize, report: &mut impl FnMut(usize, usize)) -> usize {
    let mut most = loops;
    for node in block.nodes() {
        if let Op::Call(call) = &node.op {
            report(call.function, loops);
        }
        let inside = loops + usize::from(matches!(node.op, Op::Loop(_)));
        most = node.op.blocks().map(|inner| deepest(inner, inside, report)).fold(most, usize::max);
    }
    most
}
