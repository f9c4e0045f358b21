//! The side-by-side page: a [`Unit`] and its source in, one self-contained HTML file out.
//!
//! The files of the program are numbered as one run of bytes. Each piece of source and each line
//! of C carries its range in `data-from` and `data-to`, and `page.js` lights up what matches.

mod highlight;
mod source_pane;

use std::fmt::Write;
use std::ops::Range;

use source_pane::{Note, Offsets};

use crate::c::{self, Line, Unit};
use crate::front::syntax::Class;
use crate::language::Language;
use crate::source::Span;

/// The page loads nothing, and tells the browser so.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn page(file: &c::File, language: Language, with_runtime: bool) -> String {
    let c::File { unit, sources, lines, .. } = file;
    let offsets = Offsets::of(sources);
    let notes = notes(unit);
    let spans: Vec<Span> = lines.iter().filter_map(|line| line.span).collect();
    let source = source_pane::draw(sources, language, &offsets, &spans, &notes);
    let mut translation = c_pane(lines, &offsets);
    if with_runtime {
        translation += &runtime(&file.text_of_runtime());
    }

    let name = escape(&sources.main_name());
    let language = escape(&language.to_string());
    let (style, script) = (include_str!("page.css"), include_str!("page.js"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{name}: {language} beside C</title>
<style>
{style}</style>
</head>
<body>
<header><h1>{name}</h1><p>Point at either side, or tab through it, to see its counterpart.</p></header>
<main>
<section><h2>{language}</h2><div id="source" class="pane">
{source}</div></section>
<section><h2>C</h2><div id="c" class="pane">
{translation}</div></section>
</main>
<script>
{script}</script>
</body>
</html>
"#
    )
}

/// The stack effects, in source order. A lambda has several if it became several functions.
fn notes(unit: &Unit) -> Vec<Note<'_>> {
    let functions = unit.functions.iter();
    let compiled = functions.filter_map(|function| function.span.zip(function.effect.as_deref()));
    let inlined = unit.notes.iter().map(|(span, effect)| (*span, effect.as_str()));
    let mut notes: Vec<Note> =
        compiled.chain(inlined).filter(|note| note.0 != Span::NONE).collect();
    notes.sort();
    notes.dedup();
    notes
}

fn c_pane(lines: &[Line], offsets: &Offsets) -> String {
    let mut html = String::from("<div class=\"code\">");
    for line in lines {
        let range = line.opener.or(line.span).map(|span| range_attributes(offsets.range(span)));
        let link = range.map(|range| range + " tabindex=\"0\"").unwrap_or_default();
        _ = write!(html, "<div class=\"line\"{link}>{}\n</div>", highlighted_c(&line.text));
    }
    html + "</div>\n"
}

fn runtime(runtime: &str) -> String {
    format!(
        "<details><summary>The runtime that it uses: {} lines</summary><pre>{}</pre></details>\n",
        runtime.lines().count(),
        highlighted_c(runtime)
    )
}

fn highlighted_c(text: &str) -> String {
    let mut html = String::new();
    for (range, class) in highlight::c(text) {
        let text = escape(&text[range]);
        match class {
            Class::Plain => html += &text,
            _ => _ = write!(html, "<span{}>{text}</span>", highlight::attribute(class)),
        }
    }
    html
}

fn range_attributes(range: Range<usize>) -> String {
    format!(" data-from=\"{}\" data-to=\"{}\"", range.start, range.end)
}

/// Text that stays text in an element or a quoted attribute. Control characters become visible.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\t' => escaped.push(character),
            // Unicode's pictures of the control characters start at U+2400.
            ..' ' => escaped.extend(char::from_u32(0x2400 + u32::from(character))),
            _ => escaped.push(character),
        }
    }
    escaped
}
