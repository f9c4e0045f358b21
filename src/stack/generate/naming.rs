//! What the source calls functions and their locals, by its variables and its stack comments.

use std::collections::BTreeMap;

use super::Generator;
use crate::c::Names;
use crate::source::{SourceMap, Span};
use crate::stack::flow::{Expr, Flow, Function, LocalId, Origin, Repr, StmtKind, memory, walk};
use crate::stack::ir::{Effects, ItemNames, Kinds};

/// The C name of each function. Of a lambda's versions, the fastest has the plain name.
pub fn functions(flow: &Flow, main: &str, sources: &SourceMap, names: &mut Names) -> Vec<String> {
    let (mut given, mut versions) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, function) in flow.functions.iter().enumerate() {
        given.push(match function.origin {
            Origin::Main => main.to_owned(),
            Origin::Entry(entry) => names.fresh("enter", &flow.program.entries()[entry].name),
            _ => "bfc_call_lambda".to_owned(),
        });
        if let Origin::Lambda(id) = function.origin {
            versions.entry(id).or_default().push((index, function));
        }
    }
    for (id, mut versions) in versions {
        let lambda = flow.program.lambda(id);
        let stem = lambda.name.clone().unwrap_or_else(|| match lambda.span {
            Span::NONE => "lambda".to_owned(),
            span => format!("lambda line {}", sources.file(span.file).line(span.start as usize)),
        });
        versions.sort_by_key(|(_, one)| {
            (
                usize::MAX - one.effect.takes.len(),
                one.effect.in_memory.is_some(),
                tagged_parameters(one),
            )
        });
        for &(index, version) in &versions {
            let name = format!("{stem} {}", distinction(version, versions[0].1));
            given[index] = names.fresh(flow.program.dialect.prefix, name.trim_end());
        }
    }
    given
}

fn tagged_parameters(function: &Function) -> usize {
    function
        .parameters
        .iter()
        .filter(|&&local| function.local(local).shape.repr == Repr::Value)
        .count()
}

/// What tells a version of a lambda from the fastest.
fn distinction(version: &Function, fastest: &Function) -> String {
    let (takes, all) = (&version.effect.takes, &fastest.effect.takes);
    match takes.iter().zip(all).find(|(own, other)| own != other) {
        _ if takes.is_empty() && !all.is_empty() => "on stack".to_owned(),
        _ if takes.len() < all.len() => "partly on stack".to_owned(),
        Some((kinds, _)) if kinds.is_single() => format!("of {kinds}"),
        Some(_) => "mixed".to_owned(),
        None => String::new(),
    }
}

/// The locals that take a function's items, the top one first: its parameters, then what it pops
/// before it does anything else to the stack.
fn taken_items(function: &Function) -> impl Iterator<Item = LocalId> {
    let mut taken = Vec::from_iter(function.parameters.iter().rev().copied());
    for stmt in function.body.iter().take_while(|stmt| stmt.bodies().next().is_none()) {
        let mut moves_items = false;
        stmt.exprs().iter().for_each(|expr| {
            expr.walk(&mut |part| {
                moves_items |= matches!(part, Expr::Call { .. })
                    || part.own_effects().intersects(Effects::WRITES_STACK | Effects::CALLS)
            })
        });
        match stmt.definition() {
            Some((local, value)) if value.primitive().is_some_and(|one| one.is(&memory::POP)) => {
                taken.push(local)
            }
            _ if moves_items => break,
            _ => {}
        }
    }
    taken.into_iter()
}

/// Whether a comment lists these items as the C does.
pub fn is_in_order(names: &ItemNames, items: &[Kinds]) -> bool {
    names.floats_last
        || !items.contains(&Kinds::FLOAT)
        || items.iter().all(|&kinds| kinds == Kinds::FLOAT)
}

/// The name of each local that has one.
pub fn from_source(function: &Function, generator: &Generator) -> Vec<Option<String>> {
    let mut names = Vec::from_iter(function.locals.iter().map(|local| local.name.clone()));
    if let Origin::Lambda(id) = function.origin {
        let takes = Some(&generator.flow.program.lambda(id).item_names)
            .filter(|names| is_in_order(names, &function.effect.takes))
            .map_or(&[][..], |names| &names.takes);
        // A constant argument has no parameter, so the others would get the wrong names.
        if function.parameters.len() == function.effect.takes.len()
            && function.parameters.len() <= takes.len()
        {
            for (local, name) in taken_items(function).zip(takes.iter().rev()) {
                names[local.0 as usize] = Some(name.clone());
            }
        }
    }
    let mut offer = |locals: &mut dyn Iterator<Item = Option<LocalId>>, offered: &[String]| {
        for (local, name) in locals.zip(offered).filter_map(|(local, name)| Some((local?, name))) {
            names[local.0 as usize].get_or_insert_with(|| name.clone());
        }
    };
    walk(&function.body, &mut |stmt| match &stmt.kind {
        StmtKind::Return(values) => {
            offer(&mut values.iter().map(Expr::local), generator.result_names(function))
        }
        StmtKind::Assign { targets, value: Expr::Call { function: callee, .. } } => {
            offer(
                &mut targets.iter().map(|target| target.local()),
                generator.result_names(generator.flow.function(*callee)),
            );
        }
        _ => {}
    });
    names
}
