//! Draws a diagnostic for people, or as one line of JSON for tools.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::json;

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, SourceMap, Span};

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT_CHARACTERS: usize = 60;

/// The message with its source line, caret and hints, in ANSI colours.
pub fn human(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let group = Group::with_title(level.primary_title(&diagnostic.message));
    let hints = diagnostic.hints.iter().map(|hint| Level::HELP.message(printable(hint)));
    let draw = |group| Renderer::styled().render(&[Group::elements(group, hints)]);
    let Some(span) = diagnostic.span.filter(|&span| span != Span::NONE) else { return draw(group) };

    let file = sources.file(span.file);
    let (line, column) = file.line_column(span.start as usize);
    let path = printable(&file.path().to_string_lossy());
    let (text, marked) = excerpt(file, span);
    let column_in_excerpt = text[..marked.start].chars().count() + 1;
    let label = Some(&diagnostic.label).filter(|label| !label.is_empty());
    let snippet = Snippet::source(text)
        .path(&path)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(marked).label(label));
    // The renderer counts the column from the start of the excerpt, which may be cut.
    let position = |column| format!("{path}:{line}:{column}");
    draw(group.element(snippet)).replacen(&position(column_in_excerpt), &position(column), 1)
}

/// Users' text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

/// The part of the span's first line around its start, and the span's place in that part.
fn excerpt(file: &SourceFile, span: Span) -> (String, std::ops::Range<usize>) {
    let line = file.line_range(file.line(span.start as usize));
    let start = (span.start as usize).min(line.end);
    let before = file.text().get(line.start..start).unwrap_or_default();
    let after = file.text().get(start..line.end).unwrap_or_default();

    let mut text = match before.char_indices().nth_back(CONTEXT_CHARACTERS) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.to_owned(),
    };
    let cut = after.char_indices().nth(CONTEXT_CHARACTERS).map_or(after.len(), |(cut, _)| cut);
    let marked = text.len()..text.len() + span.range().len().min(cut);
    text.push_str(&after[..cut]);
    if cut < after.len() {
        text.push('…');
    }
    (text, marked)
}

pub fn json(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let location = diagnostic.span.filter(|&span| span != Span::NONE).map(|span| {
        let file = sources.file(span.file);
        let (line, column) = file.line_column(span.start as usize);
        let (end_line, end_column) = file.line_column(span.end as usize);
        json!({
            "file": file.path().to_string_lossy(),
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
        })
    });
    let object = json!({
        "severity": severity,
        "message": diagnostic.message,
        "location": location,
        "label": diagnostic.label,
        "hints": diagnostic.hints,
    });
    object.to_string()
}
