//! Offers the program's names and the language's own words.

use std::collections::HashSet;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Documentation,
    TextEdit,
};

use super::workspace::Workspace;
use crate::front::text;
use crate::index::{Symbol, SymbolKind};
use crate::language::Language;
use crate::source::Span;

pub fn complete(
    workspace: &mut Workspace,
    request: CompletionParams,
) -> Option<CompletionResponse> {
    let (view, offset) = workspace.locate(&request.text_document_position)?;
    let (language, index) = (view.analysis.language?, &view.analysis.index);
    let typed = Span::new(
        view.id,
        offset - start_of_name(&view.file().text()[..offset], language).len()..offset,
    );
    // An editor's own idea of a word would end at the first sign in `2dup>r`.
    let range = workspace.encoding.range(view.file(), typed);
    let item = |label: &str, kind, effect: Option<&str>, meaning: Option<String>| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        detail: effect.filter(|effect| !effect.is_empty()).map(str::to_owned),
        documentation: meaning.map(Documentation::String),
        text_edit: Some(TextEdit::new(range, label.to_owned()).into()),
        ..Default::default()
    };
    let around = index.symbols.iter().rfind(|symbol| {
        symbol.kind == SymbolKind::Function
            && symbol.extent.file == view.id
            && symbol.extent.start <= typed.start
    });
    let is_in_sight = |symbol: &&Symbol| {
        let is_earlier = symbol.origin.file != view.id || symbol.origin.end < typed.start;
        match symbol.kind {
            SymbolKind::Local => {
                is_earlier
                    && symbol.origin.file == view.id
                    && around.is_some_and(|word| word.origin < symbol.origin)
            }
            _ => is_earlier || !language.is_forth(),
        }
    };
    let own = index.symbols.iter().rev().filter(is_in_sight).map(|symbol| {
        let kind = match symbol.kind {
            SymbolKind::Function => CompletionItemKind::FUNCTION,
            SymbolKind::Constant => CompletionItemKind::CONSTANT,
            SymbolKind::Variable | SymbolKind::Local => CompletionItemKind::VARIABLE,
        };
        item(&symbol.name, kind, index.effect_of(symbol), None)
    });
    // The forms of extended Brainfuck that have operands are listed with stand-ins for them.
    let glossary = text::glossary(language)
        .into_iter()
        .filter(|entry| language != Language::BrainfuckExt || entry.spelling.len() < 3);
    let built_in = glossary.map(|entry| {
        item(&entry.spelling, CompletionItemKind::KEYWORD, Some(&entry.effect), Some(entry.meaning))
    });
    let mut offered = HashSet::new();
    Some(
        Vec::from_iter(own.chain(built_in).filter(|item| offered.insert(item.label.clone())))
            .into(),
    )
}

/// What a text ends with that a completion replaces.
fn start_of_name(before: &str, language: Language) -> &str {
    let is_boundary = |character: char| match language {
        Language::Forth | Language::ForthCard => character.is_whitespace(),
        Language::Falsish | Language::BogusForth | Language::BrainfuckExt => {
            !character.is_alphanumeric() && character != '_'
        }
        _ => true,
    };
    before.rsplit(is_boundary).next().unwrap_or_default()
}
