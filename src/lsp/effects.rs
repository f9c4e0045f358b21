//! Hover and inlay hints: what a word, a lambda or a built-in command does.

use lsp_types::{
    ClientCapabilities, Hover, HoverContents, HoverParams, InlayHint, InlayHintKind,
    InlayHintParams, MarkupContent, MarkupKind,
};

use super::workspace::{View, Workspace};
use crate::c::excerpt;
use crate::front::syntax::Class;
use crate::front::text;
use crate::index::SymbolKind;
use crate::source::Span;

/// What a hover says: a name with its effect, a line about it, and a line of its source.
#[derive(Default)]
struct Help {
    signature: String,
    prose: String,
    source: String,
}

impl Help {
    fn of(name: &str, effect: &str) -> Help {
        Help { signature: format!("{name}  {effect}").trim().to_owned(), ..Help::default() }
    }

    fn written_in(self, kind: MarkupKind) -> MarkupContent {
        // Tildes fence code, since several of the languages have backticks.
        let code = |code: String| match kind {
            MarkupKind::Markdown if !code.is_empty() => format!("~~~~text\n{code}\n~~~~"),
            _ => code,
        };
        let mut lines = vec![code(self.signature), self.prose, code(self.source)];
        lines.retain(|line| !line.is_empty());
        MarkupContent { kind, value: lines.join("\n") }
    }
}

/// The client's first choice for the text of a hover.
pub fn markup_of(client: &ClientCapabilities) -> MarkupKind {
    let first = || client.text_document.as_ref()?.hover.as_ref()?.content_format.as_ref()?.first();
    first().cloned().unwrap_or(MarkupKind::PlainText)
}

pub fn hover(workspace: &mut Workspace, request: HoverParams) -> Option<Hover> {
    let (view, offset) = workspace.locate(&request.text_document_position_params)?;
    let (span, help) = of_name(&view, offset)
        .or_else(|| of_command(&view, offset))
        .or_else(|| of_lambda(&view, offset))?;
    let contents = HoverContents::Markup(help.written_in(workspace.markup.clone()));
    Some(Hover { contents, range: Some(workspace.encoding.range(view.file(), span)) })
}

fn of_name(View { analysis, id }: &View, offset: usize) -> Option<(Span, Help)> {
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
    let prose = format!("From line {line} of {}:", file.portable_name());
    let source = excerpt(&file.text()[file.line_range(line)]);
    Some((span, Help { prose, source, ..Help::of(&symbol.name, effect) }))
}

fn of_command(view: &View, offset: usize) -> Option<(Span, Help)> {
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
    let help = Help { prose: entry.meaning, ..Help::of(&entry.spelling, &entry.effect) };
    Some((Span::new(view.id, range), help))
}

/// The innermost one.
fn of_lambda(View { analysis, id }: &View, offset: usize) -> Option<(Span, Help)> {
    let (span, effect) = analysis
        .index
        .effects
        .iter()
        .rfind(|(span, _)| span.file == *id && span.range().contains(&offset))?;
    Some((*span, Help::of("", effect)))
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
