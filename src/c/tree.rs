//! The shape of a generated C file. Statements remember the source they came from.

use super::Expression;
use crate::source::Span;

/// The program's part of a C file. The runtime it names is found when it is written.
#[derive(Debug, Default)]
pub struct Unit {
    /// Macros that configure the runtime, such as `BFC_INT_BITS`.
    pub settings: Vec<(&'static str, i64)>,
    pub declarations: Vec<Declaration>,
    /// In any order; the writer adds the prototypes that the order needs.
    pub functions: Vec<Function>,
    /// The words and lambdas that got no function, each with its stack effect or why it has none.
    pub inlined: Vec<(Span, String)>,
}

/// A variable, table or type at file scope. It may name any function.
#[derive(Debug)]
pub struct Declaration {
    pub comment: Option<String>,
    /// Whole C, with its semicolon. It may have several lines.
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Function {
    /// What precedes the name, such as `static bfc_int`.
    pub returns: String,
    pub name: String,
    /// Each a type and a name.
    pub parameters: Vec<String>,
    pub body: Vec<Statement>,
    /// The source it translates, which is quoted above it.
    pub span: Option<Span>,
    /// Its inferred stack effect, or why it has none.
    pub effect: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Option<Span>,
}

#[derive(Debug, Clone)]
pub enum StatementKind {
    /// A statement without a block, and without its semicolon.
    Simple(String),
    Comment(String),
    Label(String),
    If {
        test: Expression,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// A block after a head such as `while (x)` or `for (;;)`.
    Loop {
        head: String,
        body: Vec<Statement>,
    },
    DoWhile {
        body: Vec<Statement>,
        test: Expression,
    },
    Switch {
        subject: Expression,
        cases: Vec<Case>,
    },
}

/// One arm of a `switch`. It never falls through: the writer adds the `break`.
#[derive(Debug, Clone)]
pub struct Case {
    /// `None` is the default.
    pub value: Option<Expression>,
    pub body: Vec<Statement>,
}

impl Statement {
    pub fn simple(text: impl ToString) -> Statement {
        StatementKind::Simple(text.to_string()).into()
    }

    pub fn at(self, span: Span) -> Statement {
        Statement { span: Some(span), ..self }
    }
}

impl From<StatementKind> for Statement {
    fn from(kind: StatementKind) -> Statement {
        Statement { kind, span: None }
    }
}

impl From<String> for Declaration {
    fn from(text: String) -> Declaration {
        Declaration { comment: None, text }
    }
}
