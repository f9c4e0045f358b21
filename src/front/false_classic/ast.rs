//! A FALSE program as it was written.

use crate::front::syntax::{Outline, Tree};
use crate::source::Span;
use crate::stack::command::Command;

pub type Ast = Tree<Node>;

pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

pub enum NodeKind {
    Number(i32),
    /// The bytes that a string has in its file.
    Print(Vec<u8>),
    /// A letter from `a` to `z`.
    Variable(u8),
    Lambda(Vec<Node>),
    Command(&'static Command),
}

impl Node {
    pub fn is_command(&self, spelling: &str) -> bool {
        matches!(self.kind, NodeKind::Command(command) if command.spelling == spelling)
    }
}

impl Outline for Node {
    fn title(&self) -> String {
        match &self.kind {
            NodeKind::Number(number) => format!("number {number}"),
            NodeKind::Print(bytes) => format!("print \"{}\"", bytes.escape_ascii()),
            NodeKind::Variable(letter) => format!("variable {}", char::from(*letter)),
            NodeKind::Lambda(_) => "lambda".to_owned(),
            NodeKind::Command(command) => command.to_string(),
        }
    }

    fn children(&self) -> &[Node] {
        match &self.kind {
            NodeKind::Lambda(body) => body,
            _ => &[],
        }
    }
}
