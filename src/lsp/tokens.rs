//! Semantic tokens: the classes of the language's own lexer, and for a name what it stands for.

use lsp_types::{
    SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, SemanticTokensParams, SemanticTokensResult,
};

use super::workspace::{View, Workspace};
use crate::front::syntax::Class;
use crate::front::text;
use crate::index::SymbolKind;
use crate::source::LINE_ENDS;

/// In the order of the legend.
#[derive(Clone, Copy, PartialEq)]
enum Colour {
    Comment,
    String,
    Number,
    Keyword,
    Operator,
    Function,
    Variable,
    Parameter,
}

pub fn options() -> SemanticTokensOptions {
    let names =
        ["comment", "string", "number", "keyword", "operator", "function", "variable", "parameter"];
    let legend = SemanticTokensLegend {
        token_types: names.map(SemanticTokenType::new).into(),
        token_modifiers: Vec::new(),
    };
    SemanticTokensOptions {
        legend,
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

pub fn all(
    workspace: &mut Workspace,
    request: SemanticTokensParams,
) -> Option<SemanticTokensResult> {
    let view = workspace.views(&request.text_document.uri).next()?;
    let (text, colours) = (view.file().text(), colours(&view)?);
    let (mut data, mut offset) = (Vec::new(), 0);
    // How far it is from the start of the last token.
    let (mut lines, mut columns) = (0, 0);
    for run in colours.chunk_by(PartialEq::eq) {
        let piece = text.get(offset..offset + run.len()).unwrap_or_default();
        offset += run.len();
        let width = workspace.encoding.width(piece);
        if let Some(colour) = run[0] {
            let (delta_line, delta_start) =
                (std::mem::take(&mut lines), std::mem::take(&mut columns));
            data.push(SemanticToken {
                delta_line,
                delta_start,
                length: width,
                token_type: colour as u32,
                token_modifiers_bitset: 0,
            });
        }
        match piece.rsplit_once(LINE_ENDS) {
            Some((_, last)) => {
                (lines, columns) = (
                    lines + piece.matches(LINE_ENDS).count() as u32,
                    workspace.encoding.width(last),
                )
            }
            None => columns += width,
        }
    }
    Some(SemanticTokens { result_id: None, data }.into())
}

/// For each byte. No token may span lines, so their ends have none.
fn colours(view: &View) -> Option<Vec<Option<Colour>>> {
    let (file, index) = (view.file(), &view.analysis.index);
    let mut colours = vec![None; file.text().len()];
    colours[..file.code_start()].fill(Some(Colour::Comment));
    let language = view.analysis.language?;
    for (range, class) in text::highlights(file, language) {
        let token = &file.text()[range.clone()];
        let colour = match class {
            _ if token.trim().is_empty() => continue,
            Class::Comment => Colour::Comment,
            Class::Text => Colour::String,
            Class::Number => Colour::Number,
            Class::Keyword => Colour::Keyword,
            Class::Name if language.is_forth() => Colour::Keyword,
            Class::Name => Colour::Variable,
            Class::Plain => Colour::Operator,
        };
        colours[range].fill(Some(colour));
    }
    for (span, symbol) in index.names().filter(|(span, _)| span.file == view.id) {
        let colour = match index.symbols[symbol].kind {
            SymbolKind::Function => Colour::Function,
            SymbolKind::Variable | SymbolKind::Constant => Colour::Variable,
            SymbolKind::Local => Colour::Parameter,
        };
        colours.get_mut(span.range()).unwrap_or_default().fill(Some(colour));
    }
    file.text().match_indices(LINE_ENDS).for_each(|(end, _)| colours[end] = None);
    Some(colours)
}
