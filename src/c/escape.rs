//! Users' text as C literals and comments, whatever it holds.

use std::fmt::Write;

use crate::source::LINE_ENDS;

/// The longest string literal that C11 obliges a compiler to accept, in bytes.
pub const MAX_LITERAL_BYTES: usize = 4095;

/// How many characters of source a comment quotes.
const MAX_EXCERPT_CHARACTERS: usize = 72;

/// With its comment marks, a line of quoted source has at most 100 characters.
const MAX_LINE_CHARACTERS: usize = 94;

/// An expression of type `const char *` for these bytes and a final NUL.
///
/// Bytes too many for one literal become a compound literal, which is static only at file scope.
pub fn string_literal(bytes: &[u8]) -> String {
    if bytes.len() > MAX_LITERAL_BYTES {
        return character_array(bytes);
    }
    let mut literal = String::from('"');
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'"' => literal.push_str("\\\""),
            b'\\' => literal.push_str("\\\\"),
            b'\n' => literal.push_str("\\n"),
            b'\t' => literal.push_str("\\t"),
            b'\r' => literal.push_str("\\r"),
            // Two question marks could start a trigraph.
            b'?' if bytes[..index].ends_with(b"?") => literal.push_str("\\?"),
            b' '..=b'~' => literal.push(char::from(byte)),
            // Unlike a hexadecimal escape, three octal digits never swallow the next character.
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal.push('"');
    literal
}

/// What follows the prefix of a literal whose elements are characters, unless one would not show.
/// They stand as they are, since tcc misreads their escapes.
pub fn wide_literal(text: &str) -> Option<String> {
    let mut literal = String::from('"');
    for piece in text.split_inclusive(|character: char| !character.is_ascii()) {
        let ascii = piece.trim_end_matches(|character: char| !character.is_ascii());
        let (quoted, wide) = (string_literal(ascii.as_bytes()), &piece[ascii.len()..]);
        literal += &quoted[1..quoted.len() - 1];
        literal += Some(wide).filter(|wide| wide.escape_debug().eq(wide.chars()))?;
    }
    Some(literal + "\"")
}

/// The same as [`string_literal`], cut into adjacent literals that each fit on a line.
pub fn string_in_lines(bytes: &[u8]) -> String {
    const BYTES_PER_LINE: usize = 24;
    if !(BYTES_PER_LINE + 1..=MAX_LITERAL_BYTES).contains(&bytes.len()) {
        return string_literal(bytes);
    }
    // Other bytes take up to four characters each.
    let is_text = !bytes.contains(&0) && std::str::from_utf8(bytes).is_ok();
    let width = if is_text { 4 * BYTES_PER_LINE } else { BYTES_PER_LINE };
    let lines = bytes.split_inclusive(|&byte| is_text && byte == b'\n');
    let lines = lines.flat_map(|line| line.chunks(width));
    lines.map(|line| format!("\n    {}", string_literal(line))).collect()
}

fn character_array(bytes: &[u8]) -> String {
    let mut array = String::from("(const char *)(const unsigned char[]){");
    for (index, byte) in bytes.iter().enumerate() {
        array.push_str(if index % 20 == 0 { "\n    " } else { " " });
        _ = write!(array, "{byte},");
    }
    array.push_str(" 0}");
    array
}

/// The start of a piece of source, on one line, for quoting in a comment.
pub fn excerpt(source: &str) -> String {
    let mut line = String::new();
    let mut after_space = true;
    let mut characters = source.trim_end().chars();
    for character in characters.by_ref().take(4 * MAX_EXCERPT_CHARACTERS) {
        if !(character.is_whitespace() && after_space) {
            line.push(if character.is_whitespace() { ' ' } else { character });
        }
        after_space = character.is_whitespace();
    }
    let cut = line.char_indices().nth(MAX_EXCERPT_CHARACTERS).map(|(cut, _)| cut);
    if cut.is_some() || characters.next().is_some() {
        line.truncate(cut.map_or(line.len(), |cut| between_words(&line, cut)));
        line.push_str("...");
    }
    line
}

/// The last space up to `cut`, unless that would leave little.
fn between_words(line: &str, cut: usize) -> usize {
    let spaces = line.match_indices(' ').map(|(space, _)| space);
    spaces.take_while(|&space| space <= cut).last().filter(|&space| space > cut / 2).unwrap_or(cut)
}

/// A piece of source as lines of a comment's width.
pub fn in_lines(source: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in source
        .split(LINE_ENDS)
        .map(|line| line.trim_end().replace('\t', "    "))
        .filter(|line| !line.is_empty())
    {
        let mut rest = &line[..];
        while let Some((cut, _)) = rest.char_indices().nth(MAX_LINE_CHARACTERS) {
            let (first, later) = rest.split_at(between_words(rest, cut));
            lines.push(first.to_owned());
            rest = later;
        }
        lines.push(rest.to_owned());
    }
    lines
}

/// A one-line comment that no text can end early, nest in or continue.
pub fn comment(text: &str) -> String {
    let mut comment = String::from("/* ");
    for character in text.chars() {
        let trigraph = comment.ends_with("??") && "=/'()!<>-".contains(character);
        let delimiter =
            matches!((comment.chars().next_back(), character), (Some('*'), '/') | (Some('/'), '*'));
        if trigraph || delimiter {
            comment.push(' ');
        }
        // Compilers warn of characters that reorder the text around them.
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        comment.push(if character.is_control() || reorders { ' ' } else { character });
    }
    comment.push_str(" */");
    comment
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_escape_what_c_would_misread() {
        assert_eq!(string_literal(b"\"\\??/\x001\xe9"), r#""\"\\?\?/\0001\351""#);
    }

    #[test]
    fn comments_cannot_be_closed_or_continued() {
        assert_eq!(comment("*/*/ ??/\n"), "/* * / * / ?? /  */");
    }

    #[test]
    fn excerpts_are_one_short_line() {
        assert_eq!(excerpt(" a\n   b\n"), "a b");
        assert_eq!(excerpt(&"x".repeat(1000)), "x".repeat(MAX_EXCERPT_CHARACTERS) + "...");
    }
}
