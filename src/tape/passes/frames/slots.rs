//! Rewrites a function whose stack depth is known everywhere, so that its entries are locals.
//!
//! All that is left of the stack is its depth at the call, `base`, for the two errors.

use std::collections::HashSet;

use super::assign;
use super::shape::{Frame, Level};
use crate::source::Span;
use crate::tape::ir::{Block, Call, Function, Node, Op, Primitive, Role, Value, Variable};

/// Adds to `may_lack` the functions that it may call with fewer entries than they take.
pub fn use_slots(
    function: &mut Function,
    arguments: u8,
    frames: &[Frame],
    may_lack: &mut HashSet<usize>,
) {
    let mut base = Value::Constant(0);
    if function.role != Role::Main {
        base = Variable::Base.into();
        function.parameters =
            [Variable::Base].into_iter().chain((0..arguments).map(Variable::Slot)).collect();
    }
    let mut rewriter = Rewriter { frames, base, arguments, may_lack };
    function.rewrite(|body| rewriter.block(body, &mut Progress::default()));
}

#[derive(Clone, Copy, Default)]
struct Progress {
    level: Level,
    /// The greatest depth for which there is known to be room.
    room: i64,
}

struct Rewriter<'a> {
    frames: &'a [Frame],
    base: Value,
    arguments: u8,
    may_lack: &'a mut HashSet<usize>,
}

impl Rewriter<'_> {
    fn block(&mut self, block: Block, progress: &mut Progress) -> Block {
        let mut nodes = Vec::new();
        block.into_nodes().into_iter().for_each(|node| self.node(node, progress, &mut nodes));
        Block::new(nodes)
    }

    /// Every path ends at the same level, but what one has checked, another may not have.
    fn inner_blocks(&mut self, op: &mut Op, progress: &mut Progress) {
        if op.jumps() {
            progress.room = 0;
        }
        let start = *progress;
        op.rewrite_blocks(|block| {
            let mut end = start;
            let block = self.block(block, &mut end);
            progress.level = end.level;
            block
        });
    }

    fn slot(&self, depth: i64) -> Variable {
        Variable::Slot((depth + i64::from(self.arguments)) as u8)
    }

    fn node(
        &mut self,
        Node { mut op, span }: Node,
        progress: &mut Progress,
        nodes: &mut Vec<Node>,
    ) {
        let before = progress.level;
        let mut need = |what, count| {
            nodes.push(
                Op::act(what, vec![self.base.clone(), Value::Constant(count)], None).at(span),
            );
        };
        match &mut op {
            Op::Act(action) if action.primitive == Primitive::Push => {
                progress.level = before.changed_by(1);
                if progress.level.depth > progress.room && self.base != Value::Constant(0) {
                    progress.room = progress.level.depth;
                    need(Primitive::NeedRoom, progress.room);
                }
                op = assign(self.slot(before.depth), Primitive::Copy, action.inputs.clone());
            }
            Op::Act(action) if action.primitive == Primitive::Pop => {
                progress.level = before.changed_by(-1);
                if progress.level.mark < before.mark {
                    need(Primitive::NeedEntries, -progress.level.mark);
                }
                op = Op::act(
                    Primitive::Copy,
                    vec![self.slot(before.depth - 1).into()],
                    action.output,
                );
            }
            Op::Act(action) if action.primitive == Primitive::Release => {
                progress.level = before.released();
                return;
            }
            Op::Call(call) => self.call(call, &mut progress.level, span, nodes),
            other => self.inner_blocks(other, progress),
        }
        nodes.push(op.at(span));
    }

    fn call(&mut self, call: &mut Call, level: &mut Level, span: Span, nodes: &mut Vec<Node>) {
        let Frame::Slots { arguments } = self.frames[call.function] else { return };
        let depth = level.depth;
        if depth - level.mark < i64::from(arguments) {
            self.may_lack.insert(call.function);
        }
        *level = level.changed_by(-i64::from(arguments));
        nodes.push(
            assign(
                Variable::Spare,
                Primitive::Add,
                vec![self.base.clone(), Value::Constant(depth)],
            )
            .at(span),
        );
        let variables =
            [Variable::Spare].into_iter().chain((level.depth..depth).map(|depth| self.slot(depth)));
        call.arguments = variables.map(Value::from).collect();
    }
}
