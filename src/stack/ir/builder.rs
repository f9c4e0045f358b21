//! Builds the IR of a language whose control flow takes lambdas from the stack.
//!
//! This is where lambdas are resolved: one written just before the command that runs it gives its
//! body, so that `[…]?` becomes an `if` and `[…][…]#` a loop.

use std::ops::RangeInclusive;

use super::{
    Block, Constant, Kinds, LambdaId, Op, OpKind, Primitive, Program, Shuffle, Slot, TextId,
    VariableId,
};
use crate::source::Span;

/// How deeply inlined lambdas may nest. C compilers limit the nesting of blocks.
const MAX_INLINE_DEPTH: usize = 24;

/// How many levels more a loop counts for, since its analysis is repeated for each loop around it.
const LOOP_DEPTH: usize = 2;

pub struct Builder {
    pub program: Program,
    /// The command being lowered.
    pub span: Span,
    block: Block,
    inlining: bool,
    /// For each lambda, how many levels of lambdas are inlined in it.
    depths: Vec<usize>,
    /// The same for the lambda being built.
    depth: usize,
    /// The same for the lambdas that the command being lowered has taken.
    taken_depth: usize,
    /// The slots taken by the command being lowered.
    scratch: Vec<Slot>,
}

impl Builder {
    pub fn new(program: Program, inlining: bool) -> Builder {
        let (span, block, depths, depth, taken_depth, scratch) = Default::default();
        Builder { program, span, block, inlining, depths, depth, taken_depth, scratch }
    }

    /// The program whose main block is all that was emitted.
    pub fn finish(mut self) -> Program {
        self.program.main = self.block;
        self.program
    }

    /// Lowers one command of the source.
    pub fn command(&mut self, span: Span, lower: impl FnOnce(&mut Builder)) {
        self.span = span;
        self.taken_depth = 0;
        let outer = self.scratch.len();
        lower(self);
        for slot in self.scratch.split_off(outer) {
            self.emit(OpKind::Forget(slot));
        }
    }

    pub fn emit(&mut self, kind: OpKind) {
        self.block.push(kind.at(self.span));
    }

    pub fn emit_all(&mut self, kinds: impl IntoIterator<Item = OpKind>) {
        kinds.into_iter().for_each(|kind| self.emit(kind));
    }

    pub fn append(&mut self, block: Block) {
        self.block.extend(block);
    }

    pub fn push(&mut self, constant: Constant) {
        self.emit(OpKind::Push(constant));
    }

    pub fn push_text(&mut self, elements: impl IntoIterator<Item = impl Into<u32>>) {
        let (index, _) =
            self.program.texts.insert_full(elements.into_iter().map(Into::into).collect());
        self.push(Constant::Text(TextId(index as u32)));
    }

    pub fn apply(&mut self, primitive: &'static Primitive) {
        self.emit(OpKind::Apply(primitive));
    }

    pub fn shuffle(&mut self, shuffle: Shuffle) {
        self.emit(OpKind::Shuffle(shuffle));
    }

    pub fn expect(&mut self, depth: u8, kinds: Kinds) {
        self.emit(OpKind::Expect { depth, kinds });
    }

    /// What `build` emits, as a block of its own.
    pub fn block(&mut self, build: impl FnOnce(&mut Builder)) -> Block {
        let (outer, span) = (std::mem::take(&mut self.block), self.span);
        build(self);
        self.span = span;
        std::mem::replace(&mut self.block, outer)
    }

    /// Makes a lambda of what `build` emits. Its source is the current command.
    pub fn lambda(&mut self, build: impl FnOnce(&mut Builder, LambdaId)) -> LambdaId {
        let id = self.program.add_lambda(self.span, Block::new());
        self.depths.push(0);
        let outer_depth = std::mem::take(&mut self.depth);
        self.program.lambda_mut(id).body = self.block(|code| build(code, id));
        self.depths[id.0 as usize] = std::mem::replace(&mut self.depth, outer_depth);
        id
    }

    pub fn push_lambda(&mut self, build: impl FnOnce(&mut Builder)) {
        let id = self.lambda(|code, _| build(code));
        self.push(Constant::Lambda(id));
    }

    /// A slot that lasts until the end of the command.
    pub fn slot(&mut self) -> Slot {
        let slot = self.program.add_slot(None);
        self.scratch.push(slot);
        slot
    }

    /// Pops a value into such a slot.
    pub fn set_aside(&mut self) -> Slot {
        let slot = self.slot();
        self.emit(OpKind::Set(slot));
        slot
    }

    /// Whether the last `count` operations each push a lambda, and may be inlined.
    pub fn ends_with_lambdas(&self, count: usize) -> bool {
        let last = self.block.iter().rev().take(count);
        self.inlining && last.filter_map(pushed_lambda).count() == count
    }

    /// Pops a lambda, and gives the code that runs it, to be placed once.
    pub fn take_lambda(&mut self) -> Block {
        let Some(id) = self.block.last().and_then(pushed_lambda).filter(|_| self.inlining) else {
            let slot = self.set_aside();
            return self.block(|code| code.emit_all([OpKind::Get(slot), OpKind::Call]));
        };
        self.block.pop();
        let depth = self.depths[id.0 as usize];
        if depth >= MAX_INLINE_DEPTH {
            return vec![OpKind::Invoke(id).at(self.span)];
        }
        self.taken_depth = self.taken_depth.max(depth + 1);
        self.depth = self.depth.max(depth + 1);
        let lambda = self.program.lambda_mut(id);
        lambda.is_inlined = true;
        let mut body = std::mem::take(&mut lambda.body);
        if !body.is_empty() {
            body.insert(0, OpKind::BeginInlined(id).at(lambda.span));
            body.push(OpKind::EndInlined(id).at(lambda.span));
        }
        body
    }

    /// Like `take_lambda`, but anything else is refused at once, whether or not it would be run.
    pub fn take_checked_lambda(&mut self) -> Block {
        if !self.ends_with_lambdas(1) {
            self.expect(0, Kinds::LAMBDA);
        }
        self.take_lambda()
    }

    /// Takes back an integer within `range` that was pushed just before, to build on its value.
    pub fn take_integer(&mut self, range: RangeInclusive<i64>) -> Option<i64> {
        let OpKind::Push(Constant::Int(value)) = self.block.last()?.kind else { return None };
        (self.inlining && range.contains(&value)).then(|| self.block.pop()).map(|_| value)
    }

    /// Pops into a variable.
    pub fn store(&mut self, variable: VariableId) {
        self.name_lambda(variable);
        self.emit(OpKind::Store(variable));
    }

    /// Names a lambda that was pushed just before after the variable it is about to go to.
    pub fn name_lambda(&mut self, variable: VariableId) {
        if let Some(id) = self.block.last().and_then(pushed_lambda) {
            self.program.lambda_mut(id).name = Some(self.program.variable(variable).name.clone());
        }
    }

    /// `( f -- )`
    pub fn call(&mut self) {
        if self.ends_with_lambdas(1) {
            let body = self.take_lambda();
            self.append(body);
        } else {
            self.emit(OpKind::Call);
        }
    }

    /// `( flag f -- )`
    pub fn if_then(&mut self) {
        let then = self.take_lambda();
        self.emit(OpKind::If { then, otherwise: Block::new() });
    }

    /// `( flag f g -- )`
    pub fn if_else(&mut self) {
        let otherwise = self.take_lambda();
        let then = self.take_lambda();
        self.emit(OpKind::If { then, otherwise });
    }

    /// `( test body -- )`
    pub fn while_do(&mut self) {
        let body = self.take_lambda();
        let test = self.take_lambda();
        self.repeat(|code| {
            code.append(test);
            code.break_unless();
            code.append(body);
        });
    }

    pub fn repeat(&mut self, build: impl FnOnce(&mut Builder)) {
        let body = self.block(build);
        self.depth = self.depth.max(self.taken_depth + LOOP_DEPTH);
        // The command follows the lambdas that it runs, but the loop starts with them.
        let span = body.first().map_or(self.span, |first| self.span.to(first.span));
        self.block.push(OpKind::Loop(body).at(span));
    }

    /// `( flag -- )` leaves the innermost loop if the flag is false.
    pub fn break_unless(&mut self) {
        let otherwise = vec![OpKind::Break.at(self.span)];
        self.emit(OpKind::If { then: Block::new(), otherwise });
    }

    /// `( flag -- )` chooses between two blocks.
    pub fn branch(
        &mut self,
        then: impl FnOnce(&mut Builder),
        otherwise: impl FnOnce(&mut Builder),
    ) {
        let (then, otherwise) = (self.block(then), self.block(otherwise));
        self.emit(OpKind::If { then, otherwise });
    }

    /// Chooses by the kind of the item `depth` below the top.
    pub fn if_kind(
        &mut self,
        (depth, kinds): (u8, Kinds),
        then: impl FnOnce(&mut Builder),
        otherwise: impl FnOnce(&mut Builder),
    ) {
        let (then, otherwise) = (self.block(then), self.block(otherwise));
        self.emit(OpKind::IfKind { depth, kinds, then, otherwise });
    }
}

fn pushed_lambda(op: &Op) -> Option<LambdaId> {
    match op.kind {
        OpKind::Push(Constant::Lambda(id)) => Some(id),
        _ => None,
    }
}
