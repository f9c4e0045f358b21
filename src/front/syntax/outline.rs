//! Prints an AST for `--stage ast`: a node on each line, children indented.

use std::fmt;

use crate::indent::indent;

pub trait Outline: Sized {
    /// The node without its children.
    fn title(&self) -> String;

    fn children(&self) -> &[Self];
}

/// Whether `test` holds for any of the nodes or of those inside them.
pub fn any_node<Node: Outline>(nodes: &[Node], test: &impl Fn(&Node) -> bool) -> bool {
    nodes.iter().any(|node| test(node) || any_node(node.children(), test))
}

/// An AST that is a list of nodes.
pub struct Tree<Node>(pub Vec<Node>);

impl<Node: Outline> fmt::Display for Tree<Node> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        outline(&self.0, f)
    }
}

pub fn outline<Node: Outline>(nodes: &[Node], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut open = vec![nodes.iter()];
    while let Some(siblings) = open.last_mut() {
        let Some(node) = siblings.next() else {
            open.pop();
            continue;
        };
        writeln!(f, "{}{}", indent("  ", open.len() - 1), node.title())?;
        open.push(node.children().iter());
    }
    Ok(())
}
