//! Builds a tree from flat opening and closing tokens.
//!
//! The grammars leave brackets flat: pest's recursion is shallower than `MAX_NESTING`, and it
//! would report an unclosed bracket at the end of the file rather than where it was opened.

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_NESTING;
use crate::source::Span;

/// The nodes read so far. Each open bracket remembers a `Tag` of the parser's choice.
pub struct Brackets<Node, Tag = ()> {
    nodes: Vec<Node>,
    open: Vec<Open<Node, Tag>>,
}

struct Open<Node, Tag> {
    tag: Tag,
    opener: Span,
    outer_nodes: Vec<Node>,
}

/// A bracket and all that it held.
pub struct Closed<Node, Tag> {
    pub tag: Tag,
    pub opener: Span,
    pub nodes: Vec<Node>,
}

impl<Node, Tag> Brackets<Node, Tag> {
    pub fn new() -> Self {
        Brackets { nodes: Vec::new(), open: Vec::new() }
    }

    pub fn push(&mut self, node: Node) {
        self.nodes.push(node);
    }

    pub fn open(&mut self, tag: Tag, opener: Span) -> Result<()> {
        if self.open.len() == MAX_NESTING {
            return Err(Diagnostic::error("the program is nested too deeply")
                .at(opener)
                .label(format!("more than {MAX_NESTING} levels are open here")));
        }
        self.open.push(Open { tag, opener, outer_nodes: std::mem::take(&mut self.nodes) });
        Ok(())
    }

    /// Closes the innermost bracket, if one is open.
    pub fn close(&mut self) -> Option<Closed<Node, Tag>> {
        let Open { tag, opener, outer_nodes } = self.open.pop()?;
        Some(Closed { tag, opener, nodes: std::mem::replace(&mut self.nodes, outer_nodes) })
    }

    pub fn innermost(&self) -> Option<(&Tag, Span)> {
        self.open.last().map(|open| (&open.tag, open.opener))
    }

    /// The whole tree, or the error that `unclosed` makes of the innermost open bracket.
    pub fn finish(self, unclosed: impl FnOnce(&Tag, Span) -> Diagnostic) -> Result<Vec<Node>> {
        match self.innermost() {
            Some((tag, opener)) => Err(unclosed(tag, opener)),
            None => Ok(self.nodes),
        }
    }
}
