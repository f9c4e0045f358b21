//! Who calls whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::mentions::{Callees, Mentions};
use crate::stack::flow::{Expr, Function, FunctionId, walk_mut};

fn graph(mentions: &Mentions) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    let nodes: Vec<NodeIndex> = mentions.by_function.iter().map(|_| graph.add_node(())).collect();
    for (summary, &caller) in mentions.by_function.iter().zip(&nodes) {
        graph.extend_with_edges(summary.calls.iter().map(|&callee| (caller, nodes[callee])));
    }
    graph
}

/// The functions that the first one can reach, callees before callers.
pub fn reachable(functions: Vec<Function>) -> (Vec<Function>, Mentions) {
    let mut mentions = Mentions::of(&functions);
    let graph = graph(&mentions);
    let mut search = DfsPostOrder::new(&graph, NodeIndex::new(0));
    let order: Vec<usize> =
        std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index).collect();
    let mut new_ids = vec![FunctionId(0); functions.len()];
    order.iter().zip(0..).for_each(|(&old, new)| new_ids[old] = FunctionId(new));

    let mut functions: Vec<Option<Function>> = functions.into_iter().map(Some).collect();
    let mut kept: Vec<Function> = order.iter().filter_map(|&old| functions[old].take()).collect();
    mentions.reorder(&kept, &order, &new_ids);
    let mut renumber = |expr: &mut Expr| {
        if let Expr::Call { function, .. } = expr {
            *function = new_ids[function.0 as usize];
        }
    };
    let summaries = kept.iter_mut().zip(&mentions.by_function);
    for (caller, _) in summaries.filter(|(_, summary)| !summary.calls.is_empty()) {
        walk_mut(&mut caller.body, &mut |stmt| {
            stmt.exprs_mut().iter_mut().for_each(|expr| expr.walk_mut(&mut renumber))
        });
    }
    (kept, mentions)
}

/// The groups of functions that can call each other, callees' groups first.
pub fn groups(mentions: &Mentions) -> Vec<Vec<usize>> {
    let indices = |group: Vec<NodeIndex>| group.into_iter().map(NodeIndex::index).collect();
    kosaraju_scc(&graph(mentions)).into_iter().map(indices).collect()
}

/// Tells the calls that may come back to their caller.
pub struct Cycles {
    callees: Callees,
    group_of: Vec<usize>,
}

pub fn cycles(mentions: &Mentions) -> Cycles {
    let mut group_of = vec![0; mentions.by_function.len()];
    for (number, group) in groups(mentions).into_iter().enumerate() {
        group.into_iter().for_each(|function| group_of[function] = number);
    }
    Cycles { callees: mentions.callees, group_of }
}

impl Cycles {
    pub fn may_recurse(&self, caller: usize, call: &Expr) -> bool {
        self.callees.of(call).is_some_and(|callee| self.joins(caller, callee))
    }

    /// Whether each of the two functions can reach the other.
    pub fn joins(&self, caller: usize, callee: usize) -> bool {
        self.group_of[callee] == self.group_of[caller]
    }
}
