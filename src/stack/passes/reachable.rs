//! Drops the functions that nothing calls, and puts callees before their callers.

use super::mentions::Mentions;
use crate::stack::flow::{Expr, Function, FunctionId, walk_mut};

/// `functions` starts with the main one, and the result ends with it.
pub fn keep(functions: Vec<Function>) -> (Vec<Function>, Mentions) {
    let graph = Mentions::of(&functions).call_graph();
    let numbers = graph.ranks(&graph.order);
    let mut functions: Vec<Option<Function>> = functions.into_iter().map(Some).collect();
    let mut kept = Vec::from_iter(graph.order.iter().filter_map(|&old| functions[old].take()));
    let mut renumber = |expr: &mut Expr| {
        if let Expr::Call { function, .. } = expr {
            *function = FunctionId(numbers[function.0 as usize].unwrap_or(0) as u32);
        }
    };
    for caller in &mut kept {
        walk_mut(&mut caller.body, &mut |stmt| {
            stmt.exprs_mut().iter_mut().for_each(|expr| expr.walk_mut(&mut renumber))
        });
    }
    let mentions = Mentions::of(&kept);
    (kept, mentions)
}
