//! A $0M program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

#[derive(derive_more::Display)]
pub enum NodeKind {
    #[display("int {_0}")]
    Int(i64),
    #[display("double {_0:?}")]
    Double(f64),
    #[display("string {_0:?}")]
    String(String),
    /// A letter from `A` to `Z`.
    #[display("fetch {}", char::from(*_0))]
    Fetch(u8),
    #[display("store {}", char::from(*_0))]
    Store(u8),
    #[display("array")]
    Array(Vec<Node>),
    #[display("block")]
    Block(Vec<Node>),
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn children(&self) -> &[Node] {
        match self {
            NodeKind::Array(body) | NodeKind::Block(body) => body,
            _ => &[],
        }
    }

    fn command(&self) -> Option<&'static Command> {
        if let NodeKind::Command(command) = self { Some(command) } else { None }
    }

    fn is_lambda(&self) -> bool {
        matches!(self, NodeKind::Block(_))
    }

    fn access(&self, _: &str) -> Option<(String, bool)> {
        let (NodeKind::Fetch(letter) | NodeKind::Store(letter)) = self else { return None };
        Some((char::from(*letter).into(), matches!(self, NodeKind::Store(_))))
    }
}
