//! A definition as the decoder gives it: a flat list of instructions, with jumps among them.

use std::ptr;
use std::rc::Rc;

use crate::front::forth::kernel::{Control, Transfer, floats};
use crate::stack::ir::{Primitive, Shuffle};

/// Why a definition can run only as threaded code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    ReturnStack,
    StackPointers,
    LocalAddress,
    NotCode,
    /// It calls this word, which has an obstacle.
    Calls(i64),
    /// It executes tokens, and this word, which has an obstacle, may be among them.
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
    /// A string within a definition.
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
    /// An access to this cell of the frame.
    Local(Control, i64),
    /// The targets are addresses.
    Jump(i64),
    JumpIfZero(i64, Guard),
    Exit,
    /// Holds the place of a word that does nothing, since a jump may lead there.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    /// That of the token it comes from.
    pub address: i64,
    /// How many items the definition has on the return stack before it.
    pub depth: usize,
}

/// What a cell of a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Token,
    Literal,
    Fixed,
}

#[derive(Default)]
pub struct Body {
    /// In the order of their addresses.
    pub instructions: Vec<Instruction>,
    /// Every cell that the instructions depend on.
    pub cells: Vec<(i64, Role)>,
    /// Whether it uses a word of the compiler.
    pub names_compiler: bool,
}

impl Body {
    /// Straight code that leaves the return stack alone.
    pub fn of(ops: impl IntoIterator<Item = Op>) -> Body {
        let instructions = ops.into_iter().map(|op| Instruction { op, address: 0, depth: 0 });
        Body { instructions: instructions.collect(), ..Body::default() }
    }

    /// Adds the operations of one token, and gives the depth of the return stack after them.
    pub fn append(
        &mut self,
        mut ops: Vec<Op>,
        address: i64,
        depth: usize,
    ) -> Result<usize, Obstacle> {
        if ops.is_empty() {
            ops.push(Op::Nothing);
        }
        ops.into_iter().try_fold(depth, |depth, op| {
            let after = op.return_depth_after(depth);
            self.instructions.push(Instruction { op, address, depth });
            after
        })
    }

    /// The index of the first instruction of the token at an address.
    pub fn index_of(&self, address: i64) -> usize {
        self.instructions.partition_point(|instruction| instruction.address < address)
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

    /// How many floats it takes and gives, unless it is a call.
    pub fn float_effect(&self) -> (usize, usize) {
        match self {
            Op::Apply(primitive) => floats::effect(primitive),
            Op::FloatShuffle(shuffle) => (shuffle.takes.into(), shuffle.gives.len()),
            Op::Float(_) | Op::Local(Control::FloatLocalFetch, _) => (0, 1),
            Op::Local(Control::FloatLocalStore, _) => (1, 0),
            _ => (0, 0),
        }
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

    pub fn return_depth_after(&self, depth: usize) -> Result<usize, Obstacle> {
        let (takes, gives) = match self {
            Op::Transfer(Transfer { returns, .. }) => (returns.takes.into(), returns.gives.len()),
            Op::Control(Control::Loop | Control::PlusLoop) => (2, 2),
            Op::Exit if depth != 0 => return Err(Obstacle::ReturnStack),
            _ => (0, 0),
        };
        depth.checked_sub(takes).map(|rest| rest + gives).ok_or(Obstacle::ReturnStack)
    }
}
