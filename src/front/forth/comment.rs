//! Reads the stack comments at the head of a definition, such as `( addr u -- n ) ( F: r -- )`.

use std::ops::Range;

/// A longer comment is prose.
const MAX_WORDS: usize = 32;

pub struct Comment<'a> {
    pub subject: Subject,
    pub takes: Vec<&'a str>,
    pub gives: Vec<&'a str>,
    /// Where it lies in the text.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Items,
    Floats,
    /// It is a list of locals, as in `{ a b -- c }`.
    Locals,
}

/// `source` is a definition from its first word on.
pub fn of_definition(source: &str) -> Vec<Comment<'_>> {
    comments(
        source,
        if source.starts_with(':') && source[1..].starts_with(char::is_whitespace) { 2 } else { 1 },
    )
}

/// Whether a definition is the code after `does>`, which is also given the address of a body.
pub fn is_given_body(source: &str) -> bool {
    source.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("does>"))
}

/// The comments that follow the first `skipped` words of a text, as far as each has one `--`.
pub fn comments(text: &str, skipped: usize) -> Vec<Comment<'_>> {
    let pieces = text.split_inclusive(char::is_whitespace).scan(0, |start, piece| {
        Some((std::mem::replace(start, *start + piece.len()), piece.trim_end()))
    });
    let mut words = pieces.filter(|(_, word)| !word.is_empty()).skip(skipped);
    let next_comment = || {
        let (start, opener) = words.next()?;
        let (_, closer) =
            [("(", ")"), ("{", "}"), ("{:", ":}")].into_iter().find(|pair| pair.0 == opener)?;
        let mut items = Vec::new();
        let end = words.by_ref().take(MAX_WORDS).find_map(|(start, word)| {
            let before = word.find(closer).map(|end| &word[..end]);
            items.extend(Some(before.unwrap_or(word)).filter(|item| !item.is_empty()));
            before.map(|before| start + before.len() + closer.len())
        })?;
        let (subject, items) = match items.split_first() {
            _ if opener != "(" => (Subject::Locals, &items[..]),
            Some((first, rest)) if first.eq_ignore_ascii_case("f:") => (Subject::Floats, rest),
            _ => (Subject::Items, &items[..]),
        };
        let [takes, gives] =
            items.split(|&word| word == "--" || word == "---").collect::<Vec<_>>()[..]
        else {
            return None;
        };
        // What follows one of these says in words what the definition does.
        let gives = gives.iter().copied().take_while(|word| !["=", ";", ":", "\\"].contains(word));
        Some(Comment { subject, takes: takes.to_vec(), gives: gives.collect(), range: start..end })
    };
    std::iter::from_fn(next_comment).collect()
}

/// `d1` and `d'` are of the type `d`.
pub fn type_of(item: &str) -> String {
    item.trim_start_matches(['+', '-'])
        .trim_end_matches(|one: char| one.is_ascii_digit() || one == '\'')
        .to_ascii_lowercase()
}

pub fn is_double(item: &str) -> bool {
    matches!(type_of(item).as_str(), "d" | "ud" | "xd")
}

/// Whether an item stands for text that the word parses. With one tick, `'name` is an address.
pub fn is_parsed(item: &str) -> bool {
    item.starts_with('"')
        || item.ends_with('"')
        || item.starts_with('\'') && item.ends_with('\'')
        || item.contains('<') && item.ends_with('>')
}
