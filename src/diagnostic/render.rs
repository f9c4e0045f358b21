//! Draws a diagnostic for people, or as one line of JSON for tools.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::json;

use super::{Diagnostic, Severity};
use crate::source::{SourceMap, Span};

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

    let mut marks = vec![(AnnotationKind::Primary, span, &diagnostic.label)];
    marks.extend(
        diagnostic.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label)),
    );
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (kind, span, label) in marks {
        let shown = excerpts.iter().position(|excerpt| excerpt.shows(span)).unwrap_or_else(|| {
            excerpts.push(Excerpt::around(span, sources));
            excerpts.len() - 1
        });
        let marked = kind.span(excerpts[shown].place_of(span));
        excerpts[shown]
            .annotations
            .push(marked.label(Some(label).filter(|label| !label.is_empty())));
    }
    let drawn = draw(group.elements(excerpts.iter().map(Excerpt::snippet)));
    excerpts.iter().fold(drawn, |drawn, excerpt| excerpt.with_true_column(&drawn))
}

/// The part of a line around the start of a span.
struct Excerpt<'a> {
    /// What it shows, and the span that it was made for.
    shown: Span,
    subject: Span,
    /// Has an ellipsis wherever the line is cut. The first takes up `lead` bytes.
    text: String,
    lead: usize,
    path: String,
    position: (usize, usize),
    annotations: Vec<Annotation<'a>>,
}

impl Excerpt<'_> {
    fn around(subject: Span, sources: &SourceMap) -> Self {
        let file = sources.file(subject.file);
        let position = file.line_column(subject.start as usize);
        let line = file.line_range(position.0);
        let middle = (subject.start as usize).min(line.end);
        let [before, after] = [line.start..middle, middle..line.end]
            .map(|part| file.text().get(part).unwrap_or_default());
        let start = before.char_indices().nth_back(CONTEXT_CHARACTERS).map_or(0, |(cut, _)| cut);
        let end = after.char_indices().nth(CONTEXT_CHARACTERS).map_or(after.len(), |(cut, _)| cut);
        let [lead, trail] =
            [start > 0, end < after.len()].map(|is_cut| if is_cut { "…" } else { "" });
        Excerpt {
            shown: Span::new(subject.file, line.start + start..middle + end),
            subject,
            text: [lead, &before[start..], &after[..end], trail].concat(),
            lead: lead.len(),
            path: printable(&file.path().to_string_lossy()),
            position,
            annotations: Vec::new(),
        }
    }

    fn shows(&self, span: Span) -> bool {
        span.file == self.shown.file && (self.shown.start..self.shown.end).contains(&span.start)
    }

    fn place_of(&self, span: Span) -> Range<usize> {
        let place =
            |offset: u32| self.lead + (offset.min(self.shown.end) - self.shown.start) as usize;
        place(span.start)..place(span.end)
    }

    fn snippet(&self) -> Snippet<'_, Annotation<'_>> {
        Snippet::source(&self.text)
            .path(&self.path)
            .line_start(self.position.0)
            .annotations(self.annotations.clone())
    }

    /// The renderer counts the column from the start of the excerpt, which may be cut.
    fn with_true_column(&self, drawn: &str) -> String {
        let position = |column| format!("{}:{}:{column}", self.path, self.position.0);
        let before = self.text.get(..self.place_of(self.subject).start).unwrap_or_default();
        drawn.replacen(&position(before.chars().count() + 1), &position(self.position.1), 1)
    }
}

/// Users' text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

pub fn json(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let locate = |span: Span| {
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
    };
    let location = diagnostic.span.filter(|&span| span != Span::NONE).map(locate);
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| json!({ "location": locate(*span), "label": label }));
    let object = json!({
        "severity": severity,
        "message": diagnostic.message,
        "location": location,
        "label": diagnostic.label,
        "related": Vec::from_iter(related),
        "hints": diagnostic.hints,
    });
    object.to_string()
}
