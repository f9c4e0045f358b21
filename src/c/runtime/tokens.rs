//! Just enough of a C lexer to find the names in the runtime's files, and to colour C.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    /// One punctuation mark.
    Mark,
    /// A string or a character.
    Quoted,
    Comment,
    Blank,
}

/// Cuts all of `text` into tokens.
pub fn lex(text: &str) -> impl Iterator<Item = (Range<usize>, TokenKind)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (length, kind) = next_token(&text.as_bytes()[end..])?;
        end += length;
        Some((end - length..end, kind))
    })
}

/// The words and punctuation marks of `text`, each after its offset.
pub fn code(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let code = lex(text).filter(|(_, kind)| matches!(kind, TokenKind::Word | TokenKind::Mark));
    code.map(|(range, _)| (range.start, &text[range]))
}

pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    code(text).map(|(_, token)| token)
}

fn next_token(text: &[u8]) -> Option<(usize, TokenKind)> {
    let run = |belongs: fn(&u8) -> bool| text.iter().take_while(|byte| belongs(byte)).count();
    Some(match text {
        [] => return None,
        [b'/', b'*', rest @ ..] => {
            let end = rest.windows(2).position(|pair| pair == b"*/");
            (end.map_or(text.len(), |end| end + 4), TokenKind::Comment)
        }
        [quote @ (b'"' | b'\''), ..] => {
            let mut end = 1;
            while text.get(end).is_some_and(|byte| byte != quote && *byte != b'\n') {
                end += if text[end] == b'\\' { 2 } else { 1 };
            }
            (text.len().min(end + 1), TokenKind::Quoted)
        }
        [first, ..] if is_word(first) => (run(is_word), TokenKind::Word),
        [first, ..] if first.is_ascii_graphic() => (1, TokenKind::Mark),
        _ => (run(|byte| !byte.is_ascii_graphic()), TokenKind::Blank),
    })
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
