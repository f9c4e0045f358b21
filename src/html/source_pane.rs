//! The source as HTML, cut wherever a colour, a line or a span of the C begins or ends.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::Range;

use super::{escape, highlight, range_attributes};
use crate::front::syntax::Class;
use crate::language::Language;
use crate::source::{FileId, LINE_ENDS, SourceFile, SourceMap, Span};

/// A word or a lambda, and its stack effect or why it has none.
pub type Note<'a> = (Span, &'a str);

/// Where each file starts in the one run of bytes.
pub struct Offsets(Vec<usize>);

impl Offsets {
    pub fn of(sources: &SourceMap) -> Offsets {
        let starts = sources
            .files()
            .scan(0, |next, file| Some(std::mem::replace(next, *next + file.text().len() + 1)));
        Offsets(starts.collect())
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        let base = self.0[span.file.0 as usize];
        base + span.start as usize..base + span.end as usize
    }
}

/// What is marked in one file, by offset.
#[derive(Default)]
struct Marks<'a> {
    cuts: BTreeSet<usize>,
    /// Where the keyboard stops.
    starts: BTreeSet<usize>,
    /// By the offset that they follow.
    effects: BTreeMap<usize, Vec<&'a str>>,
}

/// The main file, and the other files that the C has something of.
pub fn draw(
    sources: &SourceMap,
    language: Language,
    offsets: &Offsets,
    spans: &[Span],
    notes: &[Note],
) -> String {
    let mut files = BTreeMap::from([(FileId::default(), Marks::default())]);
    for span in spans {
        let marks = files.entry(span.file).or_default();
        marks.cuts.extend([span.start as usize, span.end as usize]);
        marks.starts.insert(span.start as usize);
    }
    for &(span, effect) in notes {
        let marks = files.entry(span.file).or_default();
        marks.cuts.insert(span.end as usize);
        marks.effects.entry(span.end as usize).or_default().push(effect);
    }

    let has_several = files.len() > 1;
    let mut html = String::new();
    for (id, marks) in files {
        let file = sources.file(id);
        if has_several {
            _ = writeln!(html, "<h3>{}</h3>", escape(&file.portable_name()));
        }
        let base = offsets.range(Span::new(id, 0..0)).start;
        html += &draw_file(file, language, base, marks);
    }
    html
}

fn draw_file(file: &SourceFile, language: Language, base: usize, mut marks: Marks) -> String {
    let text = file.text();
    marks.cuts.extend(text.match_indices(LINE_ENDS).flat_map(|(offset, _)| [offset, offset + 1]));
    let mut html = String::from("<div class=\"code\"><div class=\"line\">");
    for (token, class) in highlight::source(file, language) {
        let cuts = marks.cuts.range(token.start + 1..token.end).copied();
        let mut start = token.start;
        for end in cuts.filter(|&cut| text.is_char_boundary(cut)).chain([token.end]) {
            match &text[start..end] {
                "\n" | "\r" if end < text.len() => html += "\n</div><div class=\"line\">",
                "\n" | "\r" => html.push('\n'),
                piece => {
                    let range = base + start..base + end;
                    html += &draw_piece(piece, class, range, marks.starts.contains(&start));
                }
            }
            for effect in marks.effects.get(&end).into_iter().flatten() {
                _ = write!(html, "<small class=\"effect\">{}</small>", escape(effect));
            }
            start = end;
        }
    }
    html + "</div></div>\n"
}

fn draw_piece(text: &str, class: Class, range: Range<usize>, takes_focus: bool) -> String {
    let class = highlight::attribute(class);
    let focus = if takes_focus { " tabindex=\"0\"" } else { "" };
    format!("<span{class}{}{focus}>{}</span>", range_attributes(range), escape(text))
}
