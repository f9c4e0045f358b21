//! What `-v` says of the words that stay threaded.

use super::instruction::Obstacle;
use super::late::Late;
use crate::diagnostic::Diagnostic;
use crate::front::forth::dictionary::Words;

pub fn remarks(words: Words, late: &Late) -> Vec<Diagnostic> {
    let name =
        |xt| words.name(xt).map_or("a nameless definition".into(), |name| format!("`{name}`"));
    let threaded =
        late.definitions.iter().filter_map(|(&xt, &obstacle)| Some((words.entry(xt)?, obstacle?)));
    let remark = |(entry, obstacle): (&crate::front::forth::dictionary::Entry, Obstacle)| {
        let reason = match obstacle {
            Obstacle::ReturnStack => "its use of the return stack is not balanced".into(),
            Obstacle::StackPointers => "it uses the addresses or pointers of the stacks".into(),
            Obstacle::LocalAddress => "it takes the address of a local".into(),
            Obstacle::NotCode => "it holds cells that are not instructions".into(),
            Obstacle::Calls(callee) => format!("it calls {}, which is not either", name(callee)),
            Obstacle::MayExecute(xt) => {
                format!("it may execute {}, which needs return addresses", name(xt))
            }
            Obstacle::NeverFinished => "it is defined at run time, and no `;` ends it".into(),
        };
        Diagnostic::note(format!("{} is not native code: {reason}", name(entry.xt))).at(entry.span)
    };
    threaded.map(remark).collect()
}
