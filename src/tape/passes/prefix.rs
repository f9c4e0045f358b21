//! Runs the start of the program at build time, as far as it needs no input and little work.
//!
//! That part becomes its output, the tape that it leaves, and one move. What follows then has a
//! known pointer and known cells.

use crate::tape::evaluate::Evaluator;
use crate::tape::ir::{Block, Machine, Node, Op, Program, Update};

/// Enough for the tables and greetings that programs start with, and over in a few milliseconds.
const FUEL: usize = 50_000;

/// A store is a statement of C, so a loop that fills more cells is better left as a loop.
const MAX_FILLED_CELLS: usize = 512;

pub fn evaluate(program: &mut Program) {
    let machine = program.machine;
    program.functions[0].rewrite(|body| {
        let fuel = FUEL + 4 * body.summary().size;
        let mut nodes = body.into_nodes();
        let mut trial = Evaluator::new(machine, &[], fuel);
        let mut size = 0;
        let done = nodes.iter().take_while(|node| {
            size += node.op.size();
            !node.op.jumps()
                && trial.step(&node.op).is_ok()
                && trial.tape.len() <= MAX_FILLED_CELLS + size
        });
        // The node that stopped the trial has left its traces, so the others are run afresh.
        let count = done.count();
        if let Some(result) = result_of(&nodes[..count], machine, fuel) {
            nodes.splice(..count, result);
        }
        Block::new(nodes)
    });
}

fn result_of(nodes: &[Node], machine: Machine, fuel: usize) -> Option<Vec<Node>> {
    let span = nodes.first()?.span.to(nodes.last()?.span);
    let mut state = Evaluator::new(machine, &[], fuel);
    state.run(nodes).ok()?;
    let filled = state.tape.into_iter().filter(|&(_, value)| value != 0);
    let mut update: Update =
        filled.map(|(cell, value)| (cell, machine.width.constant(value.into()))).collect();
    update.sort();
    let print = Some(state.output).filter(|output| !output.is_empty()).map(Op::Print);
    let stores = update.into_iter().map(|store| Op::Update(vec![store]));
    let ops = print.into_iter().chain(stores).chain([Op::Move(state.pointer)]);
    Some(ops.map(|op| op.at(span)).collect())
}
