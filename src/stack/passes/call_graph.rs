//! Who calls whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use crate::stack::flow::{Expr, Function, FunctionId, Origin, walk_mut};
use crate::stack::ir::Effects;

/// Finds the function that an expression calls.
#[derive(Clone, Copy)]
pub struct Callees {
    dispatcher: Option<usize>,
}

impl Callees {
    pub fn new(functions: &[Function]) -> Callees {
        Callees {
            dispatcher: functions.iter().position(|function| function.origin == Origin::Dispatcher),
        }
    }

    pub fn of(self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Call { function, .. } => Some(function.0 as usize),
            _ => self.dispatcher.filter(|_| expr.own_effects().contains(Effects::CALLS)),
        }
    }
}

fn graph(functions: &[Function]) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    let nodes: Vec<NodeIndex> = functions.iter().map(|_| graph.add_node(())).collect();
    let callees = Callees::new(functions);
    for (function, &caller) in functions.iter().zip(&nodes) {
        function.for_each_expr(|expr| {
            _ = callees.of(expr).map(|callee| graph.add_edge(caller, nodes[callee], ()))
        });
    }
    graph
}

/// The functions that the first one can reach, callees before callers.
pub fn reachable(functions: Vec<Function>) -> Vec<Function> {
    let graph = graph(&functions);
    let mut search = DfsPostOrder::new(&graph, NodeIndex::new(0));
    let order: Vec<usize> =
        std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index).collect();
    let mut new_ids = vec![FunctionId(0); functions.len()];
    order.iter().zip(0..).for_each(|(&old, new)| new_ids[old] = FunctionId(new));

    let mut functions: Vec<Option<Function>> = functions.into_iter().map(Some).collect();
    let mut kept: Vec<Function> = order.iter().filter_map(|&old| functions[old].take()).collect();
    let mut renumber = |expr: &mut Expr| {
        if let Expr::Call { function, .. } = expr {
            *function = new_ids[function.0 as usize];
        }
    };
    for function in &mut kept {
        walk_mut(&mut function.body, &mut |stmt| {
            stmt.exprs_mut().iter_mut().for_each(|expr| expr.walk_mut(&mut renumber))
        });
    }
    kept
}

/// The groups of functions that can call each other, callees' groups first.
pub fn groups(functions: &[Function]) -> Vec<Vec<usize>> {
    let indices = |group: Vec<NodeIndex>| group.into_iter().map(NodeIndex::index).collect();
    kosaraju_scc(&graph(functions)).into_iter().map(indices).collect()
}

/// Tells the calls that may come back to their caller.
pub struct Cycles {
    callees: Callees,
    group_of: Vec<usize>,
}

pub fn cycles(functions: &[Function]) -> Cycles {
    let mut group_of = vec![0; functions.len()];
    for (number, group) in groups(functions).into_iter().enumerate() {
        group.into_iter().for_each(|function| group_of[function] = number);
    }
    Cycles { callees: Callees::new(functions), group_of }
}

impl Cycles {
    pub fn may_recurse(&self, caller: usize, call: &Expr) -> bool {
        self.callees.of(call).is_some_and(|callee| self.group_of[callee] == self.group_of[caller])
    }
}
