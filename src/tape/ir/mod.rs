//! The tape IR: functions whose bodies are trees of operations on cells near the pointer.
//!
//! Touching a cell never fails. What fails is a [`Check`], an operation of its own, so that the
//! passes can merge and move checks without regard to what became of the accesses.

mod block;
mod listing;
mod polynomial;
mod primitive;
mod value;
mod variable;

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

pub use block::Block;
pub use polynomial::{Factor, Polynomial, Term, Width};
pub use primitive::{Effect, Primitive};
pub use value::{Comparison, Relation, Target, Test, Value};
pub use variable::{MAX_PINNED_CELLS, MAX_SLOTS, Variable, Variables};

use crate::options::{EndOfInput, TapeOptions};
use crate::source::Span;

/// A cell's distance from the pointer; negative to its left.
pub type Offset = i64;

/// How many usable cells lie left of cell 0.
const LEFT_MARGIN: i64 = 1 << 16;

/// More than any machine can allocate, and little enough that no sum of offsets overflows.
const MAX_CELLS: u64 = 1 << 56;

/// About a second of gcc's.
const MAX_SMALL_SIZE: usize = 3000;

#[derive(Clone, Copy)]
pub struct Machine {
    pub width: Width,
    /// How many cells there are from cell 0 on.
    pub cells: i64,
    /// How many more lie left of it.
    pub margin: i64,
    pub end_of_input: EndOfInput,
}

impl Machine {
    pub fn new(options: TapeOptions) -> Machine {
        let TapeOptions { cell_bits, end_of_input, cells } = options;
        let cells = cells.min(MAX_CELLS) as i64;
        Machine { width: Width::new(cell_bits), cells, margin: LEFT_MARGIN, end_of_input }
    }

    /// How many cells lie on one side of the cell at `position`; negative beyond the edge.
    pub fn room(self, position: i64, side: Side) -> i64 {
        match side {
            Side::Left => position.saturating_add(self.margin),
            Side::Right => (self.cells - 1).saturating_sub(position),
        }
    }
}

pub struct Program {
    /// The first is the top level.
    pub functions: Vec<Function>,
    pub machine: Machine,
    /// Whether there is no tape: the pointer never moves, and each cell is a variable.
    pub pinned: bool,
}

impl Program {
    pub fn new(functions: Vec<Function>, machine: Machine) -> Program {
        Program { functions, machine, pinned: false }
    }

    /// Every node of every function, however deeply nested.
    pub fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        self.functions.iter().flat_map(|function| function.body.all_nodes())
    }

    /// Roughly how many statements of C it becomes.
    pub fn size(&self) -> usize {
        self.functions.iter().map(|function| function.body.summary().size).sum()
    }

    /// Whether the time that the C compiler takes is worth a little of the program's speed.
    pub fn is_large(&self) -> bool {
        self.size() > MAX_SMALL_SIZE
    }

    pub fn uses(&self, primitive: Primitive) -> bool {
        self.all_nodes().any(|node| matches!(&node.op, Op::Act(act) if act.primitive == primitive))
    }
}

pub struct Function {
    pub role: Role,
    pub span: Option<Span>,
    pub body: Block,
    /// What receives the arguments of a [`Call`].
    pub parameters: Vec<Variable>,
    /// The caller's variables that it needs.
    pub inputs: Variables,
    /// The caller's variables that it gives new values.
    pub outputs: Variables,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Role {
    Main,
    Defined(String),
    /// A piece of a long function. A shared one stands for several identical pieces.
    Part {
        shared: bool,
    },
}

impl Function {
    pub fn new(role: Role, span: Option<Span>, body: Block) -> Function {
        let (inputs, outputs) = Default::default();
        Function { role, span, body, parameters: Vec::new(), inputs, outputs }
    }

    pub fn rewrite(&mut self, pass: impl FnOnce(Block) -> Block) {
        self.body = pass(std::mem::take(&mut self.body));
    }
}

/// An operation and its source. Nodes are equal if they do the same, wherever they stand.
#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub span: Span,
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.op == other.op
    }
}

impl Eq for Node {}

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
    pub fn values(&self) -> Vec<&Value> {
        match self {
            Op::Seek(target) => vec![target],
            Op::Act(action) => action.inputs.iter().collect(),
            Op::Call(call) => call.arguments.iter().collect(),
            Op::If(branch) => {
                branch.test.0.iter().flat_map(|one| [&one.left, &one.right]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Visits the cells that the operation itself reads.
    pub fn each_read(&self, visit: &mut impl FnMut(Offset)) {
        match self {
            Op::Update(update) => update.iter().for_each(|(_, value)| value.each_cell(visit)),
            Op::Check(check) => check.guard.iter().for_each(|guard| guard.each_cell(visit)),
            Op::Loop(repeat) => visit(repeat.cell),
            Op::Act(action) if action.primitive.shows_state() => visit(0),
            _ => self.values().iter().filter_map(|value| value.cells()).for_each(|cells| {
                cells.each_cell(visit);
            }),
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
