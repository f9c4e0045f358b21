//! What a program offers a host that is written in C.

use super::{Block, Kinds, Primitive};
use crate::source::Span;

pub struct Library {
    /// Starts the name of each C function.
    pub prefix: String,
    pub entries: Vec<Entry>,
    /// What each integer passes through on its way from the host, and on its way there.
    pub conversions: Option<&'static [Primitive; 2]>,
}

/// A function that the host may call at any time after the top level, with empty stacks.
pub struct Entry {
    /// What the source calls it, and what C does.
    pub name: String,
    pub c_name: String,
    pub span: Span,
    pub body: Block,
    /// The kind and the C name of each: the integers deepest first, and then the floats.
    pub takes: Vec<(Kinds, String)>,
    pub gives: Vec<(Kinds, String)>,
    /// Whether the body is known to leave just what it gives.
    pub is_proved: bool,
}

impl Entry {
    /// How many of these are integers.
    pub fn integers(items: &[(Kinds, String)]) -> usize {
        items.iter().filter(|(kinds, _)| *kinds == Kinds::INT).count()
    }
}
