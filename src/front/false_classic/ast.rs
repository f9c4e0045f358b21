//! A FALSE program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

#[derive(derive_more::Display)]
pub enum NodeKind {
    #[display("number {_0}")]
    Number(i32),
    /// The bytes that a string has in its file.
    #[display("print \"{}\"", _0.escape_ascii())]
    Print(Vec<u8>),
    /// A letter from `a` to `z`.
    #[display("variable {}", char::from(*_0))]
    Variable(u8),
    #[display("lambda")]
    Lambda(Vec<Node>),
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
        let NodeKind::Variable(letter) = self else { return None };
        Some((char::from(*letter).into(), next == ":"))
    }
}
