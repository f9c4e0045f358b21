//! Forth text as the standard words would read it, and what that shows of its dialect.

use std::collections::VecDeque;
use std::ops::Range;

use crate::diagnostic::Result;
use crate::front::syntax::{self, Class, Highlight, Token};
use crate::language::Language;
use crate::source::{FileId, SourceFile};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/forth.pest"]
struct Grammar;

/// The tokens of a file, without its blanks and comments.
fn tokens(file: &SourceFile, id: FileId) -> impl Iterator<Item = Result<Token<'_, Rule>>> {
    syntax::tokens::<Grammar, Rule>(Rule::batch, file, id).filter(|token| {
        !token.as_ref().is_ok_and(|token| matches!(token.rule, Rule::blanks | Rule::comment))
    })
}

/// The bytes that the text interpreter reads for a file, and for each its offset in the decoded
/// text, unless the two are the same.
///
/// A `#!` line is blanked. Outside the text of a literal, so is a non-breaking space, and a CR
/// becomes an LF.
pub fn interpreted_bytes(file: &SourceFile) -> (Vec<u8>, Vec<u32>) {
    const NON_BREAKING_SPACE: char = '\u{a0}';
    let text = file.text();
    let mut bytes = file.own_bytes(text).into_owned();
    let mut offsets = Vec::new();
    if bytes.len() != text.len() || text.contains([NON_BREAKING_SPACE, '\r']) {
        bytes.clear();
        let mut literals = literals(file).peekable();
        for (offset, character) in text.char_indices() {
            while literals.next_if(|literal| literal.end <= offset).is_some() {}
            let is_code = literals.peek().is_none_or(|literal| offset < literal.start);
            match character {
                NON_BREAKING_SPACE if is_code => bytes.push(b' '),
                '\r' if is_code => bytes.push(b'\n'),
                _ => bytes.extend(&*file.own_bytes(character.encode_utf8(&mut [0; 4]))),
            }
            offsets.resize(bytes.len(), offset as u32);
        }
    }
    // Blanks keep every offset as it is.
    let first_line = bytes.iter_mut().take_while(|byte| **byte != b'\n');
    first_line.take(file.code_start()).for_each(|byte| *byte = b' ');
    (bytes, offsets)
}

/// Where the texts of strings and of `.(` lie.
fn literals(file: &SourceFile) -> impl Iterator<Item = Range<usize>> {
    let tokens = syntax::tokens::<Grammar, Rule>(Rule::batch, file, FileId::default());
    tokens.map_while(Result::ok).filter_map(|token| match token.rule {
        Rule::string => token.parts().nth(1).map(|text| text.span.range()),
        Rule::comment if token.text.starts_with(".(") => {
            Some(token.span.start as usize + 3..token.span.end as usize)
        }
        _ => None,
    })
}

const KEYWORDS: &str = "; :noname if else then begin until while repeat again do ?do loop +loop leave \
    case of endof endcase exit recurse create does> variable constant value defer immediate [ ] catch throw";

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::comment if !token.text.starts_with(".(") => Class::Comment,
        Rule::comment | Rule::string | Rule::character => Class::Text,
        Rule::integer | Rule::float => Class::Number,
        Rule::quotation => Class::Name,
        _ if KEYWORDS.split(' ').any(|word| word.eq_ignore_ascii_case(token.text)) => {
            Class::Keyword
        }
        _ => Class::Plain,
    })
}

/// Runs of tokens that make sense only in `forth-card`.
const CARD_SIGNS: &[&[&str]] = &[
    &["parse", "find"],
    &["parse", "number"],
    &["buffer", ">in", "!"],
    &[">in", "@", "buffer"],
    &[">in", "@", "c@"],
];

/// Which of the two dialects a Forth file holds.
pub fn dialect(file: &SourceFile) -> Language {
    let mut recent = VecDeque::from([""; 3]);
    let (mut reads_here, mut sets_here, mut in_created_code) = (false, false, false);
    for token in tokens(file, FileId::default()).map_while(Result::ok) {
        recent.pop_front();
        recent.push_back(token.text);
        let ends_with = |run: &[&str]| {
            let mut pairs = run.iter().rev().zip(recent.iter().rev());
            pairs.all(|(wanted, seen)| wanted.is_empty() || wanted.eq_ignore_ascii_case(seen))
        };
        if CARD_SIGNS.iter().any(|sign| ends_with(sign))
            || in_created_code && ends_with(&["exit", "["])
        {
            return Language::ForthCard;
        }
        in_created_code = ends_with(&["create", "", "]"]) || in_created_code && !ends_with(&["["]);
        reads_here |= ends_with(&["here", "@"]);
        sets_here |= ends_with(&["here", "!"]);
    }
    // In Forth-2012 `here @` reads a cell that nothing has set, unless `here !` has.
    if reads_here && !sets_here { Language::ForthCard } else { Language::Forth }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_card(text: &str) -> bool {
        dialect(&SourceFile::new("p.fs".as_ref(), text.as_bytes())) == Language::ForthCard
    }

    #[test]
    fn only_its_signs_choose_forth_card() {
        for text in [": ' PARSE find ;", "buffer >in !", "create sq ] dup * exit [", "here @ ."] {
            assert!(is_card(text), "{text}");
        }
        for text in [
            "\\ parse find",
            "( parse find ) .\" parse number\"",
            "create table ] dup swap [ : f exit [ ] ;",
            "5 here ! here @ .",
            "FLAG_HIDDEN >count eol 0branch not",
        ] {
            assert!(!is_card(text), "{text}");
        }
    }
}
