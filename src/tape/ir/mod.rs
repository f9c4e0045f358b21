//! The tape IR: functions whose bodies are trees of operations on cells near the pointer.
//!
//! Touching a cell never fails. What fails is a [`Check`], an operation of its own, so that the
//! passes can merge and move checks without regard to what became of the accesses.

mod block;
mod footprint;
mod listing;
mod op;
mod polynomial;
mod primitive;
mod value;
mod variable;
mod verify;

pub use block::Block;
pub use op::{Action, Call, Check, If, Loop, Node, Op, Side, Update};
pub use polynomial::{Factor, Polynomial, Term, Width};
pub use primitive::{Effect, Primitive};
pub use value::{Comparison, Relation, Target, Test, Value};
pub use variable::{MAX_PINNED_CELLS, MAX_SLOTS, Variable, Variables};
pub use verify::verify;

use std::collections::BTreeSet;

use crate::backend::CallGraph;
use crate::options::{EndOfInput, TapeOptions};
use crate::source::Span;

/// A cell's distance from the pointer; negative to its left.
pub type Offset = i64;

/// How many usable cells lie left of cell 0.
const LEFT_MARGIN: i64 = 1 << 16;

/// More than any machine can allocate, and little enough that no sum of offsets overflows.
const MAX_CELLS: u64 = 1 << 56;

/// About a second of gcc's.
pub const MAX_SMALL_SIZE: usize = 3000;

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
        let TapeOptions { cell_bits, end_of_input, cells, .. } = options;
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

    pub fn call_graph(&self) -> CallGraph {
        let callee =
            |node: &Node| if let Op::Call(call) = &node.op { Some(call.function) } else { None };
        let callees = |function: &Function| {
            Vec::from_iter(function.body.all_nodes().filter_map(callee).collect::<BTreeSet<_>>())
        };
        CallGraph::new(self.functions.iter().map(callees).collect(), 0)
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
