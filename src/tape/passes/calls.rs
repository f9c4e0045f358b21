//! Finds the functions that leave the pointer where they found it, and marks their calls.

use crate::tape::ir::{Op, Program};

pub fn mark_pointer_keepers(program: &mut Program) {
    if program.functions.len() == 1 {
        return;
    }
    // Assumed of every function until its body shows otherwise, so that recursion is no obstacle.
    let mut keeps = vec![true; program.functions.len()];
    program.call_graph().settle_upward(|number| {
        let function = &mut program.functions[number];
        function.rewrite(|body| {
            body.expand(&mut |mut node, nodes| {
                if let Op::Call(call) = &mut node.op {
                    call.keeps_pointer = keeps[call.function];
                }
                nodes.push(node);
            })
        });
        let disproved = keeps[number] && !function.body.summary().drift.is_zero();
        keeps[number] &= !disproved;
        disproved
    });
}
