//! Why a word has no C function, for `-v` and the side-by-side page.

use std::collections::HashSet;

use super::instruction::Obstacle;
use super::late::Late;
use super::survey::{Survey, Traits};
use crate::diagnostic::Diagnostic;
use crate::front::forth::dictionary::Words;
use crate::front::forth::plan::{Plan, Rest};
use crate::source::Span;
use crate::stack::ir::Program;

/// A colon definition that has no C function.
pub struct Absence {
    pub span: Span,
    pub reason: String,
    /// The note for `-v`, unless it is simply not needed.
    pub remark: Option<Diagnostic>,
}

pub fn absences(plan: &Plan, late: &Late, program: &Program) -> Vec<Absence> {
    let (words, mut survey) = (plan.words(), Survey::default());
    let native: HashSet<i64> = program.lambdas.iter().map(|lambda| lambda.number).collect();
    let absent = words.definitions().filter(|entry| !native.contains(&entry.xt));
    let explained = absent.map(|entry| {
        let reason = match plan.rest {
            Rest::Interpret(_) => late
                .definitions
                .get(&entry.xt)
                .copied()
                .flatten()
                .map(|obstacle| explain(words, obstacle)),
            Rest::Nothing(_) => why_only_built(words, survey.definition(words, entry.xt)),
        };
        let remark = reason.as_ref().map(|reason| {
            Diagnostic::note(format!("{} is not native code: {reason}", quoted(words, entry.xt)))
                .at(entry.span)
        });
        let reason = reason.unwrap_or_else(|| "it is inlined, or the binary never calls it".into());
        Absence { span: entry.span, reason, remark }
    });
    explained.collect()
}

fn why_only_built(words: Words, traits: Traits) -> Option<String> {
    let reason = traits.obstacle.map(|obstacle| explain(words, obstacle));
    let reason = reason.or_else(|| traits.uses_compiler.then(|| "it uses the compiler".into()))?;
    Some(format!("{reason}, so only the build runs it"))
}

fn quoted(words: Words, xt: i64) -> String {
    words.name(xt).map_or("a nameless definition".into(), |name| format!("`{name}`"))
}

fn explain(words: Words, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::ReturnStack => "its use of the return stack is not balanced".into(),
        Obstacle::StackPointers => "it uses the addresses or pointers of the stacks".into(),
        Obstacle::LocalAddress => "it takes the address of a local".into(),
        Obstacle::NotCode => "it holds cells that are not instructions".into(),
        Obstacle::Calls(callee) => {
            format!("it calls {}, which is not either", quoted(words, callee))
        }
        Obstacle::MayExecute(xt) => {
            format!("it may execute {}, which is not either", quoted(words, xt))
        }
        Obstacle::NeverFinished => "it is defined at run time, and no `;` ends it".into(),
    }
}
