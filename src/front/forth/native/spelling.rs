//! Finds how the source writes a number, by the word that compiled it.

use std::collections::{HashMap, HashSet};

use crate::front::forth::kernel::code;
use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Program, Spelling};

/// The standard's codes that programs commonly throw themselves.
const THROW_CODES: &[(i64, &str)] = &[
    (-1, "abort"),
    (code::STACK_OVERFLOW, "stack overflow"),
    (code::STACK_UNDERFLOW, "stack underflow"),
    (-8, "dictionary overflow"),
    (code::INVALID_MEMORY, "invalid address"),
    (code::DIVISION_BY_ZERO, "division by zero"),
    (code::OUT_OF_RANGE, "out of range"),
    (-12, "wrong type"),
    (code::UNDEFINED, "undefined word"),
    (code::NO_NAME, "no name"),
    (-21, "unsupported"),
    (-24, "invalid number"),
    (-37, "file error"),
    (-38, "no such file"),
    (code::UNCLOSED, "end of file"),
];

/// Whether `throw` or `and throw` follows a word.
fn is_thrown(word: Span, sources: &SourceMap) -> bool {
    let rest = sources.file(word.file).text().get(word.range().end..).unwrap_or_default();
    rest.split_whitespace()
        .take(2)
        .find(|next| !next.eq_ignore_ascii_case("and"))
        .is_some_and(|next| next.eq_ignore_ascii_case("throw"))
}

/// `constants` are the names of those that the program defines, in lower case.
pub fn spellings(
    program: &Program,
    sources: &SourceMap,
    constants: &HashSet<String>,
) -> HashMap<(Span, i64), Spelling> {
    let mut spellings = HashMap::new();
    program.for_each_op(|op| {
        let (OpKind::Push(Constant::Int(value)), false) = (&op.kind, op.span == Span::NONE) else {
            return;
        };
        let word = sources.text(op.span);
        let spelling = match word.to_ascii_lowercase().as_str() {
            _ if program.integer_names.contains_key(value) => return,
            lower if constants.contains(lower) => Spelling::Name(word.to_owned()),
            "[char]" | "char" | "bl" => Spelling::Character,
            lower if lower.starts_with("[char]") => Spelling::Character,
            lower if lower.starts_with('$') || lower.starts_with("0x") => Spelling::Hexadecimal,
            _ => match THROW_CODES.iter().find(|code| code.0 == *value) {
                Some((_, name)) if is_thrown(op.span, sources) => {
                    Spelling::Name(format!("throw {name}"))
                }
                _ => return,
            },
        };
        spellings.insert((op.span, *value), spelling);
    });
    spellings
}
