//! The program's part of a C file, as a tree. Statements remember the source they came from.

use super::runtime::Setting;
use super::{Expression, Type, Variable};
use crate::source::Span;

/// The runtime that it names is found when it becomes a [`File`](super::File).
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub settings: Vec<Setting>,
    pub declarations: Vec<Declaration>,
    /// In any order; the writer adds the prototypes that the order needs.
    pub functions: Vec<Function>,
    /// The words and lambdas that got no function, each with its stack effect or why it has none.
    pub notes: Vec<(Span, String)>,
    pub system: Option<Box<System>>,
    pub foreign: Option<Foreign>,
    /// A library has this in the place of a `main`.
    pub header: Option<Header>,
}

/// Code that is the same for all programs that have it, so that it can be compiled once for all.
#[derive(Clone, Debug)]
pub struct System {
    pub unit: Unit,
    /// The functions of the runtime that it defines for the program.
    pub entries: &'static [&'static str],
    /// The settings that differ from one program to the next. It does without them.
    pub own_settings: &'static [&'static str],
}

/// What stands at file scope before the functions.
#[derive(Clone, Debug)]
pub enum Declaration {
    /// Starts a paragraph.
    Comment(String),
    /// A header of the system's.
    Include(&'static str),
    Define(String, Expression),
    /// A macro that makes a position in this file of a line and a column.
    Position(String, String),
    Structure(Type, Vec<Variable>),
    Object(Linkage, Variable, Expression),
    /// Of a function that another file defines.
    Prototype(Signature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Static,
    External,
    /// Exported by a library.
    Public,
    /// Defined alike in several files, of which the linker keeps one.
    Shared,
}

/// What the C compiler is told about putting a function in place of its calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Unsaid,
    Wanted,
    Never,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub linkage: Linkage,
    pub inlining: Inlining,
    pub returns: Type,
    pub name: String,
    pub parameters: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub signature: Signature,
    pub body: Vec<Statement>,
    /// The source it translates, which is quoted above it.
    pub span: Option<Span>,
    /// Its inferred stack effect, or why it has none.
    pub effect: Option<String>,
    /// Whether a quick build matters more for it than quick code.
    pub is_cold: bool,
    /// Whether it is the language's rather than the program's.
    pub is_library: bool,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Evaluate(Expression),
    /// A place, an operator such as `=` or `+=`, and a value.
    Assign(Expression, &'static str, Expression),
    Declare(Variable, Option<Expression>),
    Return(Option<Expression>),
    Break,
    Goto(String),
    Label(String),
    Comment(String),
    If {
        test: Expression,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Loop(LoopHead, Vec<Statement>),
    Switch(Expression, Vec<Case>),
}

#[derive(Clone, Debug)]
pub enum LoopHead {
    Forever,
    While(Expression),
    DoWhile(Expression),
    /// The start and the step are one simple statement each.
    For {
        start: Vec<Statement>,
        test: Option<Expression>,
        step: Vec<Statement>,
    },
    /// A macro of the runtime that tells the C compiler about the loop, then `while`.
    Hinted(&'static str, Expression),
    /// A macro of the runtime that stands in place of `while`.
    Macro(&'static str, Expression),
}

/// One arm of a `switch`. It never falls through: the writer adds the `break`.
#[derive(Clone, Debug)]
pub struct Case {
    /// `None` is the default.
    pub value: Option<Expression>,
    pub body: Vec<Statement>,
}

impl Unit {
    pub fn each_name<'u>(&'u self, visit: &mut impl FnMut(&'u str)) {
        self.declarations.iter().for_each(|one| one.each_name(visit));
        self.functions.iter().for_each(|one| one.each_name(visit));
    }

    pub fn append(&mut self, other: Unit) {
        self.settings.extend(other.settings);
        self.declarations.extend(other.declarations);
        self.functions.extend(other.functions);
        self.notes.extend(other.notes);
        self.system = self.system.take().or(other.system);
        self.foreign = self.foreign.take().or(other.foreign);
    }

    /// Leaves the linker nothing to see but what is public.
    pub fn hide_externals(&mut self) {
        let of_objects = self.declarations.iter_mut().filter_map(|declaration| match declaration {
            Declaration::Object(linkage, ..) => Some(linkage),
            _ => None,
        });
        let of_functions = self.functions.iter_mut().map(|one| &mut one.signature.linkage);
        let external = of_objects.chain(of_functions).filter(|one| **one == Linkage::External);
        external.for_each(|linkage| *linkage = Linkage::Static);
        self.system.iter_mut().for_each(|system| system.unit.hide_externals());
    }
}

impl Declaration {
    pub fn private(variable: Variable, value: Expression) -> Declaration {
        Declaration::Object(Linkage::Static, variable, value)
    }
}

impl Function {
    pub fn private(name: Variable, parameters: Vec<Variable>, body: Vec<Statement>) -> Function {
        Function::external(name, parameters, body).linked(Linkage::Static)
    }

    pub fn linked(mut self, linkage: Linkage) -> Function {
        self.signature.linkage = linkage;
        self
    }

    /// One that the runtime or the system calls.
    pub fn external(name: Variable, parameters: Vec<Variable>, body: Vec<Statement>) -> Function {
        let (linkage, inlining) = (Linkage::External, Inlining::Unsaid);
        let signature =
            Signature { linkage, inlining, returns: name.ty, name: name.name, parameters };
        Function { signature, body, span: None, effect: None, is_cold: false, is_library: true }
    }
}

impl Statement {
    pub fn call(function: &str, arguments: impl IntoIterator<Item = Expression>) -> Statement {
        StatementKind::call(function, arguments).into()
    }
}

impl StatementKind {
    pub fn call(function: &str, arguments: impl IntoIterator<Item = Expression>) -> StatementKind {
        StatementKind::Evaluate(Expression::call(function, arguments))
    }

    pub fn assign(place: Expression, value: Expression) -> StatementKind {
        StatementKind::Assign(place, "=", value)
    }

    /// Keeps compilers from warning that a variable is never read.
    pub fn unused(name: impl ToString) -> StatementKind {
        StatementKind::Evaluate(Expression::name(name).cast(Type::VOID))
    }

    pub fn at(self, span: Span) -> Statement {
        Statement { kind: self, span: Some(span).filter(|&span| span != Span::NONE) }
    }
}

impl From<StatementKind> for Statement {
    fn from(kind: StatementKind) -> Statement {
        Statement { kind, span: None }
    }
}

/// The C that a program brings with it.
#[derive(Clone, Debug, Default)]
pub struct Foreign {
    pub pieces: Vec<Piece>,
    pub dependencies: Dependencies,
}

#[derive(Clone, Debug)]
pub enum Piece {
    /// It is printed as it is.
    Line(String, Option<Span>),
    Binding(Box<Binding>),
}

/// What one declaration becomes. It is left out unless the program calls its last function.
#[derive(Clone, Debug)]
pub struct Binding {
    pub unit: Unit,
    /// What it calls or reads, as C names it.
    pub target: String,
    pub span: Span,
    /// Whether it calls a function that only text from outside could ask for.
    pub is_spare: bool,
}

/// Each as the source writes it, and where.
#[derive(Clone, Debug, Default)]
pub struct Dependencies {
    pub libraries: Vec<(String, Span)>,
    pub library_folders: Vec<(String, Span)>,
    pub header_folders: Vec<(String, Span)>,
}

/// What a library offers its host.
#[derive(Clone, Debug)]
pub struct Header {
    /// Starts the name of each function, and is the stem of the header's file.
    pub prefix: String,
    /// Each with what it does.
    pub functions: Vec<(String, Signature)>,
}
