//! A $0M program as it was written.

use crate::front::syntax::{Outline, Tree};
use crate::source::Span;
use crate::stack::command::Command;

pub type Ast = Tree<Node>;

pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

pub enum NodeKind {
    Int(i64),
    Double(f64),
    String(String),
    /// A letter from `A` to `Z`.
    Fetch(u8),
    Store(u8),
    Array(Vec<Node>),
    Block(Vec<Node>),
    Command(&'static Command),
}

impl Node {
    /// How the node is written, if it is a command.
    pub fn spelling(&self) -> &'static str {
        match self.kind {
            NodeKind::Command(command) => command.spelling,
            _ => "",
        }
    }
}

impl Outline for Node {
    fn title(&self) -> String {
        match &self.kind {
            NodeKind::Int(number) => format!("int {number}"),
            NodeKind::Double(number) => format!("double {number:?}"),
            NodeKind::String(text) => format!("string {text:?}"),
            NodeKind::Fetch(letter) => format!("fetch {}", char::from(*letter)),
            NodeKind::Store(letter) => format!("store {}", char::from(*letter)),
            NodeKind::Array(_) => "array".to_owned(),
            NodeKind::Block(_) => "block".to_owned(),
            NodeKind::Command(command) => command.to_string(),
        }
    }

    fn children(&self) -> &[Node] {
        match &self.kind {
            NodeKind::Array(body) | NodeKind::Block(body) => body,
            _ => &[],
        }
    }
}
