//! Finds which variables each function takes and gives back, so that all of them can be C locals.
//!
//! A function gives back what it may change and a caller may then read. It takes what it may read
//! before writing, which includes what it gives back without always writing.

use crate::backend::CallGraph;
use crate::tape::ir::{Block, Function, Op, Program, Role, Target, Value, Variable, Variables};

/// The variables that an operation itself reads, and those that it writes.
pub fn variables_of(op: &Op, pinned: bool) -> (Variables, Variables) {
    let variable =
        |value: &Value| if let Value::Variable(found) = value { Some(*found) } else { None };
    let mut reads: Variables = op.values().filter_map(variable).collect();
    let mut writes = Variables::default();
    if pinned {
        op.each_read(&mut |cell| reads |= Variable::Cell(cell as u8).into());
        op.each_write(&mut |cell| writes |= Variable::Cell(cell as u8).into());
    } else {
        op.each_cell(&mut |_| reads |= Variable::Pointer.into());
    }
    if matches!(op, Op::Move(_)) {
        reads |= Variable::Pointer.into();
    }
    if matches!(op, Op::Move(_) | Op::Seek(_)) {
        writes |= Variable::Pointer.into();
    }
    if let Op::Act(action) = op {
        let state: Variables = action.primitive.definition().state.iter().copied().collect();
        reads |= if action.primitive.shows_state() { Variables::SHOWN } else { state };
        writes |= state;
        if let Some(Target::Variable(output)) = action.output {
            writes |= output.into();
        }
    }
    (reads, writes)
}

pub fn infer(program: &mut Program, optimising: bool) {
    let graph = program.call_graph();
    let reach = reach(program, &graph);
    let signatures = if optimising {
        let signatures = vec![Signature::default(); reach.len()];
        let mut liveness = Liveness { program, reach: &reach, signatures, disturbed: Vec::new() };
        graph.settle_upward(|function| liveness.revise(function));
        graph.settle_downward(|function| {
            if liveness.revise(function) {
                liveness.disturbed.extend(&graph.callers[function]);
            }
            std::mem::take(&mut liveness.disturbed)
        });
        liveness.signatures
    } else {
        reach
    };
    for (function, signature) in program.functions.iter_mut().zip(signatures).skip(1) {
        (function.inputs, function.outputs) = (signature.inputs, signature.outputs);
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Signature {
    inputs: Variables,
    outputs: Variables,
}

/// Those of `variables` that a function shares with its caller.
fn shared(function: &Function, variables: Variables) -> Variables {
    if matches!(function.role, Role::Part { .. }) {
        variables
    } else {
        variables & Variables::GLOBAL
    }
}

/// The widest signatures: all that each function and its callees mention, and all that they change.
fn reach(program: &Program, graph: &CallGraph) -> Vec<Signature> {
    let mut reach = vec![Signature::default(); program.functions.len()];
    graph.settle_upward(|number| {
        let function = &program.functions[number];
        let own = function.body.all_nodes().map(|node| variables_of(&node.op, program.pinned));
        let called = graph.callees[number]
            .iter()
            .map(|&callee| (reach[callee].inputs, reach[callee].outputs));
        let (reads, mut writes) =
            own.chain(called).fold(Default::default(), |all: (Variables, Variables), more| {
                (all.0 | more.0, all.1 | more.1)
            });
        let inputs = shared(function, reads | writes);
        if function.body.summary().drift.is_zero() {
            writes = writes - Variable::Pointer.into();
        }
        let signature = Signature { inputs, outputs: shared(function, writes) };
        std::mem::replace(&mut reach[number], signature) != signature
    });
    reach
}

struct Liveness<'a> {
    program: &'a Program,
    reach: &'a [Signature],
    signatures: Vec<Signature>,
    /// The functions that must be revised again.
    disturbed: Vec<usize>,
}

/// One backward walk over a function.
#[derive(Clone, Copy)]
struct Walk {
    /// What may be live after a `goto`.
    at_labels: Variables,
    /// Whether it only asks what a loop's body reads first, for which back edges do not matter.
    first_round_only: bool,
}

impl Liveness<'_> {
    /// Whether the function's inputs have grown.
    fn revise(&mut self, number: usize) -> bool {
        let function = &self.program.functions[number];
        let at_labels = self.reach[number].inputs | (Variables::ALL - Variables::GLOBAL);
        let walk = Walk { at_labels, first_round_only: false };
        let inputs =
            shared(function, self.before(&function.body, self.signatures[number].outputs, walk));
        std::mem::replace(&mut self.signatures[number].inputs, inputs) != inputs
    }

    /// What is live before a block, given what is live after it.
    fn before(&mut self, block: &Block, mut live: Variables, walk: Walk) -> Variables {
        for node in block.nodes().iter().rev() {
            let (reads, writes) = variables_of(&node.op, self.program.pinned);
            live = reads
                | match &node.op {
                    Op::Loop(repeat) => self.before_loop(&repeat.body, live | reads, walk),
                    Op::If(branch) => {
                        self.before(&branch.then, live, walk)
                            | self.before(&branch.otherwise, live, walk)
                    }
                    Op::Call(call) => self.before_call(call.function, live),
                    Op::Goto(_) => walk.at_labels,
                    _ => live - writes,
                };
        }
        live
    }

    fn before_loop(&mut self, body: &Block, after: Variables, walk: Walk) -> Variables {
        // Loops that hold jumps are never split, so they may nest too deeply to walk twice.
        if body.summary().jumps {
            self.before(body, walk.at_labels, walk);
            return walk.at_labels;
        }
        let at_head = after
            | self.before(body, Variables::default(), Walk { first_round_only: true, ..walk });
        if !walk.first_round_only {
            self.before(body, at_head, walk);
        }
        at_head
    }

    fn before_call(&mut self, callee: usize, after: Variables) -> Variables {
        let changed = self.reach[callee].outputs;
        let signature = &mut self.signatures[callee];
        let outputs = signature.outputs | (after & changed);
        if std::mem::replace(&mut signature.outputs, outputs) != outputs {
            self.disturbed.push(callee);
        }
        signature.inputs | (after - changed)
    }
}
