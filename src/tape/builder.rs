//! Builds the plain IR of one function: an operation for each command, and a check before the
//! first access after each move.

use std::mem;

use super::ir::{
    Block, Call, Check, Comparison, Node, Op, Primitive, Relation, Side, Target, Test, Value, Width,
};
use crate::source::Span;

pub struct Builder {
    width: Width,
    nodes: Vec<Node>,
    /// What precedes each loop or conditional that is open.
    outer: Vec<Vec<Node>>,
    /// For each side, whether the pointer may have crossed that edge since the last check.
    unchecked: [bool; 2],
}

const ANYWHERE: [bool; 2] = [true; 2];

impl Builder {
    pub fn new(width: Width) -> Builder {
        Builder { width, nodes: Vec::new(), outer: Vec::new(), unchecked: ANYWHERE }
    }

    pub fn finish(self) -> Block {
        Block::new(self.nodes)
    }

    /// The cell at the pointer.
    pub fn cell(&self) -> Value {
        self.width.cell(0).into()
    }

    fn access(&mut self, span: Span) {
        let unchecked = mem::take(&mut self.unchecked);
        for side in Side::BOTH.into_iter().filter(|&side| unchecked[side as usize]) {
            self.nodes.push(Op::Check(Check { side, cell: 0, guard: None }).at(span));
        }
    }

    pub fn increase(&mut self, amount: i64, span: Span) {
        self.access(span);
        let amount = self.width.constant(amount);
        if let Some(Node { op: Op::Update(update), span: run }) = self.nodes.last_mut() {
            update.iter_mut().for_each(|(_, value)| *value = &*value + &amount);
            *run = run.to(span);
        } else {
            self.nodes.push(Op::Update(vec![(0, &self.width.cell(0) + &amount)]).at(span));
        }
    }

    pub fn step(&mut self, distance: i64, span: Span) {
        self.unchecked[Side::of(distance) as usize] = true;
        if let Some(Node { op: Op::Move(earlier), span: run }) = self.nodes.last_mut() {
            *earlier += distance;
            *run = run.to(span);
        } else {
            self.nodes.push(Op::Move(distance).at(span));
        }
    }

    pub fn seek(&mut self, target: Value, span: Span) {
        if target.cells().is_some() {
            self.access(span);
        }
        self.nodes.push(Op::Seek(Box::new(target)).at(span));
        self.unchecked = [false; 2];
    }

    pub fn print(&mut self, bytes: &[u8], span: Span) {
        if !bytes.is_empty() {
            self.nodes.push(Op::Print(bytes.to_vec()).at(span));
        }
    }

    pub fn act(
        &mut self,
        primitive: Primitive,
        inputs: Vec<Value>,
        output: Option<Target>,
        span: Span,
    ) {
        let reads_cell = inputs.iter().any(|input| input.cells().is_some());
        if reads_cell || output.and_then(Target::cell).is_some() {
            self.access(span);
        }
        self.nodes.push(Op::act(primitive, inputs, output).at(span));
    }

    /// Starts the body of a loop or a conditional.
    pub fn open(&mut self, span: Span) {
        self.access(span);
        self.outer.push(mem::take(&mut self.nodes));
    }

    fn close(&mut self) -> Block {
        Block::new(mem::replace(&mut self.nodes, self.outer.pop().unwrap_or_default()))
    }

    pub fn close_loop(&mut self, open: Span, close: Span) {
        self.access(close);
        let body = self.close();
        self.nodes.push(Op::repeat(0, body).at(open.to(close)));
    }

    /// Ends a body that runs if the cell stands in each relation to its value.
    pub fn close_conditional(&mut self, tests: Vec<(Relation, Value)>, head: Span) {
        let body = self.close();
        let compare = |(relation, right)| Comparison { left: self.cell(), relation, right };
        let test = Test(tests.into_iter().map(compare).collect());
        self.nodes.push(Op::branch(test, body, Block::default()).at(head));
    }

    pub fn call(&mut self, function: usize, span: Span) {
        self.nodes.push(Op::Call(Box::new(Call { function, ..Call::default() })).at(span));
        self.unchecked = ANYWHERE;
    }

    pub fn label(&mut self, number: usize, span: Span) {
        self.nodes.push(Op::Label(number).at(span));
        self.unchecked = ANYWHERE;
    }

    pub fn goto(&mut self, label: usize, span: Span) {
        self.nodes.push(Op::Goto(label).at(span));
    }
}
