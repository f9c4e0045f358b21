//! The operations of the stack IR. In stack comments the top is on the right.

use std::rc::Rc;

use super::{Kinds, LambdaId, Primitive, TextId, VariableId};
use crate::source::Span;

pub type Block = Vec<Op>;

#[derive(Clone, Debug)]
pub struct Op {
    pub kind: OpKind,
    /// The command that this is part of, where a failure is reported.
    pub span: Span,
}

/// A value set aside by one run of one lambda. Every path to a `Get` must pass a `Set`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub u32);

/// A place to jump to, unique within its lambda.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub enum OpKind {
    Push(Constant),
    Shuffle(Shuffle),
    /// Pops the primitive's inputs and pushes its outputs.
    Apply(&'static Primitive),
    /// Fails unless the item `depth` below the top, which stays, is of these kinds.
    Expect {
        depth: u8,
        kinds: Kinds,
    },
    /// Writes bytes to standard output.
    Print(Box<[u8]>),
    /// Ends the program with an error.
    Fail(Box<str>),

    /// `( n -- x )` copies the item n below the top.
    Pick,
    /// `( n -- )` moves the item n below the top to the top.
    Roll,
    /// `( x n -- )` sinks x under the next n items.
    Put,
    /// `( -- n )` counts the items of the current stack.
    Depth,
    /// Empties the current stack.
    Clear,
    /// Works through the current stack from the bottom. `all` finds the part that is in memory,
    /// and `each` finds one further item on top. Neither may branch.
    ForEachItem {
        all: Block,
        each: Block,
    },

    /// `( n -- )` moves n items to a new current stack, with new scoped variables.
    OpenStack,
    /// Puts the current stack's items on the stack below it.
    CloseStack,
    /// Runs a block on a new, empty stack, and drops what it leaves there. Values pass in and out
    /// through slots, and nothing jumps out.
    Isolated(Block),
    /// Moves the top item, a float, to the float stack.
    ToFloats,
    /// Moves the top of the float stack to the stack.
    FromFloats,

    Load(VariableId),
    Store(VariableId),
    Get(Slot),
    Set(Slot),
    /// Says that a slot is no longer needed, which keeps the analysis of long lambdas quick.
    Forget(Slot),

    /// `( f -- )` runs a lambda.
    Call,
    /// `( f -- )` runs one of these lambdas, or else, as the rare case, the program's fallback.
    CallLikely(Rc<[LambdaId]>),
    /// Runs a known lambda.
    Invoke(LambdaId),
    /// `( flag -- )` runs one of two blocks.
    If {
        then: Block,
        otherwise: Block,
    },
    /// Runs one of two blocks, by the kind of the item `depth` below the top, which stays.
    IfKind {
        depth: u8,
        kinds: Kinds,
        then: Block,
        otherwise: Block,
    },
    /// Repeats a block until something jumps out of it.
    Loop(Block),
    /// Leaves the innermost `Loop`.
    Break,
    Label(Label),
    /// Jumps to a label of this block or of one around it, forward or back.
    Goto(Label),
    /// Leaves the lambda.
    Return,

    /// These do nothing. They stand around the body of an inlined lambda, to learn its effect.
    BeginInlined(LambdaId),
    EndInlined(LambdaId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(i64),
    /// The bits of a double.
    Float(u64),
    Char(u32),
    Text(TextId),
    Lambda(LambdaId),
    /// What a variable holds before it exists.
    Undefined,
}

/// Replaces the top `takes` items by copies of them. Index 0 is the deepest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shuffle {
    pub takes: u8,
    pub gives: &'static [u8],
}

impl Shuffle {
    pub const DUP: Shuffle = Shuffle { takes: 1, gives: &[0, 0] };
    pub const DROP: Shuffle = Shuffle { takes: 1, gives: &[] };
    pub const SWAP: Shuffle = Shuffle { takes: 2, gives: &[1, 0] };
    pub const NIP: Shuffle = Shuffle { takes: 2, gives: &[1] };
    pub const OVER: Shuffle = Shuffle { takes: 2, gives: &[0, 1, 0] };
    pub const TWO_DUP: Shuffle = Shuffle { takes: 2, gives: &[0, 1, 0, 1] };
    pub const ROT: Shuffle = Shuffle { takes: 3, gives: &[1, 2, 0] };
}

impl Constant {
    pub fn float(value: f64) -> Constant {
        Constant::Float(value.to_bits())
    }

    /// A character counts as its code.
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Constant::Int(number) => Some(number),
            Constant::Char(code) => Some(code.into()),
            _ => None,
        }
    }

    pub fn kind(self) -> Kinds {
        match self {
            Constant::Int(_) => Kinds::INT,
            Constant::Float(_) => Kinds::FLOAT,
            Constant::Char(_) => Kinds::CHAR,
            Constant::Text(_) => Kinds::STRING,
            Constant::Lambda(_) => Kinds::LAMBDA,
            Constant::Undefined => Kinds::UNDEFINED,
        }
    }
}

impl OpKind {
    pub fn at(self, span: Span) -> Op {
        Op { kind: self, span }
    }
}

/// Serves both kinds of reference.
macro_rules! inner_blocks {
    ($kind:expr) => {
        match $kind {
            OpKind::If { then, otherwise } | OpKind::IfKind { then, otherwise, .. } => {
                [Some(then), Some(otherwise)]
            }
            OpKind::ForEachItem { all, each } => [Some(all), Some(each)],
            OpKind::Loop(body) | OpKind::Isolated(body) => [Some(body), None],
            _ => [None, None],
        }
    };
}

impl Op {
    /// The blocks directly inside this operation.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        inner_blocks!(&self.kind).into_iter().flatten()
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        inner_blocks!(&mut self.kind).into_iter().flatten()
    }

    /// Calls `visit` on this operation and on all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Op)) {
        visit(self);
        self.blocks().flatten().for_each(|op| op.walk(visit));
    }
}
