//! Why a word has no C function, for `-v` and the side-by-side page.

use crate::front::forth::decode::{Obstacle, Traits};
use crate::front::forth::dictionary::Words;

pub fn why_only_built(words: Words, traits: Traits) -> Option<String> {
    let reason = traits.obstacle.map(|obstacle| explain(words, obstacle));
    let reason = reason.or_else(|| traits.uses_compiler.then(|| "it uses the compiler".into()))?;
    Some(format!("{reason}, so only the build runs it"))
}

pub fn quoted(name: Option<String>) -> String {
    name.map_or("a nameless definition".into(), |name| format!("`{name}`"))
}

pub fn explain(words: Words, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::ReturnStack => "it reaches past its own items on the return stack, and has C only within native callers".into(),
        Obstacle::ReturnAddress => "it computes with return addresses".into(),
        Obstacle::UnevenLoop => "a loop changes the depth of the return stack".into(),
        Obstacle::StackPointers => "it uses the addresses or pointers of the stacks".into(),
        Obstacle::NotCode => "it holds cells that are not instructions".into(),
        Obstacle::Calls(callee) => {
            format!("it calls {}, which is not either", quoted(words.name(callee)))
        }
        Obstacle::MayExecute(xt) => {
            format!("it may execute {}, which is not either", quoted(words.name(xt)))
        }
        Obstacle::NeverFinished => "it is defined at run time, and no `;` ends it".into(),
    }
}
