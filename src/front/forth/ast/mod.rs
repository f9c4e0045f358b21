//! A Forth program as it is once its immediate words have run: definitions, and steps at the top.
//!
//! It stands apart from the machine that ran them. Words are known by their tokens and data by its
//! addresses, which are those that the binary has.

mod build;
mod listing;
mod reasons;
mod structure;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

pub use build::{of_plan, of_review};
pub use reasons::quoted;

use super::decode::{Frame, Guard};
use super::foreign::Foreign;
use super::kernel::{Control, Transfer};
use super::memory::Image;
use super::plan::{Export, Pattern, Resumption};
use crate::source::Span;
use crate::stack::ir::{Primitive, Shuffle};

/// The title of a word that has no name, and is part of none that has.
pub const NAMELESS: &str = "noname";

#[derive(Default)]
pub struct Ast {
    /// The program's colon definitions, and every other word that they or the steps call.
    pub words: BTreeMap<i64, Word>,
    /// Each is a step of its own.
    pub top_level: Vec<Node>,
    /// The words that the runtime may be asked to run, by a token that it finds in memory.
    pub exported: Vec<i64>,
    /// The words that a library offers its host.
    pub exports: Vec<Export>,
    /// Whether the program may go on after a throw.
    pub catches: bool,
    pub foreign: Foreign,
    /// Whether a call of C may run the program's words.
    pub calls_back: bool,
    /// The cells that are only fetched and stored, each with what gives its first value.
    pub variables: BTreeMap<i64, Kind>,
    pub data_names: HashMap<i64, String>,
    /// The length of each string in the program's definitions, by its address.
    pub strings: BTreeMap<i64, i64>,
    /// The bodies of the program's variables and buffers.
    pub own_data: Vec<i64>,
    /// The names of the program's constants, in lower case.
    pub constants: HashSet<String>,
    /// The names of the tokens among its numbers.
    pub token_names: HashMap<i64, String>,
    /// The memory that the binary starts with.
    pub image: Image,
    pub memory_end: i64,
    /// Where memory may end instead, if nothing is allocated at run time.
    pub fixed_end: Option<i64>,
    pub interpreter: Option<Interpreter>,
}

impl Ast {
    /// What the binary knows a word's C by: its token, unless it has another number for it.
    pub fn number_of(&self, xt: i64) -> i64 {
        let numbers = self.interpreter.as_ref().map(|interpreter| &interpreter.numbers);
        numbers.and_then(|numbers| numbers.get(&xt)).copied().unwrap_or(xt)
    }
}

/// What a binary needs that goes on interpreting after the steps.
pub struct Interpreter {
    pub resumption: Resumption,
    pub patterns: Vec<Pattern>,
    pub slot_count: usize,
    /// What the binary knows each exported word by, in place of its token.
    pub numbers: BTreeMap<i64, i64>,
}

#[derive(Default)]
pub struct Word {
    pub name: Option<String>,
    /// The name, or what stands for it.
    pub title: String,
    /// `None` for a word of the system.
    pub span: Option<Span>,
    /// The stack comment of a word of the system.
    pub comment: &'static str,
    /// If not, its body is what running its token does.
    pub is_colon: bool,
    pub body: Vec<Node>,
    /// Why it can have no C function, if it cannot.
    pub obstacle: Option<String>,
    /// Whether `catch` may be given its token.
    pub may_be_caught: bool,
    pub frame: Option<Frame>,
}

/// A node of the library has no span, and takes that of the place where it is used.
pub type Node = crate::front::syntax::Node<Kind>;

pub enum Kind {
    Number(i64),
    /// Pushes a token that may be executed.
    Token(i64),
    /// By its bits.
    Float(i64),
    /// A value that the binary puts in a slot when it binds the definition, plus an offset.
    Bound {
        slot: i64,
        offset: i64,
        is_float: bool,
    },
    /// The address of one of the variables, and the word that fetches or stores there.
    Variable(i64, &'static Primitive),
    /// An access to this cell of the frame of this word.
    Local(Control, i64, i64, Option<String>),
    /// Counts a call of the word itself, which a jump to its start follows.
    TailCall,
    Print(Rc<[u8]>),
    Call(i64),
    /// What the declared word with this key does in C.
    Foreign(i64),
    /// Has the engine run a word: what gives its token, and its name.
    CallThreaded(Box<Kind>, String),
    /// With the engine, these are the tokens that it will probably meet.
    Execute(Vec<i64>),
    Apply(&'static Primitive),
    Shuffle(Shuffle),
    FloatShuffle(Shuffle),
    /// These two come with the number of items that the word has on the return stack before them.
    Transfer(Transfer, usize),
    Control(Control, usize),
    /// The arms for when its jump is not taken, and for when it is.
    If(Guard, Vec<Node>, Vec<Node>),
    Loop(Vec<Node>),
    Leave,
    Label(u32),
    Goto(u32),
    Exit,
    /// At the top level, a word by its name, and what it does.
    Run(String, Vec<Node>),
}
