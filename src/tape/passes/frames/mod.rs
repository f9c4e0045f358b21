//! Decides where each function keeps its stack entries, and adds what calls and returns do to
//! the stack.
//!
//! A return drops everything from the function's mark up, so a function only ever takes entries.
//! If it takes the same number on every path, they become its parameters and its own entries
//! become locals, the *slots*. Any other function works on the stack in memory.

mod shape;
mod slots;

use std::collections::HashSet;

use shape::Frame;

use crate::tape::ir::{
    Block, Function, Node, Op, Primitive, Program, Role, Target, Value, Variable,
};

pub fn lay_out(program: &mut Program, optimising: bool) {
    if !program.all_nodes().any(|node| shape::changes_stack(&node.op)) {
        return;
    }
    let frames = if optimising {
        shape::frames(program)
    } else {
        vec![Frame::Memory; program.functions.len()]
    };
    let addressable = program.uses(Primitive::SetDepth);
    let (graph, mut may_lack) = (program.call_graph(), HashSet::new());
    for (number, function) in program.functions.iter_mut().enumerate() {
        match frames[number] {
            Frame::None => {}
            Frame::Slots { arguments } => {
                slots::use_slots(function, arguments, &frames, &mut may_lack)
            }
            Frame::Memory => {
                may_lack.extend(&graph.callees[number]);
                use_memory(function, &frames, addressable);
            }
        }
    }
    let needs_entries =
        |op: &Op| matches!(op, Op::Act(action) if action.primitive == Primitive::NeedEntries);
    for (_, function) in program
        .functions
        .iter_mut()
        .enumerate()
        .skip(1)
        .filter(|(number, _)| !may_lack.contains(number))
    {
        function.rewrite(|body| {
            body.expand(&mut |node, nodes| {
                nodes.extend(Some(node).filter(|node| !needs_entries(&node.op)))
            })
        });
    }
}

fn assign(target: Variable, primitive: Primitive, inputs: Vec<Value>) -> Op {
    Op::act(primitive, inputs, Some(Target::Variable(target)))
}

fn use_memory(function: &mut Function, frames: &[Frame], addressable: bool) {
    let (is_main, span) = (function.role == Role::Main, function.span.unwrap_or_default());
    function.rewrite(|body| {
        let body =
            body.expand(&mut |node, nodes| call_from_memory(node, frames, addressable, nodes));
        if is_main {
            return body;
        }
        let enter = assign(Variable::Mark, Primitive::Copy, vec![Variable::Depth.into()]);
        let leave = Op::act(Primitive::Release, vec![], None);
        Block::new(
            [enter.at(span)].into_iter().chain(body.into_nodes()).chain([leave.at(span)]).collect(),
        )
    });
}

/// `addressable` says that there may be entries above the top, which every return clears.
fn call_from_memory(mut node: Node, frames: &[Frame], addressable: bool, nodes: &mut Vec<Node>) {
    let span = node.span;
    let Op::Call(call) = &mut node.op else { return nodes.push(node) };
    let discard =
        |count: u8| Op::act(Primitive::Discard, vec![Value::Constant(count.into())], None);
    let afterwards = match frames[call.function] {
        Frame::None => addressable.then(|| discard(0)),
        Frame::Slots { arguments } => {
            call.arguments.push(Variable::Depth.into());
            for slot in 0..arguments {
                let below_top = Value::Constant((arguments - slot).into());
                nodes.push(assign(Variable::Slot(slot), Primitive::Peek, vec![below_top]).at(span));
                call.arguments.push(Variable::Slot(slot).into());
            }
            Some(discard(arguments))
        }
        Frame::Memory => {
            let both = vec![Variable::Mark.into(), Variable::Depth.into()];
            Some(assign(Variable::Mark, Primitive::Minimum, both))
        }
    };
    nodes.push(node);
    nodes.extend(afterwards.map(|op| op.at(span)));
}
