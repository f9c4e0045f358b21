//! What `-v` says of the words that do not become native code.

use super::instruction::Obstacle;
use super::late::Late;
use super::survey::Survey;
use crate::diagnostic::Diagnostic;
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::Kind;
use crate::front::forth::plan::{Plan, Rest};

pub fn remarks(plan: &Plan, late: &Late) -> Vec<Diagnostic> {
    let (words, mut survey) = (plan.words(), Survey::default());
    let mut remarks = Vec::new();
    for entry in
        words.dictionary.entries.iter().filter(|entry| words.kind(entry.xt) == Some(Kind::Colon))
    {
        let reason = match plan.rest {
            Rest::Interpret(_) => late
                .definitions
                .get(&entry.xt)
                .copied()
                .flatten()
                .map(|obstacle| explain(words, obstacle)),
            Rest::Nothing(_) => {
                let traits = survey.definition(words, entry.xt);
                let reason = traits.obstacle.map(|obstacle| explain(words, obstacle));
                let reason =
                    reason.or_else(|| traits.uses_compiler.then(|| "it uses the compiler".into()));
                reason.map(|reason| format!("{reason}, so only the build runs it"))
            }
        };
        remarks.extend(reason.map(|reason| {
            Diagnostic::note(format!("{} is not native code: {reason}", quoted(words, entry.xt)))
                .at(entry.span)
        }));
    }
    remarks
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
