//! The syntax tree of both dialects. A classic program is a top level with few kinds of node.

use std::collections::HashSet;
use std::fmt;

use super::commands::{Command, Operand};
use crate::front::syntax::{Outline, outline};
use crate::source::Span;
use crate::tape::Relation;

/// One source file.
#[derive(Default)]
pub struct Module {
    pub top_level: Scope,
    pub definitions: Vec<Definition>,
    /// The first letter that is no command, and so is probably prose.
    pub stray_letter: Option<Span>,
    /// False if its end is lost in a string or a comment, with whatever that defines.
    pub is_whole: bool,
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub body: Scope,
}

/// A file's top level, or the body of a function.
#[derive(Default)]
pub struct Scope {
    pub nodes: Vec<Node>,
    pub includes: Vec<Include>,
    pub calls: Vec<(String, Span)>,
    /// Each `(name)` that has no body.
    pub declarations: Vec<(String, Span)>,
    /// How many instructions it has.
    pub length: usize,
    /// The numbers of the instructions that `j[a]` continues at. `length` stands for the end.
    pub jump_targets: HashSet<usize>,
}

pub struct Include {
    pub path: String,
    pub span: Span,
    /// The names initialized since the scope's previous include.
    pub names: Vec<String>,
}

pub struct Node {
    pub kind: Kind,
    pub place: Place,
}

/// Where an instruction stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub span: Span,
    /// Its number within its scope.
    pub number: usize,
}

pub enum Kind {
    Command(Command),
    Loop {
        body: Vec<Node>,
        close: Place,
    },
    /// The body runs if the cell stands in each relation to its operand.
    Conditional {
        tests: Vec<(Relation, Operand)>,
        body: Vec<Node>,
    },
    Call(String),
    Jump {
        target: usize,
    },
}

impl Scope {
    /// Numbers the next instruction.
    pub fn place(&mut self, span: Span) -> Place {
        self.length += 1;
        Place { span, number: self.length - 1 }
    }

    /// Every node, however deeply nested.
    pub fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        let mut unvisited: Vec<&Node> = self.nodes.iter().collect();
        std::iter::from_fn(move || {
            unvisited.pop().inspect(|node| unvisited.extend(node.children()))
        })
    }
}

impl Module {
    /// The top level, then each body.
    pub fn scopes(&self) -> impl Iterator<Item = &Scope> {
        std::iter::once(&self.top_level).chain(self.definitions.iter().map(|found| &found.body))
    }
}

impl Outline for Node {
    fn title(&self) -> String {
        match &self.kind {
            Kind::Command(command) => command.to_string(),
            Kind::Loop { .. } => "loop".to_owned(),
            Kind::Conditional { tests, .. } => {
                let tests =
                    tests.iter().map(|(relation, bound)| format!("cell {relation} {bound}"));
                format!("if {}", tests.collect::<Vec<_>>().join(" and "))
            }
            Kind::Call(name) => format!("call `{name}`"),
            Kind::Jump { target } => format!("jump from {} to {target}", self.place.number),
        }
    }

    fn children(&self) -> &[Node] {
        match &self.kind {
            Kind::Loop { body, .. } | Kind::Conditional { body, .. } => body,
            _ => &[],
        }
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Include { path, names, .. } in &self.includes {
            writeln!(f, "include ({}) from {path}", names.join(") ("))?;
        }
        outline(&self.nodes, f)
    }
}

impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.top_level.fmt(f)?;
        self.definitions
            .iter()
            .try_for_each(|Definition { name, body, .. }| write!(f, "\nfunction `{name}`:\n{body}"))
    }
}
