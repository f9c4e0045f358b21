//! What a check says of a Forth program: all its mistakes, the words that must fail, and the stack
//! comments that do not hold.

mod children;
mod claim;

use std::collections::HashSet;

use super::kernel::layout::FLAG_IMMEDIATE;
use super::{ast, comment, native, plan};
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::index::Index;
use crate::source::{SourceMap, Span};
use crate::stack::inspect::{Findings, Meeting, Outcome, Unevenness, inspect};
use crate::stack::ir::{Lambda, LambdaId, OpKind, Program};
pub use claim::Claim;

pub fn check(context: &mut Context) -> Result<()> {
    let (mut review, (ast, immediate, ticked, children)) =
        plan::check(context, |review, words| {
            let is_immediate = |&xt: &i64| words.has_flag(xt, FLAG_IMMEDIATE);
            let immediate = HashSet::<i64>::from_iter(
                words.definitions().map(|entry| entry.xt).filter(is_immediate),
            );
            (
                ast::of_review(review, words),
                immediate,
                words.dictionary.ticked.clone(),
                children::find(words),
            )
        })?;
    context.messages.errors.extend(ast.foreign.mistakes.iter().cloned());
    let program = native::lower(&ast, context);
    context.messages.remarks.clear();
    let mut findings = inspect(&program);
    children::add_effects(&children, &program, &findings, &mut review.index);
    context.messages.index = Some(review.index);

    // A word whose token goes to `catch` may be meant to fail.
    let catches = context
        .sources
        .files()
        .any(|file| file.text().split_whitespace().any(|word| word.eq_ignore_ascii_case("catch")));
    findings.warnings.retain(|(owner, _)| {
        !(catches && owner.is_some_and(|id| ticked.contains(&program.lambda(id).number)))
    });
    let is_new = |failure: &Diagnostic| {
        findings.warnings.iter().all(|(_, known)| known.message != failure.message)
    };
    let failure = review.failure.filter(is_new);
    findings.warnings.extend(failure.map(|failure| (None, failure)));
    check_comments(&program, &mut findings, &immediate, context.sources);
    findings.publish(&program, context.messages);
    context.messages.index.iter_mut().for_each(Index::stretch_effects);
    context.messages.errors.pop().map_or(Ok(()), Err)
}

/// The comment of an immediate word tells, as often as not, what the code that it compiles does.
fn check_comments(
    program: &Program,
    findings: &mut Findings,
    immediate: &HashSet<i64>,
    sources: &SourceMap,
) {
    let mut words = Vec::from_iter(
        (0..).map(LambdaId).zip(&program.lambdas).filter(|(_, word)| word.span != Span::NONE),
    );
    words.sort_by_key(|(_, word)| word.number);
    // A fault is not reported again for each word that calls the one which has it.
    let mut faulty =
        HashSet::<LambdaId>::from_iter(findings.warnings.iter().filter_map(|(owner, _)| *owner));
    for (id, word) in words {
        let mut is_excused = faulty.contains(&id);
        word.body.iter().for_each(|op| {
            op.walk(&mut |op| {
                is_excused |= matches!(op.kind, OpKind::Invoke(callee) if faulty.contains(&callee))
            })
        });
        let warning = disagreement(word, &findings.outcomes[id.0 as usize], sources)
            .filter(|_| !immediate.contains(&word.number));
        faulty.extend((is_excused || warning.is_some()).then_some(id));
        findings
            .warnings
            .extend(warning.filter(|_| !is_excused).map(|warning| (Some(id), warning)));
    }
}

fn disagreement(word: &Lambda, outcome: &Outcome, sources: &SourceMap) -> Option<Diagnostic> {
    let source = sources.text(word.span);
    // The comment of a defining word often tells what its children do.
    let comments = Some(comment::of_definition(source))
        .filter(|_| !source.to_ascii_lowercase().ends_with("does>"))?;
    let claim = Claim::of(&comments, comment::is_given_body(source))?;
    let start = word.span.start as usize;
    let place = Span::new(
        word.span.file,
        start + comments.first()?.range.start..start + comments.last()?.range.end,
    );
    // The name of a quotation or of the code after `does>` is of our making.
    let name = word.name.as_deref().filter(|&name| source.split_whitespace().nth(1) == Some(name));
    let name = &name.map_or("this definition".to_owned(), |name| format!("`{name}`"));
    match outcome {
        Outcome::Fixed(effect) if !claim.allows(effect.counts()) => {
            let [cells, floats] = effect.counts();
            let [takes, gives] = claim.usual(floats != (0, 0));
            let warning =
                Diagnostic::warning(format!("the stack comment of {name} disagrees with its code"))
                    .at(place);
            let label = format!("this takes {} and gives {}", amount(takes), amount(gives));
            Some(warning.label(label).hint(format!(
                "the code takes {} and gives {}",
                amount([cells.0, floats.0]),
                amount([cells.1, floats.1])
            )))
        }
        Outcome::Uneven(uneven) => Some(unevenness(uneven, name, place)),
        _ => None,
    }
}

fn unevenness(
    Unevenness { place, difference, .. }: &Unevenness,
    name: &str,
    comment: Span,
) -> Diagnostic {
    let (span, paths, label) = match *place {
        Meeting::Branches(span) => {
            (span, "branches", format!("the two arms differ by {difference}"))
        }
        Meeting::Rounds(span) => {
            (span, "rounds of a loop", format!("each round changes the depth by {difference}"))
        }
        Meeting::Exits(span) => {
            (span, "exits", format!("this way out differs from another by {difference}"))
        }
    };
    let warning =
        Diagnostic::warning(format!("{paths} in {name} leave the stack at unequal depths"))
            .label(label);
    if span == Span::NONE {
        warning.at(comment)
    } else {
        warning.at(span).also(comment, "but this gives a fixed effect")
    }
}

fn amount([cells, floats]: [usize; 2]) -> String {
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match (cells, floats) {
        (0, 0) => "nothing".to_owned(),
        (_, 0) => counted(cells, "cell"),
        (0, _) => counted(floats, "float"),
        _ => format!("{} with {}", counted(cells, "cell"), counted(floats, "float")),
    }
}
