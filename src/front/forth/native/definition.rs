//! Translates the nodes of one definition to the stack IR.
//!
//! Each item of the return stack and each local becomes a slot, and so a C local.

use std::collections::BTreeMap;

use super::primitives::{
    self, CATCHES, CAUGHT, CLOSE_FRAME, EXECUTE, IDENTIFY, LATE, OPEN_FRAME, OUTER_FRAME, TAIL_CALL,
};
use super::program::Lowering;
use crate::front::forth::ast::{Kind, Node, Word};
use crate::front::forth::decode::{Frame, Guard};
use crate::front::forth::foreign::{self, Item};
use crate::front::forth::kernel::layout::CELL;
use crate::front::forth::kernel::memory::{ADD_STORE, FETCH};
use crate::front::forth::kernel::world::{FAIL, RAISE, THROW};
use crate::front::forth::kernel::{Control, Transfer, floats};
use crate::source::Span;
use crate::stack::arithmetic::{ADD, EQUAL};
use crate::stack::ir::{
    Block, Code, Constant, Effects, Kinds, Label, OpKind, Primitive, Shuffle, Slot, VariableId,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    /// By its depth in the definition's part of the return stack.
    Return(usize),
    /// By its word and its cell.
    Local(i64, i64),
    Frame,
    TailCalls,
    Scratch(usize),
}

pub struct Definition<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// `None` at the top level.
    word: Option<&'a Word>,
    /// The source of the node at hand, and of those that have none of their own.
    span: Span,
    outer_span: Span,
    slots: BTreeMap<Holder, Slot>,
    /// What the function starts with.
    prologue: Block,
    /// The block being written.
    code: Block,
}

impl<'l, 'a> Definition<'l, 'a> {
    pub fn new(lowering: &'l mut Lowering<'a>, word: Option<&'a Word>, span: Span) -> Self {
        let (slots, prologue, code) = Default::default();
        Definition { lowering, word, span, outer_span: span, slots, prologue, code }
    }

    pub fn whole(&mut self, nodes: &[Node]) -> Block {
        match self.word.and_then(|word| word.frame) {
            Some(Frame::Own(cells)) => {
                self.start_with(
                    Holder::Frame,
                    None,
                    [OpKind::Push(Constant::Int(cells)), OpKind::Apply(&OPEN_FRAME)],
                );
            }
            Some(Frame::Outer) => {
                _ = self.start_with(Holder::Frame, None, [OpKind::Apply(&OUTER_FRAME)])
            }
            None => {}
        }
        self.code = self.block(nodes);
        self.close_frame();
        let body = std::mem::take(&mut self.code);
        self.prologue.drain(..).chain(body).collect()
    }

    fn block(&mut self, nodes: &[Node]) -> Block {
        let (outer, span) = (std::mem::take(&mut self.code), self.span);
        for node in nodes {
            self.span = if node.span == Span::NONE { self.outer_span } else { node.span };
            self.node(&node.kind);
        }
        self.span = span;
        std::mem::replace(&mut self.code, outer)
    }

    fn emit(&mut self, kinds: impl IntoIterator<Item = OpKind>) {
        self.code.extend(kinds.into_iter().map(|kind| kind.at(self.span)));
    }

    fn slot(&mut self, holder: Holder, name: Option<&str>) -> Slot {
        *self.slots.entry(holder).or_insert_with(|| self.lowering.program.add_slot(name))
    }

    /// The slot of a holder, which these operations give its first value if it is new.
    fn start_with(
        &mut self,
        holder: Holder,
        name: Option<&str>,
        first: impl IntoIterator<Item = OpKind>,
    ) -> Slot {
        let is_new = !self.slots.contains_key(&holder);
        let slot = self.slot(holder, name);
        if is_new {
            let kinds = first.into_iter().chain([OpKind::Set(slot)]);
            self.prologue.extend(kinds.map(|kind| kind.at(self.outer_span)));
        }
        slot
    }

    fn close_frame(&mut self) {
        if let Some(Frame::Own(_)) = self.word.and_then(|word| word.frame) {
            let frame = self.slot(Holder::Frame, None);
            self.emit([OpKind::Get(frame), OpKind::Apply(&CLOSE_FRAME)]);
        }
    }

    fn node(&mut self, kind: &Kind) {
        use OpKind::{Apply, Push};
        match *kind {
            Kind::Number(number) => {
                let constant = self.lowering.number(number);
                self.emit([Push(constant)]);
            }
            Kind::Token(xt) => {
                let lambda = self.lowering.lambda(xt);
                self.emit([Push(Constant::Lambda(lambda))]);
            }
            Kind::Float(bits) => self.emit([Push(Constant::Float(bits as u64)), OpKind::ToFloats]),
            Kind::Bound { slot, offset, is_float } => {
                self.emit([Push(Constant::Int(slot)), Apply(&LATE)]);
                self.emit(
                    [Push(Constant::Int(offset)), Apply(&ADD)].into_iter().filter(|_| offset != 0),
                );
                self.emit(
                    [Apply(&floats::FROM_BITS), OpKind::ToFloats].into_iter().filter(|_| is_float),
                );
            }
            Kind::Variable(address, access) => {
                let variable = self.lowering.variable(address);
                self.access(variable, access);
            }
            Kind::Local(Control::LocalAddress, cell, ..) => {
                let frame = self.slot(Holder::Frame, None);
                self.emit([OpKind::Get(frame), Push(Constant::Int(cell * CELL)), Apply(&ADD)]);
            }
            Kind::Local(control, cell, word, ref name) => {
                self.local(control, cell, word, name.as_deref())
            }
            Kind::TailCall => {
                let calls =
                    self.start_with(Holder::TailCalls, Some("calls"), [Push(Constant::Int(0))]);
                self.emit([OpKind::Get(calls), Apply(&TAIL_CALL), OpKind::Set(calls)]);
            }
            Kind::Print(ref text) => self.emit([OpKind::Print(text[..].into())]),
            Kind::Call(xt) => {
                let lambda = self.lowering.lambda(xt);
                self.emit([OpKind::Invoke(lambda)]);
            }
            Kind::Foreign(key) => self.call_c(&self.lowering.ast.foreign.words[&key]),
            Kind::CallThreaded(ref token, ref title) => {
                if let Kind::Number(xt) = **token {
                    self.lowering.name(xt, "XT", title);
                }
                self.node(token);
                self.emit([Apply(&EXECUTE)]);
            }
            Kind::Execute(ref likely) => self.execute(likely),
            Kind::Apply(primitive) if self.word.is_some_and(|word| word.may_be_caught) => {
                self.apply_under_catch(primitive);
            }
            Kind::Apply(primitive) => self.apply(primitive),
            Kind::Shuffle(shuffle) => self.emit([OpKind::Shuffle(shuffle)]),
            Kind::FloatShuffle(shuffle) => self.shuffle_floats(shuffle),
            Kind::Transfer(transfer, depth) => self.transfer(transfer, depth),
            Kind::Control(control, depth) => self.control(control, depth),
            Kind::If(guard, ref stay, ref jump) => {
                let (stay, jump) = (self.block(stay), self.block(jump));
                self.choose(guard, stay, jump);
            }
            Kind::Loop(ref body) => {
                let body = self.block(body);
                self.emit([OpKind::Loop(body)]);
            }
            Kind::Leave => self.emit([OpKind::Break]),
            Kind::Label(label) => self.emit([OpKind::Label(Label(label))]),
            Kind::Goto(label) => self.emit([OpKind::Goto(Label(label))]),
            Kind::Exit => {
                self.close_frame();
                self.emit([OpKind::Return]);
            }
            Kind::Run(_, ref body) => body.iter().for_each(|node| self.node(&node.kind)),
        }
    }

    fn choose(&mut self, guard: Guard, stay: Block, jump: Block) {
        let (then, mut otherwise) =
            if guard == Guard::JumpsOnNonzero { (jump, stay) } else { (stay, jump) };
        // Each arm of a `?dup if` has a fixed effect, which `?dup` alone has not.
        if guard != Guard::Plain {
            self.emit([OpKind::Shuffle(Shuffle::DUP)]);
            otherwise.insert(0, OpKind::Shuffle(Shuffle::DROP).at(self.span));
        }
        self.emit([OpKind::If { then, otherwise }]);
    }

    fn execute(&mut self, likely: &[i64]) {
        if self.lowering.ast.interpreter.is_none() {
            // Every token that can get here is a lambda, and the optimiser finds which.
            self.emit([OpKind::Call]);
        } else if likely.is_empty() {
            self.emit([OpKind::Apply(&EXECUTE)]);
        } else {
            let likely = likely.iter().map(|&xt| self.lowering.lambda(xt)).collect();
            self.emit([OpKind::Apply(&IDENTIFY), OpKind::CallLikely(likely)]);
        }
    }

    fn access(&mut self, variable: VariableId, access: &Primitive) {
        let (load, store) = (OpKind::Load(variable), OpKind::Store(variable));
        match access {
            _ if access.is(&FETCH) => self.emit([load]),
            _ if access.is(&ADD_STORE) => {
                self.emit([load, OpKind::Shuffle(Shuffle::SWAP), OpKind::Apply(&ADD), store])
            }
            _ if access.is(&floats::FETCH) => self.emit([load, OpKind::ToFloats]),
            _ if access.is(&floats::STORE) => self.emit([OpKind::FromFloats, store]),
            _ => self.emit([store]),
        }
    }

    fn apply(&mut self, primitive: &'static Primitive) {
        let (floats, float_results) = floats::effect(primitive);
        self.emit((0..floats).map(|_| OpKind::FromFloats));
        // The floats arrive on top, last one first, but the primitive takes them deepest.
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
    fn apply_under_catch(&mut self, primitive: &'static Primitive) {
        if primitive.is(&THROW) {
            let raise = OpKind::Apply(with_stack_in_memory(&RAISE)).at(self.span);
            self.choose(Guard::KeepsNonzero, vec![raise], Block::new());
        } else if primitive.is(&RAISE) || primitive.is(&FAIL) {
            self.apply(with_stack_in_memory(primitive));
        } else {
            self.apply(primitive);
        }
    }

    fn call_c(&mut self, word: &foreign::Word) {
        let (takes, gives) = word.signature.items();
        // C takes cells and floats in one list.
        if takes.contains(&Item::Float) {
            let slots =
                Vec::from_iter((0..takes.len()).map(|n| self.slot(Holder::Scratch(n), None)));
            for (&item, &slot) in takes.iter().zip(&slots).rev() {
                self.emit((item == Item::Float).then_some(OpKind::FromFloats));
                self.emit([OpKind::Set(slot)]);
            }
            self.emit(slots.iter().flat_map(|&slot| [OpKind::Get(slot), OpKind::Forget(slot)]));
        }
        self.emit([OpKind::Apply(primitives::of_foreign(word, self.lowering.ast.calls_back))]);
        self.emit(gives.contains(&Item::Float).then_some(OpKind::ToFloats));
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
        // All are fetched before any is set, since an item may move to the place of another.
        let given = data.gives.iter().chain(returns.gives);
        self.emit(given.map(|&index| OpKind::Get(sources[usize::from(index)])));
        let new_depth = bottom + returns.gives.len();
        for at in (bottom..new_depth).rev() {
            // The upper of two items that go there together is, as a rule, the index of a `do`.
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

    fn local(&mut self, control: Control, cell: i64, word: i64, name: Option<&str>) {
        let is_float = matches!(control, Control::FloatLocalFetch | Control::FloatLocalStore);
        // Hand-laid code could use one cell in both ways.
        let holder = Holder::Local(word, if is_float { !cell } else { cell });
        // A jump may pass the declaration, and the IR needs a `Set` on every path.
        let zero = if is_float { Constant::float(0.0) } else { Constant::Int(0) };
        let slot = self.start_with(holder, name, [OpKind::Push(zero)]);
        match control {
            Control::LocalFetch => self.emit([OpKind::Get(slot)]),
            Control::FloatLocalFetch => self.emit([OpKind::Get(slot), OpKind::ToFloats]),
            Control::LocalStore => self.emit([OpKind::Set(slot)]),
            _ => self.emit([OpKind::FromFloats, OpKind::Set(slot)]),
        }
    }
}

/// The same function on cells, but the optimiser takes it for one that looks at the stack.
fn with_stack_in_memory(primitive: &'static Primitive) -> &'static Primitive {
    let Code::Function(name) = primitive.code else { return primitive };
    let takes = vec![Kinds::INT; primitive.inputs.len()];
    Primitive::made(name, &takes, &[], primitive.effects | Effects::READS_STACK)
}
