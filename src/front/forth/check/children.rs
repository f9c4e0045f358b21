//! The effects of the words that run another's code: aliases, and the children of `does>`.

use std::collections::HashMap;

use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::Kind;
use crate::front::forth::kernel::layout::EXTRA_FIELD;
use crate::index::Index;
use crate::source::Span;
use crate::stack::inspect::Findings;
use crate::stack::ir::Program;

pub struct Child {
    /// The word that has defined it.
    span: Span,
    code: i64,
    has_body: bool,
}

pub fn find(words: Words) -> Vec<Child> {
    let of_kind = |kind| {
        words.of_kind(kind).map(move |entry| Child {
            span: entry.span,
            code: words.memory.peek(entry.xt + EXTRA_FIELD),
            has_body: kind == Kind::Does,
        })
    };
    of_kind(Kind::Does).chain(of_kind(Kind::Alias)).collect()
}

pub fn add_effects(children: &[Child], program: &Program, findings: &Findings, index: &mut Index) {
    let effects = program.lambdas.iter().zip(&findings.effects);
    let by_token = HashMap::<i64, _>::from_iter(
        effects.filter_map(|(word, effect)| Some((word.number, effect.clone()?))),
    );
    for child in children {
        let Some(effect) = by_token.get(&child.code).cloned() else { continue };
        let effect = if child.has_body { effect.after_a_number() } else { effect };
        index.effects.insert(child.span, effect.to_string());
    }
}
