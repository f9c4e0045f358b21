//! A FALSE program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

pub enum NodeKind {
    Number(i32),
    /// The bytes that a string has in its file.
    Print(Vec<u8>),
    /// A letter from `a` to `z`.
    Variable(u8),
    Lambda(Vec<Node>),
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn title(&self) -> String {
        match self {
            NodeKind::Number(number) => format!("number {number}"),
            NodeKind::Print(bytes) => format!("print \"{}\"", bytes.escape_ascii()),
            NodeKind::Variable(letter) => format!("variable {}", char::from(*letter)),
            NodeKind::Lambda(_) => "lambda".to_owned(),
            NodeKind::Command(command) => command.to_string(),
        }
    }

    fn children(&self) -> &[Node] {
        match self {
            NodeKind::Lambda(body) => body,
            _ => &[],
        }
    }

    fn command(&self) -> Option<&'static Command> {
        if let NodeKind::Command(command) = self { Some(command) } else { None }
    }
}
