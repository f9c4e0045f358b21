//! The syntax errors that every language has, worded alike.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A string, comment or bracket that the file never closes.
pub fn unclosed(what: &str, closer: &str, opener: Span) -> Diagnostic {
    Diagnostic::error(format!("unclosed {what}"))
        .at(opener)
        .label("opened here")
        .hint(format!("close it with `{closer}`"))
}

/// A closing bracket with nothing to close.
pub fn unmatched(closer: &str, opener: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("unmatched `{closer}`"))
        .at(span)
        .label("this closes nothing")
        .hint(format!("remove it, or add a `{opener}` before it"))
}

/// A closing bracket of another kind than the innermost open one, which is given with its closer.
pub fn still_open(closer: &str, inner: (&str, &str), span: Span, opener: Span) -> Diagnostic {
    Diagnostic::error(format!("unmatched `{closer}`"))
        .at(span)
        .label(format!("the {} is still open here", inner.0))
        .also(opener, "opened here")
        .hint(format!("close that with `{}` first", inner.1))
}

/// A prefix that quotes the next character, where the file has none.
pub fn missing_character(message: &str, prefix: &str, span: Span) -> Diagnostic {
    Diagnostic::error(message)
        .at(span)
        .label("the file ends here")
        .hint(format!("{prefix} gives the code of the character after it"))
}

/// A character that is none of a language's commands.
pub fn undefined_command(text: &str, language: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("undefined command {}", describe_character(text)))
        .at(span)
        .label(format!("not a {language} command"))
}

/// A whole number that is too large, by the language's name for such numbers.
pub fn out_of_range(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} out of range")).at(span).label("this does not fit in 64 bits")
}

/// A character for a message, by its code if it might not show.
pub fn describe_character(text: &str) -> String {
    match text.chars().next() {
        Some(character) if character.is_ascii_graphic() => format!("`{character}`"),
        Some(character) if character.escape_debug().len() == 1 && !character.is_whitespace() => {
            format!("`{character}` (U+{:04X})", u32::from(character))
        }
        other => format!("U+{:04X}", other.map_or(0, u32::from)),
    }
}
