//! The operations, and what each reads and writes.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use super::{Block, Offset, Polynomial, Primitive, Target, Test, Value};
use crate::source::Span;

/// An operation and its source. Nodes are equal if they do the same, wherever they stand.
#[derive(Clone, Debug, derive_more::PartialEq, derive_more::Eq)]
pub struct Node {
    pub op: Op,
    #[partial_eq(skip)]
    pub span: Span,
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.op.hash(state);
    }
}

/// New values for cells, all computed from the old values. Sorted by cell.
pub type Update = Vec<(Offset, Polynomial)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Update(Update),
    Move(Offset),
    /// Moves the pointer to a cell by its number, or fails.
    Seek(Box<Value>),
    Check(Check),
    Print(Vec<u8>),
    Act(Box<Action>),
    Loop(Box<Loop>),
    If(Box<If>),
    Call(Box<Call>),
    Label(usize),
    Goto(usize),
}

impl Op {
    pub fn at(self, span: Span) -> Node {
        Node { op: self, span }
    }

    pub fn act(primitive: Primitive, inputs: Vec<Value>, output: Option<Target>) -> Op {
        Op::Act(Box::new(Action { primitive, inputs, output }))
    }

    pub fn repeat(cell: Offset, body: Block) -> Op {
        Op::Loop(Box::new(Loop { cell, body, leaves: BTreeMap::new() }))
    }

    pub fn branch(test: Test, then: Block, otherwise: Block) -> Op {
        Op::If(Box::new(If { test, then, otherwise }))
    }

    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = &Block> {
        let blocks = match self {
            Op::Loop(repeat) => [Some(&repeat.body), None],
            Op::If(branch) => [Some(&branch.then), Some(&branch.otherwise)],
            _ => [None, None],
        };
        blocks.into_iter().flatten()
    }

    /// Replaces each block directly inside this operation.
    pub fn rewrite_blocks(&mut self, mut pass: impl FnMut(Block) -> Block) {
        let blocks = match self {
            Op::Loop(repeat) => [Some(&mut repeat.body), None],
            Op::If(branch) => [Some(&mut branch.then), Some(&mut branch.otherwise)],
            _ => [None, None],
        };
        blocks.into_iter().flatten().for_each(|block| *block = pass(std::mem::take(block)));
    }

    /// Makes the operation itself, its blocks aside, work on the cells `shift` further right.
    pub fn shift(&mut self, shift: Offset) {
        let shift_value =
            |value: &mut Value| *value = value.map_cells(|cells| cells.shifted(shift));
        match self {
            _ if shift == 0 => {}
            Op::Update(update) => {
                for (cell, value) in update {
                    (*cell, *value) = (*cell + shift, value.shifted(shift));
                }
            }
            Op::Seek(target) => shift_value(target),
            Op::Check(check) => {
                check.cell += shift;
                check.guard.iter_mut().for_each(|guard| **guard = guard.shifted(shift));
            }
            Op::Act(action) => {
                action.inputs.iter_mut().for_each(shift_value);
                action.output = action.output.map(|target| target.shifted(shift));
            }
            Op::Loop(repeat) => repeat.cell += shift,
            Op::If(branch) => branch.test = branch.test.map_cells(|cells| cells.shifted(shift)),
            Op::Move(_) | Op::Print(_) | Op::Call(_) | Op::Label(_) | Op::Goto(_) => {}
        }
    }

    /// The values that the operation itself takes, those of its blocks aside.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let (values, comparisons): (&[Value], &[_]) = match self {
            Op::Seek(target) => (std::slice::from_ref(target), &[]),
            Op::Act(action) => (&action.inputs, &[]),
            Op::Call(call) => (&call.arguments, &[]),
            Op::If(branch) => (&[], &branch.test.0),
            _ => (&[], &[]),
        };
        values.iter().chain(comparisons.iter().flat_map(|one| [&one.left, &one.right]))
    }

    /// Visits the cells that the operation itself reads.
    pub fn each_read(&self, visit: &mut impl FnMut(Offset)) {
        match self {
            Op::Update(update) => update.iter().for_each(|(_, value)| value.each_cell(visit)),
            Op::Check(check) => check.guard.iter().for_each(|guard| guard.each_cell(visit)),
            Op::Loop(repeat) => visit(repeat.cell),
            Op::Act(action) if action.primitive.shows_state() => visit(0),
            _ => self.values().filter_map(Value::cells).for_each(|cells| cells.each_cell(visit)),
        }
    }

    /// Visits the cells that the operation itself writes.
    pub fn each_write(&self, visit: &mut impl FnMut(Offset)) {
        match self {
            Op::Update(update) => update.iter().for_each(|&(cell, _)| visit(cell)),
            Op::Act(action) => action.output.and_then(Target::cell).into_iter().for_each(visit),
            _ => {}
        }
    }

    /// Visits the cells that the operation itself reads, writes or checks.
    pub fn each_cell(&self, visit: &mut impl FnMut(Offset)) {
        self.each_read(visit);
        self.each_write(visit);
        if let Op::Check(check) = self {
            visit(check.cell);
        }
    }

    /// Whether the operation itself is sure to read or write a cell, which shows that the pointer is near the tape.
    pub fn touches_tape(&self) -> bool {
        let mut touches = false;
        self.each_cell(&mut |_| touches = true);
        match self {
            Op::Check(_) => false,
            Op::Act(action) if action.primitive.shows_state() => false,
            _ => touches,
        }
    }

    /// Whether the C of the operation itself names a position in the source.
    pub fn has_position(&self) -> bool {
        match self {
            Op::Check(_) | Op::Seek(_) => true,
            Op::Act(action) => action.primitive.definition().has_position,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    /// The side that a move heads for.
    pub fn of(distance: Offset) -> Side {
        if distance < 0 { Side::Left } else { Side::Right }
    }

    /// How far toward this side `offset` lies.
    pub fn distance(self, offset: Offset) -> i64 {
        if self == Side::Left { -offset } else { offset }
    }
}

/// Fails if `cell` lies beyond the tape's edge on `side`, unless the guard is zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Check {
    pub side: Side,
    pub cell: Offset,
    pub guard: Option<Box<Polynomial>>,
}

impl Check {
    /// How many cells must lie on its side of the pointer.
    pub fn reach(&self) -> i64 {
        self.side.distance(self.cell)
    }

    /// The same check, made only if `condition` is not zero.
    pub fn only_if(&self, condition: &Polynomial) -> Check {
        let guard = match &self.guard {
            Some(guard) => &condition.is_nonzero() * guard,
            None => condition.clone(),
        };
        Check { guard: Some(Box::new(guard)), ..*self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub primitive: Primitive,
    pub inputs: Vec<Value>,
    pub output: Option<Target>,
}

impl Action {
    /// The letters of a [`Primitive::PutText`], each with its shift.
    pub fn letters(&self) -> impl Iterator<Item = (u8, &Value)> {
        let (text, keys, shifts) = match &self.inputs[..] {
            [Value::Text(text), Value::Text(keys), shifts @ ..] => (&text[..], &keys[..], shifts),
            _ => Default::default(),
        };
        text.bytes().zip(keys.bytes().map(|key| &shifts[usize::from(key - b'a')]))
    }
}

/// Runs its body for as long as `cell` is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    pub cell: Offset,
    pub body: Block,
    /// The values that every round is known to leave, by their distance from `cell`.
    pub leaves: BTreeMap<Offset, u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct If {
    pub test: Test,
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: usize,
    pub arguments: Vec<Value>,
    /// Whether the pointer is known to be the same afterwards.
    pub keeps_pointer: bool,
    /// For a call of a part, the positions that the piece it stands for would report.
    pub positions: Vec<Span>,
}
