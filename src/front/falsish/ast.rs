//! A Falsish program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

#[derive(derive_more::Display)]
pub enum NodeKind {
    #[display("integer {_0}")]
    Integer(i64),
    /// The digits of an integer beyond 64 bits.
    #[display("integer {_0}")]
    BigInteger(String),
    #[display("float {_0:?}")]
    Float(f64),
    #[display("print {_0:?}")]
    Print(String),
    /// A string, a letter or `<name`: all push their text.
    #[display("text {_0:?}")]
    Text(String),
    /// `<"name"`
    #[display("define {_0}")]
    Define(String),
    /// `<name!`
    #[display("run {_0}")]
    Run(String),
    #[display("lambda")]
    Lambda(Vec<Node>),
    /// Returns from the lambda.
    #[display("break")]
    Leave,
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn children(&self) -> &[Node] {
        match self {
            NodeKind::Lambda(body) => body,
            _ => &[],
        }
    }

    fn command(&self) -> Option<&'static Command> {
        if let NodeKind::Command(command) = self { Some(command) } else { None }
    }

    fn is_lambda(&self) -> bool {
        matches!(self, NodeKind::Lambda(_))
    }

    fn access(&self, next: &str) -> Option<(String, bool)> {
        match self {
            NodeKind::Define(name) => Some((name.clone(), true)),
            NodeKind::Run(name) => Some((name.clone(), false)),
            NodeKind::Text(name) if matches!(next, ":" | ";") => {
                Some((name.clone(), next == ":" && is_letter(name)))
            }
            _ => None,
        }
    }
}

/// Single letters are variables that always exist.
pub fn is_letter(name: &str) -> bool {
    matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic())
}
