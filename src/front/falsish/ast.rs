//! A Falsish program as it was written.

use crate::front::syntax::{self, Kind, Tree};
use crate::stack::command::Command;

pub type Ast = Tree<Node>;
pub type Node = syntax::Node<NodeKind>;

pub enum NodeKind {
    Integer(i64),
    Float(f64),
    Print(String),
    /// A string, a letter or `<name`: all push their text.
    Text(String),
    /// `<"name"`
    Define(String),
    /// `<name!`
    Run(String),
    Lambda(Vec<Node>),
    /// Returns from the lambda.
    Leave,
    Command(&'static Command),
}

impl Kind for NodeKind {
    fn title(&self) -> String {
        match self {
            NodeKind::Integer(number) => format!("integer {number}"),
            NodeKind::Float(number) => format!("float {number:?}"),
            NodeKind::Print(text) => format!("print {text:?}"),
            NodeKind::Text(text) => format!("text {text:?}"),
            NodeKind::Define(name) => format!("define {name}"),
            NodeKind::Run(name) => format!("run {name}"),
            NodeKind::Lambda(_) => "lambda".to_owned(),
            NodeKind::Leave => "break".to_owned(),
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
