//! Colours the source by its language's own tokens, and the C by those of the runtime's picker.

use crate::c::{self, TokenKind};
use crate::front;
use crate::front::syntax::{Class, Highlight};
use crate::language::Language;
use crate::source::SourceFile;

const C_KEYWORDS: &str = "break case const continue default do else enum for goto if inline return \
    sizeof static struct switch typedef union volatile while bool char double int long unsigned void \
    # define include elif endif";

/// Its class in `page.css`, as an attribute.
pub fn attribute(class: Class) -> String {
    match class {
        Class::Plain => String::new(),
        _ => format!(" class=\"{class:?}\"").to_lowercase(),
    }
}

/// Pieces that together are all of the file's text.
pub fn source(file: &SourceFile, language: Language) -> Vec<Highlight> {
    let tokens = front::text::highlights(file, language);
    let (mut end, length) = (file.code_start(), file.text().len());
    let mut pieces = vec![(0..end, Class::Comment)];
    for (range, class) in tokens.into_iter().chain([(length..length, Class::Plain)]) {
        // Some grammars count white space as a comment.
        let class = if file.text()[range.clone()].trim().is_empty() { Class::Plain } else { class };
        let gap = std::mem::replace(&mut end, range.end)..range.start;
        pieces.extend([(gap, Class::Plain), (range, class)]);
    }
    pieces.retain(|(range, _)| !range.is_empty());
    pieces
}

pub fn c(text: &str) -> impl Iterator<Item = Highlight> {
    c::lex(text).map(|(range, kind)| {
        let (token, after) = text[range.start..].split_at(range.len());
        let class = match kind {
            TokenKind::Comment => Class::Comment,
            TokenKind::Quoted => Class::Text,
            _ if C_KEYWORDS.split(' ').any(|keyword| keyword == token) => Class::Keyword,
            _ if token.starts_with(|first: char| first.is_ascii_digit()) => Class::Number,
            TokenKind::Word if after.starts_with('(') => Class::Name,
            _ => Class::Plain,
        };
        (range, class)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn pieces(text: &str, language: Language) -> Vec<Highlight> {
        source(&SourceFile::new("p".as_ref(), text.as_bytes()), language)
    }

    fn coloured(text: &str, pieces: Vec<Highlight>) -> Vec<(&str, Class)> {
        let coloured = pieces.into_iter().filter(|piece| piece.1 != Class::Plain);
        coloured.map(|(at, class)| (&text[at], class)).collect()
    }

    #[test]
    fn a_quoted_delimiter_opens_and_closes_nothing() {
        use Class::{Comment, Keyword, Name, Number, Text};
        let of = |text, language| coloured(text, pieces(text, language));
        assert_eq!(
            of("'\"1{\"}", Language::False),
            [("'\"", Text), ("1", Number), ("{\"}", Comment)]
        );
        assert_eq!(of(": ( 2dup ;", Language::Forth), [(": (", Name), (";", Keyword)]);
        let call = r#"put("\"/*");"#;
        assert_eq!(coloured(call, c(call).collect()), [("put", Name), (r#""\"/*""#, Text)]);
    }

    proptest! {
        #[test]
        fn the_pieces_are_the_whole_text(text in r#"[ \n"'`{}()/*\\$#a1é😀]{0,30}"#) {
            let languages = Language::ALL.iter().map(|&language| pieces(&text, language));
            for pieces in languages.chain([c(&text).collect()]) {
                let whole: String = pieces.into_iter().map(|(range, _)| &text[range]).collect();
                prop_assert_eq!(&whole, &text);
            }
        }
    }
}
