//! The main pass: runs the program symbolically, and writes down only what is left to do.
//!
//! Moves are held back as a shift of later offsets, and stores as polynomials over the cells in
//! memory, until something needs them done. Known values are carried forward. A loop that has a
//! closed form rejoins the straight code around it, so that the loop around that may have one too.

mod closed_form;
mod control;
mod known;

use std::collections::BTreeMap;
use std::mem;

use known::Known;

use crate::source::Span;
use crate::tape::ir::{
    Action, Block, Check, Function, Node, Offset, Op, Polynomial, Primitive, Role, Target, Update,
    Value, Width,
};

/// A store is not held back if its value would grow heavier than this.
const MAX_WEIGHT: usize = 12;

/// How many stores are held back at once.
const MAX_PENDING_CELLS: usize = 32;

pub fn simplify(function: &mut Function, width: Width) {
    let known = if function.role == Role::Main { Known::blank_tape() } else { Known::default() };
    function.rewrite(|body| Simplifier::block(body, width, 0, known).0);
}

struct Simplifier {
    width: Width,
    nodes: Vec<Node>,
    /// How far the program's pointer is ahead of the real one.
    shift: Offset,
    /// The stores that are held back.
    pending: BTreeMap<Offset, Polynomial>,
    pending_span: Option<Span>,
    /// The last move that was held back.
    move_span: Span,
    /// What is known of memory, before the pending stores.
    known: Known,
}

impl Simplifier {
    /// Simplifies a block that starts and ends with the given shift, and gives what is then known.
    fn block(block: Block, width: Width, shift: Offset, known: Known) -> (Block, Known) {
        let move_span = block.nodes().last().map(|node| node.span).unwrap_or_default();
        let (nodes, pending) = Default::default();
        let mut inner =
            Simplifier { width, nodes, shift, pending, pending_span: None, move_span, known };
        inner.run(block.into_nodes());
        inner.catch_up(shift);
        (Block::new(inner.nodes), inner.known)
    }

    fn run(&mut self, nodes: Vec<Node>) {
        for Node { mut op, span } in nodes {
            if needs_real_pointer(&op) {
                self.catch_up(0);
            }
            op.shift(self.shift);
            match op {
                Op::Move(distance) => (self.shift, self.move_span) = (self.shift + distance, span),
                Op::Update(update) => self.assign(update, span),
                Op::Check(check) => self.check(check, span),
                Op::Print(bytes) => self.print(bytes, span),
                Op::Act(action) => self.act(*action, span),
                Op::Loop(repeat) => self.repeat(*repeat, span),
                Op::If(branch) => self.branch(*branch, span),
                Op::Seek(_) | Op::Call(_) | Op::Label(_) | Op::Goto(_) => {
                    self.nodes.push(op.at(span));
                    self.known = Known::default();
                }
            }
        }
    }

    /// Runs nodes that do not move, and whose offsets are shifted already.
    fn run_shifted(&mut self, nodes: Vec<Node>) {
        let shift = mem::take(&mut self.shift);
        self.run(nodes);
        self.shift = shift;
    }

    fn value_of(&self, cell: Offset) -> Polynomial {
        match (self.pending.get(&cell), self.known.get(cell)) {
            (Some(value), _) => value.clone(),
            (None, Some(constant)) => self.width.constant(constant.into()),
            (None, None) => self.width.cell(cell),
        }
    }

    /// What is known once the pending stores are done.
    fn known_now(&self) -> Known {
        let mut known = self.known.clone();
        self.pending.iter().for_each(|(&cell, value)| known.set(cell, value.as_constant()));
        known
    }

    /// Expresses values in terms of memory, after doing the pending stores if that is simpler.
    fn resolve(&mut self, values: &mut [&mut Polynomial]) {
        let resolved = |this: &Self, max_weight| -> Option<Vec<Polynomial>> {
            let value_of = |cell| this.value_of(cell);
            values.iter().map(|value| value.substitute(&value_of, max_weight)).collect()
        };
        let resolved = resolved(self, MAX_WEIGHT).or_else(|| {
            self.store_pending();
            resolved(self, usize::MAX)
        });
        values
            .iter_mut()
            .zip(resolved.into_iter().flatten())
            .for_each(|(value, new)| **value = new);
    }

    fn assign(&mut self, mut update: Update, span: Span) {
        if self.pending.len() >= MAX_PENDING_CELLS {
            self.store_pending();
        }
        self.resolve(&mut update.iter_mut().map(|(_, value)| value).collect::<Vec<_>>());
        self.pending.extend(update);
        self.pending_span = Some(self.pending_span.map_or(span, |earlier| earlier.to(span)));
    }

    fn store_pending(&mut self) {
        let mut update: Update = mem::take(&mut self.pending).into_iter().collect();
        update.retain(|(cell, value)| *value != self.value_of(*cell));
        update.iter().for_each(|(cell, value)| self.known.set(*cell, value.as_constant()));
        if let Some(span) = self.pending_span.take().filter(|_| !update.is_empty()) {
            self.nodes.push(Op::Update(update).at(span));
        }
    }

    /// Does the pending stores, and moves the real pointer until it lags by `shift`.
    fn catch_up(&mut self, shift: Offset) {
        self.store_pending();
        let distance = mem::replace(&mut self.shift, shift) - shift;
        if distance != 0 {
            self.nodes.push(Op::Move(distance).at(self.move_span));
            self.known = self.known.after_move(distance);
        }
    }

    fn check(&mut self, mut check: Check, span: Span) {
        if let Some(guard) = &mut check.guard {
            self.resolve(&mut [guard]);
            match guard.as_constant() {
                Some(0) => return,
                Some(_) => check.guard = None,
                None => **guard = guard.with_same_zeros(),
            }
        }
        self.nodes.push(Op::Check(check).at(span));
    }

    fn print(&mut self, bytes: Vec<u8>, span: Span) {
        if let Some(Node { op: Op::Print(earlier), span: start }) = self.nodes.last_mut() {
            earlier.extend(bytes);
            *start = start.to(span);
        } else {
            self.nodes.push(Op::Print(bytes).at(span));
        }
    }

    fn act(&mut self, mut action: Action, span: Span) {
        let written = action.output.and_then(Target::cell);
        if let (Primitive::Copy, &[Value::Constant(value)], Some(cell)) =
            (action.primitive, &action.inputs[..], written)
        {
            return self.assign(vec![(cell, self.width.constant(value))], span);
        }
        if written.is_some() {
            self.store_pending();
        }
        let inputs = action.inputs.iter_mut();
        self.resolve(&mut inputs.filter_map(Value::cells_mut).collect::<Vec<_>>());
        action.inputs.iter_mut().for_each(|input| *input = input.map_cells(Polynomial::clone));
        match (action.primitive, &action.inputs[..]) {
            (Primitive::PutByte, &[Value::Constant(byte)]) => self.print(vec![byte as u8], span),
            (Primitive::PutDecimal, [Value::Constant(number)]) => {
                self.print(number.to_string().into(), span)
            }
            (Primitive::PutHex, [Value::Constant(number)]) => {
                self.print(format!("{number:x}").into(), span)
            }
            _ => self.nodes.push(Op::Act(Box::new(action)).at(span)),
        }
        written.into_iter().for_each(|cell| self.known.set(cell, None));
    }
}

fn needs_real_pointer(op: &Op) -> bool {
    match op {
        Op::Seek(_) | Op::Call(_) | Op::Label(_) | Op::Goto(_) => true,
        Op::Act(action) => action.primitive.shows_state(),
        Op::Loop(_) => !op.drift().is_zero(),
        _ => false,
    }
}
