//! Which functions call which, and facts about functions that depend on each other.

use std::collections::{BTreeSet, HashSet};

use petgraph::graph::DiGraph;
use petgraph::visit::{DfsPostOrder, Walker};

use super::ir::{Op, Program};

pub struct CallGraph {
    pub callees: Vec<Vec<usize>>,
    pub callers: Vec<Vec<usize>>,
    /// The functions that can run, each after its callees as far as recursion allows.
    pub order: Vec<usize>,
    /// Pairs of caller and callee, of which every cycle of calls holds at least one.
    pub closing_calls: HashSet<(usize, usize)>,
}

fn callees_first(callees: &[Vec<usize>]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    let main = graph.add_node(());

    let calls = callees.iter().enumerate();
    graph.extend_with_edges(
        calls.flat_map(|(caller, all)| all.iter().map(move |&callee| (caller, callee))),
    );
    DfsPostOrder::new(&graph, main).iter(&graph).map(|function| function.index()).collect()
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        let count = program.functions.len();
        let (mut callees, mut callers) = (Vec::new(), vec![Vec::new(); count]);
        for (caller, function) in program.functions.iter().enumerate() {
            let called = function.body.all_nodes().filter_map(|node| match &node.op {
                Op::Call(call) => Some(call.function),
                _ => None,
            });
            let called: BTreeSet<usize> = called.collect();
            called.iter().for_each(|&callee| callers[callee].push(caller));
            callees.push(Vec::from_iter(called));
        }
        let order = callees_first(&callees);
        let (mut done, mut closing_calls) = (vec![false; count], HashSet::new());
        for &caller in &order {
            let unfinished = callees[caller].iter().filter(|&&callee| !done[callee]);
            closing_calls.extend(unfinished.map(|&callee| (caller, callee)));
            done[caller] = true;
        }
        CallGraph { callees, callers, order, closing_calls }
    }

    /// The most calls that can be under way at once, were there no recursion.
    pub fn longest_chain(&self) -> usize {
        let mut chains = vec![0; self.callees.len()];
        for &function in &self.order {
            let longest = self.callees[function].iter().map(|&callee| chains[callee] + 1).max();
            chains[function] = longest.unwrap_or(0);
        }
        chains[0]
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
        let mut rank_of = vec![None; self.callees.len()];
        order.iter().enumerate().for_each(|(rank, &function)| rank_of[function] = Some(rank));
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
