//! Just enough of a C lexer to find the names in a piece of C.

/// The words and single punctuation marks of `text`. Comments and literals are left out.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let (length, significant) = next_token(rest.as_bytes())?;
            let (token, after) = rest.split_at_checked(length)?;
            rest = after;
            if significant {
                return Some(token);
            }
        }
    })
}

pub fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| token.starts_with(|first: char| first.is_ascii_alphabetic()))
}

/// The length of the token that starts `text`, and whether it is a word or punctuation.
fn next_token(text: &[u8]) -> Option<(usize, bool)> {
    let run = |belongs: fn(&u8) -> bool| text.iter().take_while(|byte| belongs(byte)).count();
    Some(match text {
        [] => return None,
        [b'/', b'*', rest @ ..] => (
            rest.windows(2).position(|pair| pair == b"*/").map_or(text.len(), |end| end + 4),
            false,
        ),
        [quote @ (b'"' | b'\''), ..] => {
            let mut end = 1;
            while text.get(end).is_some_and(|byte| byte != quote && *byte != b'\n') {
                end += if text[end] == b'\\' { 2 } else { 1 };
            }
            (text.len().min(end + 1), false)
        }
        [first, ..] if is_word(first) => (run(is_word), true),
        [first, ..] if first.is_ascii_graphic() => (1, true),
        _ => (run(|byte| !byte.is_ascii_graphic()), false),
    })
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
