//! Reduces a text to its code, from which FALSE, Falsish and Forth are told apart.

use super::parse::{Grammar, Rule};
use crate::front::syntax::tokens;
use crate::source::{FileId, SourceFile};

/// The text as Falsish reads it, with strings emptied, comments blanked, and quoted characters and
/// names removed. It never fails, since the file may be in another language.
pub fn code_of(file: &SourceFile) -> String {
    let (mut code, mut open_lambdas) = (String::new(), 0_usize);
    for token in tokens::<Grammar, _>(Rule::batch, file, FileId::default()).flatten() {
        code += match (token.rule, token.text.as_bytes()) {
            (Rule::comment | Rule::unclosed_comment, _) => " ",
            (Rule::print, _) => "\"\"",
            (Rule::string, _) => "`\"\"",
            (Rule::name, [b'<', b'"', ..]) => "<\"",
            (Rule::name | Rule::character | Rule::halt, _) | (Rule::command, [b'`', _]) => {
                &token.text[..1]
            }
            _ => token.text,
        };
        match token.rule {
            Rule::open => open_lambdas += 1,
            Rule::close => open_lambdas = open_lambdas.saturating_sub(1),
            Rule::leave | Rule::halt if open_lambdas == 0 => break,
            Rule::unclosed_comment | Rule::unclosed_string => break,
            _ => {}
        }
    }
    code
}
