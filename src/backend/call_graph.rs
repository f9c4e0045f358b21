//! Which functions call which, and facts about functions that depend on each other.

use std::collections::{BTreeSet, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

/// Functions are known by their numbers.
pub struct CallGraph {
    pub callees: Vec<Vec<usize>>,
    pub callers: Vec<Vec<usize>>,
    /// The functions that can run, each after its callees as far as recursion allows.
    pub order: Vec<usize>,
    graph: DiGraph<(), (), usize>,
}

impl CallGraph {
    /// The program starts in the function `main`.
    pub fn new(callees: Vec<Vec<usize>>, main: usize) -> CallGraph {
        let mut graph = DiGraph::default();
        callees.iter().for_each(|_| _ = graph.add_node(()));
        let mut callers = vec![Vec::new(); callees.len()];
        for (caller, called) in callees.iter().enumerate() {
            graph.extend_with_edges(called.iter().map(|&callee| (caller, callee)));
            called.iter().for_each(|&callee| callers[callee].push(caller));
        }
        let order = DfsPostOrder::new(&graph, main.into()).iter(&graph);
        CallGraph { order: order.map(NodeIndex::index).collect(), callees, callers, graph }
    }

    /// The groups of functions that can call each other, callees' groups first.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let numbers = |group: Vec<NodeIndex<_>>| group.into_iter().map(NodeIndex::index).collect();
        kosaraju_scc(&self.graph).into_iter().map(numbers).collect()
    }

    /// The pairs of caller and callee where the callee may call back.
    pub fn recursive_calls(&self) -> HashSet<(usize, usize)> {
        let mut group_of = vec![0; self.callees.len()];
        for (number, group) in self.groups().into_iter().enumerate() {
            group.into_iter().for_each(|function| group_of[function] = number);
        }
        self.calls().filter(|&(caller, callee)| group_of[caller] == group_of[callee]).collect()
    }

    /// Fewer such pairs, of which every cycle of calls still holds one.
    pub fn closing_calls(&self) -> HashSet<(usize, usize)> {
        let ranks = self.ranks(&self.order);
        self.calls().filter(|&(caller, callee)| ranks[callee] >= ranks[caller]).collect()
    }

    fn calls(&self) -> impl Iterator<Item = (usize, usize)> {
        let of = |&caller: &usize| self.callees[caller].iter().map(move |&callee| (caller, callee));
        self.order.iter().flat_map(of)
    }

    /// For each function, its place in `order`.
    pub fn ranks(&self, order: &[usize]) -> Vec<Option<usize>> {
        let mut ranks = vec![None; self.callees.len()];
        order.iter().enumerate().for_each(|(rank, &function)| ranks[function] = Some(rank));
        ranks
    }

    /// The most calls that can be under way at once, were there no recursion.
    pub fn longest_chain(&self) -> usize {
        let mut chains = vec![0; self.callees.len()];
        for &function in &self.order {
            let longest = self.callees[function].iter().map(|&callee| chains[callee] + 1).max();
            chains[function] = longest.unwrap_or(0);
        }
        chains.into_iter().max().unwrap_or(0)
    }

    /// Revises each function, callees first, and again whenever a callee's revision says that it
    /// changed something.
    pub fn settle_upward(&self, mut revise: impl FnMut(usize) -> bool) {
        self.settle(&self.order, |function| {
            if revise(function) { self.callers[function].clone() } else { Vec::new() }
        });
    }

    /// Revises each function, callers first, and again whenever a revision names it.
    pub fn settle_downward(&self, revise: impl FnMut(usize) -> Vec<usize>) {
        self.settle(&self.order.iter().rev().copied().collect::<Vec<_>>(), revise);
    }

    /// Sweeps in `order`. What a sweep disturbs behind itself waits for the next, so that a
    /// function with many neighbours is not revised once for each of them.
    fn settle(&self, order: &[usize], mut revise: impl FnMut(usize) -> Vec<usize>) {
        let rank_of = self.ranks(order);
        let mut waiting: BTreeSet<usize> = (0..order.len()).collect();
        let mut next = 0;
        while let Some(&rank) = waiting.range(next..).next().or(waiting.first()) {
            waiting.remove(&rank);
            waiting
                .extend(revise(order[rank]).into_iter().filter_map(|function| rank_of[function]));
            next = rank + 1;
        }
    }
}
