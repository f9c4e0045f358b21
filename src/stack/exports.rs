//! Makes a library of a program: finds the effect of each export, and the names of its C function.

use std::collections::HashSet;

use super::inspect::{Counts, Findings, Meeting, Outcome, Unevenness, describes, inspect};
use super::ir::{Entry, Kinds, LambdaId, Library, Op, OpKind, Program};
use crate::c;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::Span;

/// The functions that every library has.
pub const INIT: &str = "init";
pub const ERROR: &str = "error";

/// What a front end knows of an export.
pub struct Request {
    pub name: String,
    pub span: Span,
    /// Those that it may run, if they are known.
    pub lambdas: Vec<LambdaId>,
    pub call: Vec<OpKind>,
    /// The ways to read what its source says of its effect, the likeliest first.
    pub claims: Vec<Counts>,
    /// What the source calls the items that it takes, and those that it gives.
    pub item_names: [Vec<String>; 2],
}

/// Does nothing if there are no requests.
pub fn add(program: &mut Program, requests: Vec<Request>, context: &mut Context) -> Result<()> {
    if requests.is_empty() {
        return Ok(());
    }
    let prefix = prefix(context)?;
    let outcomes = outcomes(program);
    let mut entries: Vec<Entry> = Vec::new();
    for request in requests {
        if entries.iter().any(|entry| entry.name == request.name) {
            continue;
        }
        let c_name = format!("{prefix}_{}", c::public_name(&request.name));
        let is_own = [INIT, ERROR].iter().any(|own| c_name == format!("{prefix}_{own}"));
        let made = if is_own || entries.iter().any(|entry| entry.c_name == c_name) {
            let reason = format!("the library has another function named `{c_name}`");
            Err(refusal(&request, &reason).hint("export it by another name"))
        } else {
            entry(request, c_name, &outcomes)
        };
        match made {
            Ok(entry) => entries.push(entry),
            Err(error) => context.report(error)?,
        }
    }
    // The host goes on after an error, and its next call may read any variable.
    program.catches = true;
    program.library = Some(Library { prefix, entries, conversions: None });
    Ok(())
}

/// What each lambda does. A check keeps quiet where it has nothing new to say, but here it counts.
fn outcomes(program: &Program) -> Vec<Outcome> {
    let Findings { mut outcomes, warnings, .. } = inspect(program);
    let failing =
        HashSet::<LambdaId>::from_iter(warnings.into_iter().filter_map(|(owner, _)| owner));
    let mut ids = Vec::from_iter((0..program.lambdas.len() as u32).map(LambdaId));
    // A Forth word has a higher number than those that it calls.
    ids.sort_by_key(|&id| program.lambda(id).number);
    for id in ids {
        if !matches!(outcomes[id.0 as usize], Outcome::Unknown) {
            continue;
        }
        // Nothing that follows the last call or branch can even out what that has left.
        let steers = |op: &&Op| {
            op.blocks().next().is_some() || matches!(op.kind, OpKind::Invoke(_) | OpKind::Call)
        };
        outcomes[id.0 as usize] = match program.lambda(id).body.iter().rfind(steers) {
            _ if failing.contains(&id) => Outcome::NeverReturns,
            Some(&Op { kind: OpKind::Invoke(callee), span }) => match outcomes[callee.0 as usize] {
                Outcome::Uneven(uneven) => {
                    Outcome::Uneven(Unevenness { place: Meeting::Exits(span), ..uneven })
                }
                _ => Outcome::Unknown,
            },
            _ => Outcome::Unknown,
        };
    }
    outcomes
}

fn prefix(context: &Context) -> Result<String> {
    let file = context.main_file();
    let stem = file.path().file_stem().unwrap_or_default().to_string_lossy();
    let prefix = stem.replace(|one: char| !one.is_ascii_alphanumeric(), "_");
    let is_the_runtimes = format!("{}_", prefix.to_ascii_lowercase()).starts_with("bfc_");
    if !prefix.starts_with(|first: char| first.is_ascii_alphabetic()) || is_the_runtimes {
        return Err(Diagnostic::error(format!("`{stem}` cannot start the names of C functions"))
            .hint("a library is named after its source file, whose name must start with a letter, and not with `bfc`"));
    }
    Ok(prefix)
}

fn refusal(request: &Request, reason: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("cannot export `{}`: {reason}", request.name));
    Diagnostic { span: Some(request.span).filter(|&span| span != Span::NONE), ..error }
}

fn entry(request: Request, c_name: String, outcomes: &[Outcome]) -> Result<Entry> {
    let inferred = inferred(&request, outcomes)?;
    let fits = |claim: &Counts| {
        inferred.iter().flatten().zip(claim).all(|(&own, &said)| describes(said, own))
    };
    let distance = |claim: &Counts| inferred.map(|own| (*claim != own, claim[1] != own[1]));
    let claim = request.claims.iter().copied().filter(fits).min_by_key(distance);
    let Some([integers, floats]) = claim.or(inferred) else {
        let reason = "it has no fixed stack effect that can be inferred";
        return Err(refusal(&request, reason).hint(
            "it must take and give as many items at every call; in Forth, a stack comment can promise that",
        ));
    };
    let mut taken = HashSet::new();
    let [takes, gives] = &request.item_names;
    let takes = items([integers.0, floats.0], takes, "x", &mut taken);
    let gives = items([integers.1, floats.1], gives, "result", &mut taken);
    let is_proved = inferred.is_some() && matches!(request.call[..], [OpKind::Invoke(_)]);
    let Request { name, span, call, .. } = request;
    let body = call.into_iter().map(|kind| kind.at(span)).collect();
    Ok(Entry { name, c_name, span, body, takes, gives, is_proved })
}

/// The effect of a request's lambdas, if it is known. Fails if it is known to vary.
fn inferred(request: &Request, outcomes: &[Outcome]) -> Result<Option<Counts>> {
    let mut effects = Vec::new();
    for lambda in &request.lambdas {
        match &outcomes[lambda.0 as usize] {
            Outcome::Fixed(effect) => effects.push(effect.counts()),
            Outcome::Uneven(uneven) => {
                let (span, paths) = match uneven.place {
                    Meeting::Branches(span) => (span, "its branches"),
                    Meeting::Rounds(span) => (span, "the rounds of its loop"),
                    Meeting::Exits(span) => (span, "its paths"),
                };
                let reason = format!(
                    "it has no fixed stack effect, since {paths} leave different numbers of items"
                );
                return Err(refusal(request, &reason)
                    .also(span, format!("they differ by {}", uneven.difference)));
            }
            Outcome::NeverReturns => {
                effects.push(request.claims.first().copied().unwrap_or_default())
            }
            Outcome::Unknown => return Ok(None),
        }
    }
    effects.dedup();
    if effects.len() > 1 {
        return Err(refusal(
            request,
            "it has no fixed stack effect, since it holds lambdas whose effects differ",
        ));
    }
    Ok(effects.pop())
}

/// So many integers and floats, each with a name that is not yet taken.
fn items(
    [integers, floats]: [usize; 2],
    names: &[String],
    stem: &str,
    taken: &mut HashSet<String>,
) -> Vec<(Kinds, String)> {
    let count = integers + floats;
    let item = |index: usize| {
        let wish = match names {
            _ if names.len() == count => c::parameter_name(&names[index]),
            _ if count == 1 => stem.to_owned(),
            _ => format!("{stem}{}", index + 1),
        };
        let mut candidates = [wish.clone(), format!("{wish}_{stem}")]
            .into_iter()
            .chain((2..).map(|n| format!("{wish}_{n}")));
        let name = candidates.find(|name| taken.insert(name.clone())).unwrap_or_default();
        (if index < integers { Kinds::INT } else { Kinds::FLOAT }, name)
    };
    (0..count).map(item).collect()
}
