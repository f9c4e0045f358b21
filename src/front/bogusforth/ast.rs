//! A BogusForth program as it was written. The nodes at the top are its lines.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

pub enum NodeKind {
    Line(Vec<Node>),
    /// A line that starts with `def`.
    Definition {
        name: String,
        body: Vec<Node>,
    },
    Function(Vec<Node>),
    Leaf(Leaf),
}

/// What one token does.
pub enum Leaf {
    Number(i32),
    String(Vec<u8>),
    /// A letter.
    Fetch(u8),
    Store(u8),
    /// A name, which means its latest definition.
    Call(String),
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn title(&self) -> String {
        match self {
            NodeKind::Line(_) => "line".to_owned(),
            NodeKind::Definition { name, .. } => format!("define {name}"),
            NodeKind::Function(_) => "function".to_owned(),
            NodeKind::Leaf(Leaf::Number(number)) => format!("number {number}"),
            NodeKind::Leaf(Leaf::String(bytes)) => format!("string \"{}\"", bytes.escape_ascii()),
            NodeKind::Leaf(Leaf::Fetch(letter)) => format!("fetch {}", char::from(*letter)),
            NodeKind::Leaf(Leaf::Store(letter)) => format!("store {}", char::from(*letter)),
            NodeKind::Leaf(Leaf::Call(name)) => format!("call {name}"),
            NodeKind::Leaf(Leaf::Command(command)) => command.to_string(),
        }
    }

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
}
