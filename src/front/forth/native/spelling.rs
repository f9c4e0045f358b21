//! Finds how the source writes a number, by the word that compiled it.

use std::collections::{HashMap, HashSet};

use super::primitives::LATE;
use crate::front::forth::kernel::code;
use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Program, Spelling};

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
    let (mut spellings, mut pushed) = (HashMap::new(), 0);
    program.for_each_op(|op| {
        if op.span == Span::NONE {
            return;
        }
        let word = sources.text(op.span);
        if matches!(op.kind, OpKind::Apply(primitive) if primitive.is(&LATE)) {
            spellings.insert((op.span, pushed), Spelling::Slot(word.to_owned()));
        }
        let OpKind::Push(Constant::Int(value)) = &op.kind else { return };
        pushed = *value;
        let spelling = match word.to_ascii_lowercase().as_str() {
            _ if program.integer_names.contains_key(value) => return,
            lower if constants.contains(lower) => Spelling::Name(word.to_owned()),
            "[char]" | "char" | "bl" | "#lf" | "#cr" | "#tab" => Spelling::Character,
            lower if lower.starts_with("[char]") => Spelling::Character,
            lower if lower.starts_with('$') || lower.starts_with("0x") => Spelling::Hexadecimal,
            _ => match code::ALL.iter().find(|code| code.0 == *value) {
                Some((_, name)) if is_thrown(op.span, sources) => Spelling::Macro(name),
                _ => return,
            },
        };
        spellings.insert((op.span, *value), spelling);
    });
    spellings
}
