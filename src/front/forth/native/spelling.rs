//! Finds how the source writes a number, by the word that compiled it.

use std::collections::{HashMap, HashSet};

use super::primitives::LATE;
use crate::front::forth::kernel::code;
use crate::front::forth::kernel::layout::{BODY, CELL};
use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Program, Spelling};

/// What a word is about: itself, or what it parses.
fn subject(word: Span, sources: &SourceMap) -> &str {
    let text = sources.text(word);
    match text.to_ascii_lowercase().as_str() {
        "[']" | "to" | "+to" | "is" | "action-of" | "postpone" => {
            sources.text_after(word).split_whitespace().next().unwrap_or(text)
        }
        quoting if quoting.ends_with('"') => "strings",
        "does>" => "does",
        _ => text,
    }
}

/// Whether `throw` or `and throw` follows a word.
fn is_thrown(word: Span, sources: &SourceMap) -> bool {
    sources
        .text_after(word)
        .split_whitespace()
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
    let (mut spellings, mut pushed, mut fetched) = (HashMap::new(), 0, Span::NONE);
    program.for_each_op(|op| {
        if op.span == Span::NONE {
            return;
        }
        let word = sources.text(op.span);
        if matches!(op.kind, OpKind::Apply(primitive) if primitive.is(&LATE)) {
            fetched = op.span;
            spellings.insert(
                (op.span, pushed),
                Spelling::Slot(LATE.code, subject(op.span, sources).to_owned()),
            );
        }
        let OpKind::Push(Constant::Int(value)) = &op.kind else { return };
        pushed = *value;
        let spelling = match word.to_ascii_lowercase().as_str() {
            _ if program.integer_names.contains_key(value) => return,
            // A late word's slot holds its token.
            lower if *value == BODY && (fetched == op.span || lower == ">body") => {
                Spelling::Macro("BFC_FORTH_BODY")
            }
            "cell" | "cells" | "cell+" | "2@" | "2!" if *value == CELL => {
                Spelling::Name("cell".to_owned())
            }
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
