//! A node of a stack language's AST. The languages differ only in the kinds that they have.

use super::Outline;
use crate::index::Access;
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

    fn is_lambda(&self) -> bool;

    /// The variable that it names and whether it stores there, given the command that follows it.
    fn access(&self, next: &str) -> Option<(String, bool)>;
}

impl<K: Kind> Node<K> {
    /// How the node is written if it is a command, or else nothing.
    pub fn spelling(&self) -> &'static str {
        self.kind.command().map_or("", |command| command.spelling)
    }
}

/// Every read and write of a variable, in the order of the text.
pub fn accesses<K: Kind>(nodes: &[Node<K>]) -> Vec<Access> {
    let mut found = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &nodes[before]);
        let after_lambda =
            before.filter(|before| before.kind.is_lambda()).map(|before| before.span);
        let access = node.kind.access(nodes.get(index + 1).map_or("", Node::spelling));
        found.extend(access.map(|(name, is_store)| Access {
            name,
            span: node.span,
            is_store,
            after_lambda,
        }));
        found.extend(accesses(node.children()));
    }
    found
}

impl<K: Kind> Outline for Node<K> {
    fn title(&self) -> String {
        self.kind.to_string()
    }

    fn children(&self) -> &[Self] {
        self.kind.children()
    }
}
