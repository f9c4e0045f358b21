//! Builds a tree from flat opening and closing tokens.
//!
//! The grammars leave brackets flat: pest's recursion is shallower than `MAX_NESTING`, and it
//! would report an unclosed bracket at the end of the file rather than where it was opened.

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_NESTING;
use crate::source::Span;

/// Hears of each error, and fails if the parser is not to go on.
pub type Report<'a> = &'a mut dyn FnMut(Diagnostic) -> Result<()>;

/// The nodes read so far. Each open bracket remembers a `Tag` of the parser's choice.
pub struct Brackets<Node, Tag = ()> {
    nodes: Vec<Node>,
    open: Vec<Open<Node, Tag>>,
    /// How many brackets were left open inside one that has been closed.
    crossed: usize,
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
        Brackets { nodes: Vec::new(), open: Vec::new(), crossed: 0 }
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

    /// Closes the innermost bracket that fits, with those that were left open inside it. If none
    /// fits, the closer is taken for a slip, and closes the innermost.
    pub fn close_one_that(&mut self, fits: impl Fn(&Tag) -> bool) -> Option<Closed<Node, Tag>> {
        let left_open = self.open.iter().rev().position(|open| fits(&open.tag)).unwrap_or(0);
        (0..left_open).for_each(|_| _ = self.abandon());
        self.crossed += left_open;
        self.close()
    }

    /// Whether a closer that fits nothing may be that of such a bracket, which has been reported.
    pub fn excuses_closer(&mut self) -> bool {
        self.crossed.checked_sub(1).map(|left| self.crossed = left).is_some()
    }

    pub fn innermost(&self) -> Option<(&Tag, Span)> {
        self.open.last().map(|open| (&open.tag, open.opener))
    }

    /// The innermost bracket that is still open at the end of the text, which is then taken for
    /// never opened.
    fn abandon(&mut self) -> Option<(Tag, Span)> {
        let Closed { tag, opener, mut nodes } = self.close()?;
        self.nodes.append(&mut nodes);
        Some((tag, opener))
    }

    /// The whole tree, once every bracket is closed.
    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The whole tree. Reports what `unclosed` makes of each bracket that is still open, unless the
    /// end of the text is lost in a string or a comment, where its partner may be.
    pub fn finish(
        mut self,
        is_whole: bool,
        report: Report,
        unclosed: impl Fn(&Tag, Span) -> Diagnostic,
    ) -> Result<Vec<Node>> {
        while let Some((tag, opener)) = self.abandon() {
            if is_whole {
                report(unclosed(&tag, opener))?;
            }
        }
        Ok(self.nodes)
    }
}
