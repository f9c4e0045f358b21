//! The stack IR: what every stack language is lowered to.
//!
//! A program is a list of lambdas, each a block of operations on an implicit stack. It says what
//! happens and nothing of where values live: the passes decide that.

mod builder;
mod library;
mod op;
mod primitive;
mod role;
mod types;
mod verify;

pub use builder::Builder;
pub use library::{Entry, Library};
pub use op::{Block, Constant, Label, Op, OpKind, Shuffle, Slot};
pub use primitive::{
    Effects, Fold, Input, Inputs, Output, Outputs, Passing, Peril, Primitive, Seen, Typing, failing,
};
pub use role::{Part, Role};
pub use types::{Kinds, Type};
pub use verify::verify;

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexSet;

pub use crate::c::Code;
use crate::c::{self, Setting};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LambdaId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TextId(pub u32);

pub struct Program {
    pub dialect: &'static Dialect,
    pub main: Block,
    pub lambdas: Vec<Lambda>,
    pub variables: Vec<Variable>,
    /// The elements of each string constant.
    pub texts: IndexSet<Vec<u32>>,
    /// The name in the source of each [`Slot`] that has one.
    pub slot_names: Vec<Option<String>>,
    /// What [`OpKind::Call`] does with a value that is no lambda of this program. The value is on
    /// top of the stack, and the operations take the position of the call.
    pub call_fallback: Vec<OpKind>,
    /// The kinds of value that are reference counted.
    pub counted: Kinds,
    /// Whether the program may go on after a primitive has failed, and read variables then.
    pub catches: bool,
    /// C identifiers to print in place of certain integers, such as addresses.
    pub integer_names: BTreeMap<i64, String>,
    /// How the source writes the integers that it pushes, if not in decimal.
    pub spellings: HashMap<(Span, i64), Spelling>,
    /// The variables that lie in the language's own memory, each with the C that reads it.
    pub watched: Vec<(String, c::Expression)>,
    /// C that the language's runtime needs beside the program's own, such as its first memory.
    pub support: c::Unit,
    /// What C's `main` does to start that runtime.
    pub start: Vec<c::Statement>,
    /// If there is one, `main` runs once, and then a host calls its entries.
    pub library: Option<Library>,
}

#[derive(PartialEq, Eq)]
pub enum Spelling {
    Character,
    Hexadecimal,
    /// A constant of the program.
    Name(String),
    /// A macro of the runtime.
    Macro(&'static str),
    /// The number of the slot that holds the value of this word, and the function that fetches it.
    Slot(Code, String),
}

/// What the passes and the runtime need to know of a language.
pub struct Dialect {
    /// Starts the name of each C function.
    pub prefix: &'static str,
    /// 32 or 64.
    pub int_bits: u32,
    /// Whether values carry their kind. If not, lambdas are integers and nothing is checked.
    pub tagged: bool,
    /// Every kind that a value on the stack may have.
    pub kinds: Kinds,
    /// What a comparison gives for true: 1 or -1.
    pub true_value: i64,
    /// Turns a value into a flag.
    pub truth: &'static Primitive,
    /// Whether the text of a lambda is its bytes in the file, rather than its characters.
    pub byte_strings: bool,
    /// Whether a number that may be an integer or a float is nearly always an integer.
    pub expects_integers: bool,
    /// Whether the language's own runtime provides the memory of the stacks.
    pub own_stacks: bool,
    /// About how many operations it takes to leave one in the C. Type inference removes the rest.
    pub ops_per_statement: usize,
    /// The C functions that take a throw code, and the macro of each code.
    pub throw_codes: (&'static [&'static str], &'static [(i64, &'static str)]),
    /// What the language calls each kind of value, with its article.
    pub nouns: &'static [(Kinds, &'static str)],
    /// A warning about a primitive that is given these types, and yet need not fail.
    pub doubt: fn(&Primitive, &[Type]) -> Option<Diagnostic>,
    /// The runtime's macro for the lowest address, and its value, if integers serve as addresses.
    pub origin: Option<(&'static str, i64)>,
    /// More macros for the runtime.
    pub settings: &'static [Setting],
}

pub struct Lambda {
    /// What the source calls it.
    pub name: Option<String>,
    pub span: Span,
    /// What stands above its C function, if it has no source to quote.
    pub caption: Option<String>,
    pub item_names: ItemNames,
    pub body: Block,
    /// What identifies it at run time; never 0. In an untagged language this is its value.
    pub number: i64,
    /// Whether the runtime may ask `bfc_call_lambda` for it, though no operation pushes it.
    pub exported: bool,
    /// Whether the front end has put its body where it runs.
    pub is_inlined: bool,
    /// Whether it has been cut out of a longer one.
    pub is_part: bool,
}

/// What a stack comment calls the items that a lambda takes and gives, deepest first.
#[derive(Default)]
pub struct ItemNames {
    pub takes: Vec<String>,
    pub gives: Vec<String>,
    /// Whether the floats are known to come last in each, as they do in the C.
    pub floats_last: bool,
}

pub struct Variable {
    pub name: String,
    pub initial: Constant,
    pub scope: Scope,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Global,
    /// Each stack opened by [`OpKind::OpenStack`] has its own, which starts as a copy of the item
    /// at this index from the bottom, if there is one.
    Stack {
        item: Option<u8>,
    },
}

impl Program {
    pub fn new(dialect: &'static Dialect) -> Program {
        Program {
            dialect,
            main: Block::new(),
            lambdas: Vec::new(),
            variables: Vec::new(),
            texts: IndexSet::new(),
            slot_names: Vec::new(),
            call_fallback: Vec::new(),
            counted: Kinds::STRING | Kinds::ARRAY,
            catches: false,
            integer_names: BTreeMap::new(),
            spellings: HashMap::new(),
            watched: Vec::new(),
            support: c::Unit::default(),
            start: Vec::new(),
            library: None,
        }
    }

    pub fn add_lambda(&mut self, span: Span, body: Block) -> LambdaId {
        let id = LambdaId(self.lambdas.len() as u32);
        let number = i64::from(id.0) + 1;
        let (name, caption, item_names, exported, is_inlined, is_part) = Default::default();
        self.lambdas.push(Lambda {
            name,
            span,
            caption,
            item_names,
            body,
            number,
            exported,
            is_inlined,
            is_part,
        });
        id
    }

    pub fn add_variable(
        &mut self,
        name: impl Into<String>,
        initial: Constant,
        scope: Scope,
    ) -> VariableId {
        self.variables.push(Variable { name: name.into(), initial, scope });
        VariableId(self.variables.len() as u32 - 1)
    }

    pub fn add_slot(&mut self, name: Option<&str>) -> Slot {
        self.slot_names.push(name.map(str::to_owned));
        Slot(self.slot_names.len() as u32 - 1)
    }

    pub fn lambda(&self, id: LambdaId) -> &Lambda {
        &self.lambdas[id.0 as usize]
    }

    pub fn lambda_mut(&mut self, id: LambdaId) -> &mut Lambda {
        &mut self.lambdas[id.0 as usize]
    }

    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }

    pub fn variable_ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }

    pub fn entries(&self) -> &[Entry] {
        self.library.as_ref().map_or(&[], |library| &library.entries)
    }

    /// Calls `visit` on every operation of the program.
    pub fn for_each_op(&self, mut visit: impl FnMut(&Op)) {
        let bodies = self.lambdas.iter().map(|lambda| &lambda.body).chain([&self.main]);
        let bodies = bodies.chain(self.entries().iter().map(|entry| &entry.body));
        bodies.flatten().for_each(|op| op.walk(&mut visit));
    }
}

impl Dialect {
    /// What most of the languages have. Each states where it differs.
    pub const fn new(prefix: &'static str, kinds: Kinds, truth: &'static Primitive) -> Dialect {
        Dialect {
            prefix,
            kinds,
            truth,
            int_bits: 64,
            tagged: false,
            true_value: -1,
            byte_strings: true,
            expects_integers: false,
            own_stacks: false,
            ops_per_statement: 1,
            throw_codes: (&[], &[]),
            nouns: &[
                (Kinds::INT, "a number"),
                (Kinds::STRING, "a string"),
                (Kinds::LAMBDA, "a lambda"),
            ],
            doubt: |_, _| None,
            origin: None,
            settings: &[],
        }
    }

    /// `value` cut to the width of an integer.
    pub fn wrap(&self, value: i64) -> i64 {
        if self.int_bits == 32 { i64::from(value as i32) } else { value }
    }
}
