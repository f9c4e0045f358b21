//! Hover and inlay hints: what a word, a lambda or a built-in command does.

use lsp_types::{
    Hover, HoverContents, HoverParams, InlayHint, InlayHintKind, InlayHintParams, MarkupContent,
    MarkupKind,
};

use super::workspace::{View, Workspace};
use crate::c::excerpt;
use crate::front::syntax::Class;
use crate::front::text;
use crate::index::SymbolKind;
use crate::source::Span;

pub fn hover(workspace: &mut Workspace, request: HoverParams) -> Option<Hover> {
    let (view, offset) = workspace.locate(&request.text_document_position_params)?;
    let (span, value) = of_name(&view, offset)
        .or_else(|| of_command(&view, offset))
        .or_else(|| of_lambda(&view, offset))?;
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(workspace.encoding.range(view.file(), span)) })
}

/// Tildes fence it, since several of the languages have backticks.
fn code(name: &str, effect: &str) -> String {
    format!("~~~~text\n{}\n~~~~", format!("{name}  {effect}").trim())
}

fn of_name(View { analysis, id }: &View, offset: usize) -> Option<(Span, String)> {
    let (span, symbol) =
        analysis.name_at(*id, offset).filter(|(span, _)| offset < span.end as usize)?;
    let symbol = &analysis.index.symbols[symbol];
    let effect = analysis.index.effect_of(symbol).unwrap_or(match symbol.kind {
        SymbolKind::Function => "",
        SymbolKind::Variable => "(a variable)",
        SymbolKind::Constant => "(a constant)",
        SymbolKind::Local => "(a local)",
    });
    let file = analysis.sources.file(symbol.origin.file);
    let line = file.line(symbol.origin.start as usize);
    let source = code(&excerpt(&file.text()[file.line_range(line)]), "");
    Some((
        span,
        format!(
            "{}\nFrom line {line} of {}:\n{source}",
            code(&symbol.name, effect),
            file.portable_name()
        ),
    ))
}

fn of_command(view: &View, offset: usize) -> Option<(Span, String)> {
    let language = view.analysis.language?;
    let (range, class) = text::highlights(view.file(), language)
        .into_iter()
        .find(|(range, _)| range.contains(&offset))?;
    let (token, within) = (&view.file().text()[range.clone()], offset - range.start);
    // Of a string or a comment, only the word that opens it is a command.
    if matches!(class, Class::Comment | Class::Text)
        && language.is_forth()
        && token.get(..within)?.contains(' ')
    {
        return None;
    }
    let spelling = text::spelling(token, within, language);
    let is_meant = |entry: &text::Entry| {
        entry.spelling == spelling
            || language.is_forth() && entry.spelling.eq_ignore_ascii_case(&spelling)
    };
    let entry = text::glossary(language).into_iter().find(is_meant)?;
    Some((
        Span::new(view.id, range),
        format!("{}\n{}", code(&entry.spelling, &entry.effect), entry.meaning),
    ))
}

/// The innermost one.
fn of_lambda(View { analysis, id }: &View, offset: usize) -> Option<(Span, String)> {
    let (span, effect) = analysis
        .index
        .effects
        .iter()
        .rfind(|(span, _)| span.file == *id && span.range().contains(&offset))?;
    Some((*span, code("", effect)))
}

/// Each effect stands at the end of its word or lambda.
pub fn hints(workspace: &mut Workspace, request: InlayHintParams) -> Option<Vec<InlayHint>> {
    let view = workspace.views(&request.text_document.uri).next()?;
    let [start, end] = [request.range.start, request.range.end]
        .map(|end| workspace.encoding.offset(view.file(), end));
    let effects =
        view.analysis.index.effects.iter().filter(|(span, _)| {
            span.file == view.id && (start..=end).contains(&(span.end as usize))
        });
    let hint = |(span, effect): (&Span, &String)| InlayHint {
        position: workspace.encoding.position(view.file(), span.end as usize),
        label: effect.clone().into(),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    Some(effects.map(hint).collect())
}
