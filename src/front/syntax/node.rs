//! A node of a stack language's AST. The languages differ only in the kinds that they have.

use super::Outline;
use crate::source::Span;
use crate::stack::command::Command;

pub struct Node<K> {
    pub kind: K,
    pub span: Span,
}

/// It displays as `--stage ast` shows it, without its children.
pub trait Kind: Sized + std::fmt::Display {
    fn children(&self) -> &[Node<Self>];

    fn command(&self) -> Option<&'static Command>;
}

impl<K: Kind> Node<K> {
    /// How the node is written if it is a command, or else nothing.
    pub fn spelling(&self) -> &'static str {
        self.kind.command().map_or("", |command| command.spelling)
    }
}

impl<K: Kind> Outline for Node<K> {
    fn title(&self) -> String {
        self.kind.to_string()
    }

    fn children(&self) -> &[Self] {
        self.kind.children()
    }
}
