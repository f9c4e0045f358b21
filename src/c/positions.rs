//! `#line` directives, which make a debugger show the user's source in place of the C.

use super::Line;
use super::escape::string_literal;
use crate::source::{SourceMap, Span};

/// Precedes code that has nothing to do with the source.
pub const RUNTIME: &str = "#line 1 \"<runtime>\"\n";

/// Precedes code that has no source but leads to some, such as the `switch` that calls a lambda.
const GENERATED: &str = "#line 1 \"<generated>\"\n";

/// The lines, each after the directive that it needs.
pub fn with_directives(lines: &[Line], sources: &SourceMap) -> String {
    let mut text = String::new();
    for function in lines.chunk_by(|_, next| !next.starts_function) {
        let has_source = function.iter().any(|line| line.span.is_some());
        // The program's own function has no span, and starts where its first statement does.
        let mut directive = match function.get(1).and_then(|first| first.span) {
            Some(span) => directive_for(span, sources),
            None if has_source => GENERATED.to_owned(),
            None => String::new(),
        };
        if !has_source {
            text += RUNTIME;
        }
        for line in function {
            if let Some(span) = line.span {
                directive = directive_for(span, sources);
            }
            text.extend([if line.text.is_empty() { "" } else { &directive }, &line.text, "\n"]);
        }
    }
    text
}

fn directive_for(span: Span, sources: &SourceMap) -> String {
    let file = sources.file(span.file);
    let path = string_literal(file.path().to_string_lossy().as_bytes());
    format!("#line {} {path}\n", file.line(span.start as usize))
}

/// Puts the runtime on line 0, which gcc and clang take to mean no line. A debugger then steps
/// over it as over a library. ISO C has no line 0, so only a compiler ever sees this text.
pub fn hide_runtime(c: &str) -> String {
    let mut text = String::with_capacity(2 * c.len());
    let (mut in_runtime, mut is_continued) = (false, false);
    for line in c.split_inclusive('\n') {
        if line.starts_with("#line ") {
            in_runtime = line == RUNTIME;
        } else if in_runtime && !is_continued {
            text += "#line 0\n";
        }
        text += line;
        is_continued = line.ends_with("\\\n");
    }
    text
}
