//! For a check: indexes the variables, and warns of a name that nothing defines.

use std::collections::HashSet;

use super::ast::{Node, NodeKind, is_letter};
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::front::syntax::{Outline, accesses, any_node};
use crate::source::SourceMap;

pub fn check(nodes: &[Node], context: &mut Context) {
    let Some(index) = &mut context.messages.index else { return };
    let found = accesses(nodes);
    let stores = found.iter().filter(|access| access.is_store);
    let defined = HashSet::<&str>::from_iter(stores.map(|access| access.name.as_str()));
    // Text that is run may define any name.
    let runs_text = any_node(nodes, &|node| {
        node.spelling() == "`["
            || matches!(&node.kind, NodeKind::Text(text) if text.starts_with('['))
    });
    let mut warnings = Vec::new();
    for access in found.iter().filter(|access| !runs_text && !is_letter(&access.name)) {
        if !defined.contains(access.name.as_str()) {
            warnings.push(undefined(&access.name, &defined).at(access.span));
        }
    }
    swallowed_commands(nodes, &defined, context.sources, &mut warnings);
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup_by_key(|warning| warning.span);
    index.add_variables(found);
    if context.messages.errors.is_empty() {
        context.messages.warnings.extend(warnings);
    }
}

/// Finds the likes of `<count;.`, which only pushes that text.
fn swallowed_commands(
    nodes: &[Node],
    defined: &HashSet<&str>,
    sources: &SourceMap,
    warnings: &mut Vec<Diagnostic>,
) {
    for node in nodes {
        if let NodeKind::Text(name) = &node.kind
            && sources.text(node.span).starts_with('<')
            && !defined.contains(name.as_str())
            && parted(name, defined).is_some()
        {
            warnings.push(undefined(name, defined).at(node.span));
        }
        swallowed_commands(node.children(), defined, sources, warnings);
    }
}

/// A name and the commands that seem to follow it. A colon may well end a text.
fn parted<'n>(name: &'n str, defined: &HashSet<&str>) -> Option<(&'n str, &'n str)> {
    let (start, commands) = name.split_at(name.find([';', ':'])?);
    (commands.starts_with(';') || defined.contains(start)).then_some((start, commands))
}

fn undefined(name: &str, defined: &HashSet<&str>) -> Diagnostic {
    let near = defined.iter().map(|known| (strsim::osa_distance(known, name), known)).min();
    let hint = match (parted(name, defined), near) {
        (Some((start, commands)), _) => {
            format!("a name goes on to the next white space; write `<{start} {commands}`")
        }
        (_, Some((distance, near))) if distance <= name.len().div_ceil(3) => {
            format!("did you mean `{near}`?")
        }
        _ => format!("`<\"{name}\"` defines it"),
    };
    Diagnostic::warning(format!("undefined variable: {name}"))
        .label("this name is never defined")
        .hint(hint)
}
