//! A BogusForth program as it was written. The nodes at the top are its lines.

use crate::front::syntax::{self, Kind, Tree};
use crate::source::Span;
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

#[derive(derive_more::Display)]
pub enum NodeKind {
    #[display("line")]
    Line(Vec<Node>),
    /// A line that starts with `def`.
    #[display("define {name}")]
    Definition {
        name: String,
        origin: Span,
        body: Vec<Node>,
    },
    #[display("function")]
    Function(Vec<Node>),
    Leaf(Leaf),
}

/// What one token does.
#[derive(derive_more::Display)]
pub enum Leaf {
    #[display("number {_0}")]
    Number(i32),
    #[display("string \"{}\"", _0.escape_ascii())]
    String(Vec<u8>),
    /// A letter.
    #[display("fetch {}", char::from(*_0))]
    Fetch(u8),
    #[display("store {}", char::from(*_0))]
    Store(u8),
    /// A name, which means its latest definition.
    #[display("call {_0}")]
    Call(String),
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn children(&self) -> &[Node] {
        match self {
            NodeKind::Line(body) | NodeKind::Definition { body, .. } | NodeKind::Function(body) => {
                body
            }
            NodeKind::Leaf(_) => &[],
        }
    }

    fn command(&self) -> Option<&'static Command> {
        if let NodeKind::Leaf(Leaf::Command(command)) = self { Some(command) } else { None }
    }

    fn is_lambda(&self) -> bool {
        matches!(self, NodeKind::Function(_))
    }

    fn access(&self, _: &str) -> Option<(String, bool)> {
        let NodeKind::Leaf(leaf @ (Leaf::Fetch(letter) | Leaf::Store(letter))) = self else {
            return None;
        };
        Some((char::from(*letter).into(), matches!(leaf, Leaf::Store(_))))
    }
}
