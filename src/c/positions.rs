//! `#line` directives, which make a debugger show the user's source in place of the C.

use super::escape::string_literal;
use super::writer::Line;
use crate::source::{SourceMap, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Positions {
    None,
    Source,
    /// Also puts the runtime on line 0, which gcc and clang take to mean no line. A debugger then
    /// steps over it as over a library. ISO C has no line 0, so only a compiler sees this text.
    SourceOnly,
}

/// Precedes code that has nothing to do with the source.
const RUNTIME: &str = "#line 1 \"<runtime>\"\n";

/// Precedes code that has no source but leads to some, such as the `switch` that calls a lambda.
const GENERATED: &str = "#line 1 \"<generated>\"\n";

/// The lines, each after the directive that it needs.
pub fn text(lines: &[Line], sources: &SourceMap, positions: Positions) -> String {
    let mut text = String::new();
    for function in lines.chunk_by(|_, next| !next.starts_function) {
        if positions == Positions::None || function.iter().all(|line| line.span.is_none()) {
            let plain: String = function.iter().flat_map(|line| [&line.text, "\n"]).collect();
            text += &without_source(&plain, positions);
            continue;
        }
        // The program's own function has no span, and starts where its first statement does.
        let first = function.get(1).and_then(|first| first.span);
        let mut directive = first.map_or(GENERATED.to_owned(), |span| directive_for(span, sources));
        for line in function {
            if let Some(span) = line.span {
                directive = directive_for(span, sources);
            }
            text.extend([if line.text.is_empty() { "" } else { &directive }, &line.text, "\n"]);
        }
    }
    text
}

/// Lines of the program's own C, with the directives that make a C compiler report their source.
pub fn of_foreign(lines: &[Line], sources: &SourceMap) -> String {
    let (mut text, mut next) = (String::from(GENERATED), None);
    for line in lines {
        let place =
            line.span.map(|span| (span.file, sources.file(span.file).line(span.start as usize)));
        // A directive cannot stand inside a macro's definition.
        if let Some(span) = line.span.filter(|_| place != next && !text.ends_with("\\\n")) {
            text += &directive_for(span, sources);
            next = place;
        }
        next = next.map(|(file, number)| (file, number + 1));
        text.extend([&line.text, "\n"]);
    }
    text
}

fn directive_for(span: Span, sources: &SourceMap) -> String {
    let file = sources.file(span.file);
    let path = string_literal(file.path().to_string_lossy().as_bytes());
    format!("#line {} {path}\n", file.line(span.start as usize))
}

/// Code that no line of the source stands for, with the directives that it needs.
pub fn without_source(code: &str, positions: Positions) -> String {
    let mut text = String::from(if positions == Positions::None { "" } else { RUNTIME });
    for line in code.split_inclusive('\n') {
        // A directive cannot stand inside a macro's definition.
        if positions == Positions::SourceOnly && !text.ends_with("\\\n") {
            text += "#line 0\n";
        }
        text += line;
    }
    text
}
