//! Translates the instructions of one definition to the stack IR.
//!
//! Each item of the return stack and each local becomes a slot, and so a C local.

use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;

use super::instruction::{Body, Instruction, Op, Value};
use super::primitives::{
    CATCHES, CAUGHT, EXECUTE, FAIL_IN_SIGHT, FLOAT_OF_BITS, IDENTIFY, LATE, RAISE_IN_SIGHT,
};
use super::program::Lowering;
use super::reach::{Use, use_by};
use super::structure::structure;
use crate::front::forth::kernel::memory::{ADD_STORE, FETCH};
use crate::front::forth::kernel::world::{FAIL, RAISE, THROW};
use crate::front::forth::kernel::{Control, Transfer, floats};
use crate::source::Span;
use crate::stack::arithmetic::{ADD, EQUAL};
use crate::stack::ir::{Block, Constant, LambdaId, OpKind, Primitive, Shuffle, Slot, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    /// By its depth in the definition's part of the return stack.
    Return(usize),
    Local(i64),
    Scratch(usize),
}

pub struct Definition<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// The colon definition, if the instructions are those of one.
    xt: Option<i64>,
    /// The source of the instruction at hand.
    span: Span,
    slots: BTreeMap<Holder, Slot>,
    /// What the function starts with.
    prologue: Vec<OpKind>,
    /// The translation of the instruction at hand.
    code: Block,
}

impl<'l, 'a> Definition<'l, 'a> {
    pub fn new(lowering: &'l mut Lowering<'a>, xt: Option<i64>, span: Span) -> Self {
        Definition {
            lowering,
            xt,
            span,
            slots: BTreeMap::new(),
            prologue: Vec::new(),
            code: Vec::new(),
        }
    }

    pub fn block(&mut self, body: &Body) -> Block {
        let mut pieces = Vec::new();
        let (whole, mut is_done) = (self.span, false);
        for (instruction, (_, next)) in body.instructions.iter().zip(body.pairs()) {
            self.span =
                self.xt.and(self.lowering.words.span_of_cell(instruction.address)).unwrap_or(whole);
            is_done = !is_done && self.instruction(instruction, next);
            pieces.push((std::mem::take(&mut self.code), self.span));
        }
        let prologue = self.prologue.drain(..).map(|kind| kind.at(whole));
        prologue.chain(structure(body, pieces)).collect()
    }

    fn emit(&mut self, kinds: impl IntoIterator<Item = OpKind>) {
        self.code.extend(kinds.into_iter().map(|kind| kind.at(self.span)));
    }

    fn slot(&mut self, holder: Holder, name: Option<&str>) -> Slot {
        *self.slots.entry(holder).or_insert_with(|| self.lowering.program.add_slot(name))
    }

    /// Says whether it has translated the next operation too.
    fn instruction(&mut self, instruction: &Instruction, next: Option<&Op>) -> bool {
        match instruction.op {
            Op::Literal(value) => return self.literal(value, next),
            Op::Float(value) if self.push_late(value) => self.apply(&FLOAT_OF_BITS),
            Op::Float(Value { number, .. }) => {
                self.emit([OpKind::Push(Constant::Float(number as u64)), OpKind::ToFloats])
            }
            Op::Print(ref text) => self.emit([OpKind::Print(text[..].into())]),
            Op::Call(xt) if self.lowering.words.in_compiler(xt) => {
                self.emit([OpKind::Push(Constant::Int(xt)), OpKind::Apply(&EXECUTE)]);
            }
            Op::Call(xt) => self.call(xt),
            Op::Apply(primitive) if self.throws_in_sight(primitive) => {}
            Op::Apply(primitive) => self.apply(primitive),
            Op::Shuffle(shuffle) => self.emit([OpKind::Shuffle(shuffle)]),
            Op::FloatShuffle(shuffle) => self.shuffle_floats(shuffle),
            Op::Transfer(transfer) => self.transfer(transfer, instruction.depth),
            Op::Control(Control::Execute) => self.execute(instruction.address),
            Op::Control(control) => self.control(control, instruction.depth),
            Op::Local(control, cell) => self.local(control, cell),
            Op::Exit => self.emit([OpKind::Return]),
            Op::Jump(_) | Op::JumpIfZero(..) | Op::Nothing => {}
        }
        false
    }

    fn call(&mut self, xt: i64) {
        let Lowering { words, survey, inliner, .. } = self.lowering;
        let Some(body) = inliner.body(*words, survey, xt) else {
            let lambda = self.lowering.lambda(xt);
            return self.emit([OpKind::Invoke(lambda)]);
        };
        let mut inner = Definition::new(self.lowering, Some(xt), self.span);
        let mut block = inner.block(&body);
        let slots = inner.slots;
        self.lowering.inliner.embed(&mut block, self.span);
        self.code.extend(block);
        self.emit(slots.into_values().map(OpKind::Forget));
    }

    /// `address` is that of the token, which may be a deferred word's.
    fn execute(&mut self, address: i64) {
        if self.lowering.reach.is_some() {
            return self.emit([OpKind::Call]);
        }
        let tokens = self.lowering.late.likely.tokens(self.lowering.words.memory.cell(address));
        let likely: Rc<[LambdaId]> = tokens.map(|xt| self.lowering.lambda(xt)).collect();
        if likely.is_empty() {
            self.emit([OpKind::Apply(&EXECUTE)]);
        } else {
            self.emit([OpKind::Apply(&IDENTIFY), OpKind::CallLikely(likely)]);
        }
    }

    fn literal(&mut self, value: Value, next: Option<&Op>) -> bool {
        if self.push_late(value) {
            return false;
        }
        if let Some(access) = next.filter(|_| use_by(next) != Use::Other)
            && let Some(variable) = self.lowering.variable(value.number)
        {
            self.access(variable, access);
            return true;
        }
        let constant = self.lowering.constant(value.number);
        self.emit([OpKind::Push(constant)]);
        false
    }

    /// Pushes a value that the binary reads from a slot, if it is one.
    fn push_late(&mut self, value: Value) -> bool {
        let Some((slot, offset)) = self.lowering.late.slot_of(value) else { return false };
        self.emit([OpKind::Push(Constant::Int(slot)), OpKind::Apply(&LATE)]);
        if offset != 0 {
            self.emit([OpKind::Push(Constant::Int(offset)), OpKind::Apply(&ADD)]);
        }
        true
    }

    fn access(&mut self, variable: VariableId, op: &Op) {
        let (load, store) = (OpKind::Load(variable), OpKind::Store(variable));
        match op {
            _ if op.applies(&FETCH) => self.emit([load]),
            _ if op.applies(&ADD_STORE) => {
                self.emit([load, OpKind::Shuffle(Shuffle::SWAP), OpKind::Apply(&ADD), store])
            }
            _ if op.applies(&floats::FETCH) => self.emit([load, OpKind::ToFloats]),
            _ if op.applies(&floats::STORE) => self.emit([OpKind::FromFloats, store]),
            _ => self.emit([store]),
        }
    }

    /// The floats among a primitive's inputs come first.
    fn apply(&mut self, primitive: &'static Primitive) {
        let (floats, float_results) = Op::Apply(primitive).float_effect();
        self.emit((0..floats).map(|_| OpKind::FromFloats));
        match primitive.inputs.len() {
            2 if floats > 0 => self.emit([OpKind::Shuffle(Shuffle::SWAP)]),
            3 if floats > 0 => {
                self.emit([OpKind::Shuffle(Shuffle { takes: 3, gives: &[2, 0, 1] })])
            }
            _ => {}
        }
        self.emit([OpKind::Apply(primitive)]);
        self.emit((0..float_results).map(|_| OpKind::ToFloats));
    }

    /// After a throw, `catch` uncovers the items that its word had been given. The standard leaves
    /// their values open, yet its own tests expect to find what the word had there when it threw.
    fn throws_in_sight(&mut self, primitive: &'static Primitive) -> bool {
        if !self.xt.is_some_and(|xt| self.lowering.may_be_caught(xt)) {
            return false;
        }
        let raise = OpKind::Apply(&RAISE_IN_SIGHT);
        if ptr::eq(primitive, &THROW) {
            let (then, otherwise) =
                (vec![raise.at(self.span)], vec![OpKind::Shuffle(Shuffle::DROP).at(self.span)]);
            self.emit([OpKind::Shuffle(Shuffle::DUP), OpKind::If { then, otherwise }]);
        } else if ptr::eq(primitive, &RAISE) {
            self.emit([raise]);
        } else if ptr::eq(primitive, &FAIL) {
            self.emit([OpKind::Apply(&FAIL_IN_SIGHT)]);
        } else {
            return false;
        }
        true
    }

    /// Pops into scratch slots, and gives them deepest first.
    fn set_aside(&mut self, count: u8, first: usize, from_floats: bool) -> Vec<Slot> {
        let slots: Vec<Slot> = (first..first + usize::from(count))
            .map(|n| self.slot(Holder::Scratch(n), None))
            .collect();
        for &slot in slots.iter().rev() {
            self.emit(from_floats.then_some(OpKind::FromFloats));
            self.emit([OpKind::Set(slot)]);
        }
        slots
    }

    fn shuffle_floats(&mut self, shuffle: Shuffle) {
        let taken = self.set_aside(shuffle.takes, 0, true);
        for &index in shuffle.gives {
            self.emit([OpKind::Get(taken[usize::from(index)]), OpKind::ToFloats]);
        }
        self.emit(taken.into_iter().map(OpKind::Forget));
    }

    fn transfer(&mut self, Transfer { returns, data }: Transfer, depth: usize) {
        let bottom = depth - usize::from(returns.takes);
        let mut sources: Vec<Slot> =
            (bottom..depth).map(|at| self.slot(Holder::Return(at), None)).collect();
        let scratch = self.set_aside(data.takes, 0, false);
        sources.extend(&scratch);
        let given = data.gives.iter().chain(returns.gives);
        self.emit(given.map(|&index| OpKind::Get(sources[usize::from(index)])));
        let new_depth = bottom + returns.gives.len();
        for at in (bottom..new_depth).rev() {
            let name = (data.takes == 2 && at > bottom).then_some("i");
            let slot = self.slot(Holder::Return(at), name);
            self.emit([OpKind::Set(slot)]);
        }
        let dropped = sources[..depth - bottom].iter().skip(returns.gives.len()).chain(&scratch);
        self.emit(dropped.map(|&slot| OpKind::Forget(slot)));
    }

    fn control(&mut self, control: Control, depth: usize) {
        use OpKind::{Apply, Get, Set};
        match control {
            Control::Loop | Control::PlusLoop => {
                let [limit, index] =
                    [depth - 2, depth - 1].map(|at| self.slot(Holder::Return(at), None));
                if control == Control::Loop {
                    self.emit([
                        Get(index),
                        OpKind::Push(Constant::Int(1)),
                        Apply(&ADD),
                        Set(index),
                    ]);
                    self.emit([Get(index), Get(limit), Apply(&EQUAL)]);
                } else {
                    let copies = OpKind::Shuffle(Shuffle { takes: 2, gives: &[0, 1, 1, 0] });
                    self.emit([Get(index), copies, Apply(&ADD), Set(index), Get(limit)]);
                }
            }
            Control::Catch => self.emit([Apply(&CATCHES), Apply(&CAUGHT)]),
            Control::Pick => self.emit([OpKind::Pick]),
            Control::Roll => self.emit([OpKind::Roll]),
            Control::Depth => self.emit([OpKind::Depth]),
            // The decoder gives no other.
            _ => self.emit([OpKind::Clear]),
        }
    }

    fn local(&mut self, control: Control, cell: i64) {
        let is_float = matches!(control, Control::FloatLocalFetch | Control::FloatLocalStore);
        // Hand-laid code could use one cell in both ways.
        let holder = Holder::Local(if is_float { !cell } else { cell });
        let is_new = !self.slots.contains_key(&holder);
        let name = self.xt.and_then(|xt| self.lowering.words.local_name(xt, cell));
        let slot = self.slot(holder, name);
        if is_new {
            let zero = if is_float { Constant::float(0.0) } else { Constant::Int(0) };
            self.prologue.extend([OpKind::Push(zero), OpKind::Set(slot)]);
        }
        match control {
            Control::LocalFetch => self.emit([OpKind::Get(slot)]),
            Control::FloatLocalFetch => self.emit([OpKind::Get(slot), OpKind::ToFloats]),
            Control::LocalStore => self.emit([OpKind::Set(slot)]),
            _ => self.emit([OpKind::FromFloats, OpKind::Set(slot)]),
        }
    }
}
