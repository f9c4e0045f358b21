//! Definitions, references and the outline of a document.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, GotoDefinitionParams,
    GotoDefinitionResponse, Location, ReferenceParams,
};

use super::workspace::Workspace;
use crate::index::{Symbol, SymbolKind};
use crate::source::Span;

pub fn definition(
    workspace: &mut Workspace,
    request: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (view, offset) = workspace.locate(&request.text_document_position_params)?;
    let (_, symbol) = view.analysis.name_at(view.id, offset)?;
    workspace.location(&view.analysis, view.analysis.index.symbols[symbol].origin).map(Into::into)
}

/// In all the open programs that have the symbol's file.
pub fn references(workspace: &mut Workspace, request: ReferenceParams) -> Option<Vec<Location>> {
    let (view, offset) = workspace.locate(&request.text_document_position)?;
    let (_, symbol) = view.analysis.name_at(view.id, offset)?;
    let origin = view.analysis.index.symbols[symbol].origin;
    let mut found = Vec::new();
    for program in workspace.programs() {
        let Some(file) = program.id_of(&view.analysis.identities[origin.file.0 as usize]) else {
            continue;
        };
        let origin = Span { file, ..origin };
        let names = program.index.names().filter(|&(span, symbol)| {
            program.index.symbols[symbol].origin == origin
                && (span != origin || request.context.include_declaration)
        });
        found.extend(names.filter_map(|(span, _)| workspace.location(&program, span)));
    }
    found.sort_by(|one, other| {
        (one.uri.as_str(), one.range.start).cmp(&(other.uri.as_str(), other.range.start))
    });
    found.dedup();
    Some(found)
}

pub fn symbols(
    workspace: &mut Workspace,
    request: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let view = workspace.views(&request.text_document.uri).next()?;
    let range = |span| workspace.encoding.range(view.file(), span);
    #[allow(deprecated, reason = "the protocol's structure has the field, and it is left empty")]
    let outline = |symbol: &Symbol| {
        let kind = match symbol.kind {
            SymbolKind::Function => lsp_types::SymbolKind::FUNCTION,
            SymbolKind::Variable => lsp_types::SymbolKind::VARIABLE,
            SymbolKind::Constant => lsp_types::SymbolKind::CONSTANT,
            SymbolKind::Local => return None,
        };
        Some(DocumentSymbol {
            name: symbol.name.clone(),
            detail: view.analysis.index.effect_of(symbol).map(str::to_owned),
            kind,
            range: range(symbol.extent),
            selection_range: range(symbol.origin),
            tags: None,
            deprecated: None,
            children: None,
        })
    };
    let own = view.analysis.index.symbols.iter().filter(|symbol| symbol.origin.file == view.id);
    let mut symbols = Vec::from_iter(own.filter_map(outline));
    symbols.sort_by_key(|symbol| symbol.selection_range.start);
    Some(DocumentSymbolResponse::Nested(symbols))
}
