//! A definition as the decoder gives it: a flat list of instructions, with jumps among them.

use std::collections::BTreeSet;
use std::ptr;
use std::rc::Rc;

use crate::front::forth::kernel::layout::in_stack_area;
use crate::front::forth::kernel::{Control, Transfer};
use crate::stack::ir::{Primitive, Shuffle};

/// Why a definition can run only as threaded code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It reaches past its own items on the return stack.
    ReturnStack,
    /// It computes with a return address, or returns to an item of its own.
    ReturnAddress,
    /// The depth of the return stack differs from one round of a loop to the next.
    UnevenLoop,
    StackPointers,
    NotCode,
    /// It calls this word, which needs a threaded caller.
    Calls(i64),
    /// It executes tokens, and this word, which needs a threaded caller, may be among them.
    MayExecute(i64),
    /// Nothing marks its end, so the binary would not know when to bind it.
    NeverFinished,
}

/// Where a number comes from. That decides whether the binary may find another in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Fixed,
    /// The literal in this cell.
    Cell(i64),
    /// The body of the word with this token.
    Word(i64),
    Constant(i64),
    /// A string, or a return address, within a definition.
    Text {
        word: i64,
        length: i64,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub number: i64,
    pub origin: Origin,
}

/// What a conditional jump does with its flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    Plain,
    /// `?dup if`: the flag stays unless it is zero, which jumps.
    KeepsNonzero,
    /// `?dup 0= if`: the flag stays unless it is zero, and all else jumps.
    JumpsOnNonzero,
}

#[derive(Clone, Debug)]
pub enum Op {
    Literal(Value),
    /// The number is the bits.
    Float(Value),
    Print(Rc<[u8]>),
    /// Calls a colon definition.
    Call(i64),
    Apply(&'static Primitive),
    Shuffle(Shuffle),
    FloatShuffle(Shuffle),
    Transfer(Transfer),
    Control(Control),
    /// An access to this cell of the frame of this word.
    Local(Control, i64, i64),
    /// Counts a call of itself that has become a jump to its start.
    TailCall,
    /// The targets are places.
    Jump(i64),
    JumpIfZero(i64, Guard),
    Exit,
    /// Holds the place of a word that does nothing, since a jump may lead there.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    /// Where its token stands among those of the body, and in memory.
    pub place: i64,
    pub address: i64,
    /// How many items the definition has on the return stack before it.
    pub depth: usize,
}

/// What a cell of a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Token,
    Literal,
    Fixed,
}

/// Where the locals lie that are in memory.
#[derive(Clone, Copy)]
pub enum Frame {
    /// In a frame of so many cells.
    Own(i64),
    /// In that of the word around it.
    Outer,
}

#[derive(Default)]
pub struct Body {
    /// In the order of their places.
    pub instructions: Vec<Instruction>,
    /// Every cell that the instructions depend on.
    pub cells: Vec<(i64, Role)>,
    /// Whether it uses a word of the compiler.
    pub names_compiler: bool,
    /// The callees whose code is part of it.
    pub merged: BTreeSet<i64>,
    /// Whether it looks at their return addresses, and so needs its cells in memory.
    pub reads_returns: bool,
    pub frame: Option<Frame>,
}

impl Body {
    /// Straight code that leaves the return stack alone.
    pub fn of(ops: impl IntoIterator<Item = Op>) -> Body {
        let instructions =
            ops.into_iter().map(|op| Instruction { op, place: 0, address: 0, depth: 0 });
        Body { instructions: instructions.collect(), ..Body::default() }
    }

    /// Adds the operations of one token, and gives the depth of the return stack after them.
    pub fn append(
        &mut self,
        mut ops: Vec<Op>,
        place: i64,
        address: i64,
        depth: usize,
    ) -> Result<usize, Obstacle> {
        if ops.is_empty() {
            ops.push(Op::Nothing);
        }
        ops.into_iter().try_fold(depth, |depth, op| {
            let after = op.return_depth_after(depth);
            self.instructions.push(Instruction { op, place, address, depth });
            after
        })
    }

    /// The index of the first instruction of the token at a place.
    pub fn index_of(&self, place: i64) -> usize {
        self.instructions.partition_point(|instruction| instruction.place < place)
    }

    /// For each instruction, whether a jump leads to it.
    pub fn jump_targets(&self) -> Vec<bool> {
        let mut is_target = vec![false; self.instructions.len()];
        for target in self.ops().filter_map(Op::target) {
            is_target[self.index_of(target)] = true;
        }
        is_target
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.instructions.iter().map(|instruction| &instruction.op)
    }

    /// Each operation, with the next one if nothing else leads to that.
    pub fn pairs(&self) -> impl Iterator<Item = (&Op, Option<&Op>)> {
        let followers = self.ops().zip(self.jump_targets()).skip(1);
        let followers = followers.map(|(op, is_target)| (!is_target).then_some(op));
        self.ops().zip(followers.chain([None]))
    }
}

impl Op {
    pub fn number(number: i64) -> Op {
        Op::Literal(Value { number, origin: Origin::Fixed })
    }

    pub fn float(bits: i64) -> Op {
        Op::Float(Value { number: bits, origin: Origin::Fixed })
    }

    pub fn applies(&self, primitive: &'static Primitive) -> bool {
        matches!(*self, Op::Apply(applied) if ptr::eq(applied, primitive))
    }

    pub fn executes(&self) -> bool {
        matches!(self, Op::Control(Control::Execute))
    }

    /// Whether it gives the address of a stack, or of a pointer into one.
    pub fn names_stack(&self) -> bool {
        matches!(self, Op::Literal(value) if in_stack_area(value.number))
    }

    pub fn target(&self) -> Option<i64> {
        match *self {
            Op::Jump(target) | Op::JumpIfZero(target, _) => Some(target),
            _ => None,
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Op::Jump(_) | Op::Exit)
    }

    /// How many items of the return stack it looks at, and how many it leaves for them.
    pub fn return_effect(&self) -> (usize, usize) {
        match self {
            Op::Transfer(Transfer { returns, .. }) => (returns.takes.into(), returns.gives.len()),
            Op::Control(Control::Loop | Control::PlusLoop) => (2, 2),
            _ => (0, 0),
        }
    }

    pub fn return_depth_after(&self, depth: usize) -> Result<usize, Obstacle> {
        let (takes, gives) = self.return_effect();
        depth.checked_sub(takes).map(|rest| rest + gives).ok_or(Obstacle::ReturnStack)
    }
}
