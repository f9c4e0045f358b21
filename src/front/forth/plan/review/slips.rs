//! The slips of the pen that show as some other mistake, and how to tell the user of them.

use super::{line_of, rest_of_line, text_of, words_after};
use crate::diagnostic::Diagnostic;
use crate::front::forth::plan::errors;
use crate::front::forth::plan::session::Session;
use crate::source::Span;

const DEFINERS: &str = ": variable 2variable fvariable constant value create defer buffer:";

/// The words that take the text after them, each with the sign that ends it.
const OPENERS: [(&str, char); 8] = [
    ("(", ')'),
    (".(", ')'),
    (".\"", '"'),
    (".\\\"", '"'),
    ("s\"", '"'),
    ("s\\\"", '"'),
    ("c\"", '"'),
    ("abort\"", '"'),
];

/// An undefined word that was meant to start a comment or a string.
pub struct LostText {
    pub hint: String,
    /// A word of the system that reads the rest of the text.
    pub reader: &'static str,
}

pub fn lost_text(session: &Session, word: Span) -> Option<LostText> {
    let name = text_of(session, word).to_ascii_lowercase();
    if name.starts_with('\\') || name.starts_with("//") {
        let hint = "a comment starts with `\\` and a blank".to_owned();
        return Some(LostText { hint, reader: "\\" });
    }
    let (opener, closer) = OPENERS.into_iter().find(|(opener, _)| name.starts_with(opener))?;
    let reader = match closer {
        // Many words have names like `(next)`.
        ')' if opener == "(" && name.contains(closer) => return None,
        _ if name[opener.len()..].contains(closer) => "noop",
        _ if !rest_of_line(session, word).any(|(word, _)| word.contains(closer)) => return None,
        ')' => "(",
        _ => "s\"",
    };
    Some(LostText { hint: format!("`{opener}` is a word, and needs a blank after it"), reader })
}

pub fn is_definer(word: &str) -> bool {
    DEFINERS.split(' ').any(|definer| definer.eq_ignore_ascii_case(word))
}

/// For a name that follows a defining word inside a definition.
pub fn misplaced_definer(definer: &str) -> String {
    format!("inside a definition, `{definer}` defines nothing yet; end that with `;` first")
}

/// A word may compile a `:`, but hardly one that starts a line.
pub fn is_leading_colon(session: &Session, word: Span) -> bool {
    let before = Span { end: word.start, ..line_of(session, word) };
    text_of(session, word) == ":" && text_of(session, before).trim().is_empty()
}

/// The error for a definition that is still open at an offset of its file.
pub fn unclosed_definition(session: &Session, colon: Span, end: u32) -> Diagnostic {
    let mut body = words_after(session, colon).take_while(|(_, span)| span.start < end);
    let semicolon = body.find(|(word, _)| *word == ";").map_or(Span::NONE, |(_, span)| span);
    errors::unclosed_definition(colon).also(semicolon, "a string or a comment takes this one in")
}
