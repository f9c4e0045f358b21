//! A $0M program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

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

impl Kind for NodeKind {
    fn title(&self) -> String {
        match self {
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
        match self {
            NodeKind::Array(body) | NodeKind::Block(body) => body,
            _ => &[],
        }
    }

    fn command(&self) -> Option<&'static Command> {
        if let NodeKind::Command(command) = self { Some(command) } else { None }
    }
}
