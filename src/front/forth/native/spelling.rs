//! Finds how the source writes a number, by the word that compiled it.

use std::collections::{HashMap, HashSet};

use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Program, Spelling};

/// `constants` are the names of those that the program defines, in lower case.
pub fn spellings(program: &Program, sources: &SourceMap, constants: &HashSet<String>) -> HashMap<(Span, i64), Spelling> {
    let mut spellings = HashMap::new();
    program.for_each_op(|op| {
        let (OpKind::Push(Constant::Int(value)), false) = (&op.kind, op.span == Span::NONE) else { return };
        let word = sources.text(op.span);
        let spelling = match word.to_ascii_lowercase().as_str() {
            _ if program.integer_names.contains_key(value) => return,
            lower if constants.contains(lower) => Spelling::Name(word.to_owned()),
            "[char]" | "char" | "bl" => Spelling::Character,
            lower if lower.starts_with("[char]") => Spelling::Character,
            lower if lower.starts_with('$') || lower.starts_with("0x") => Spelling::Hexadecimal,
            _ => return,
        };
        spellings.insert((op.span, *value), spelling);
    });
    spellings
}
