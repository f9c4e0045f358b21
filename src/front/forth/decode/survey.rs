//! Finds what a word may do, with all that it calls.

use std::collections::{HashMap, HashSet};

use super::decoder::Decoder;
use super::instruction::{Body, Obstacle, Op};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::Control;
use crate::front::forth::kernel::foreign::CALLBACK;
use crate::front::forth::kernel::memory::FETCH;
use crate::front::forth::kernel::world::CHANGE_FILES;

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Why it, or something that it calls, needs the threaded engine.
    pub obstacle: Option<Obstacle>,
    pub uses_compiler: bool,
    /// Whether it runs tokens, which may have any traits.
    pub executes: bool,
    pub sets_base: bool,
    pub uses_here: bool,
    pub changes_files: bool,
    /// Whether it loops or calls itself. If not, how many instructions a call of it may run, apart
    /// from those of callees that do.
    pub repeats: bool,
    pub length: usize,
}

impl Traits {
    /// Whether a binary can run it with neither the threaded engine nor the text interpreter.
    pub fn stands_alone(&self) -> bool {
        self.obstacle.is_none() && !self.uses_compiler
    }

    pub fn include(&mut self, callee: i64, other: Traits) {
        self.obstacle = self.obstacle.or(other.obstacle.map(|_| Obstacle::Calls(callee)));
        self.uses_compiler |= other.uses_compiler;
        self.executes |= other.executes;
        self.sets_base |= other.sets_base;
        self.uses_here |= other.uses_here;
        self.changes_files |= other.changes_files;
        self.length = self.length.saturating_add(if other.repeats { 0 } else { other.length });
    }
}

#[derive(Default)]
pub struct Survey {
    pub decoder: Decoder,
    of_definitions: HashMap<i64, Traits>,
}

impl Survey {
    pub fn new(decoder: Decoder) -> Survey {
        Survey { decoder, of_definitions: HashMap::new() }
    }

    /// The traits of any token.
    pub fn token(&mut self, words: Words, xt: i64) -> Traits {
        match self.decoder.call_of(words, xt) {
            Ok(body) => {
                callees(&body).for_each(|callee| _ = self.definition(words, callee));
                self.combine(words, &body, None)
            }
            Err(obstacle) => Traits { obstacle: Some(obstacle), ..Traits::default() },
        }
    }

    /// The traits of a colon definition. Chains of calls may be long, so this does not recurse.
    pub fn definition(&mut self, words: Words, xt: i64) -> Traits {
        let (mut pending, mut opened) = (vec![xt], HashSet::new());
        while let Some(&word) = pending.last() {
            if self.of_definitions.contains_key(&word) {
                pending.pop();
                continue;
            }
            let traits = match self.decoder.body(words, word) {
                // The compiler's words call each other freely.
                body if words.in_compiler(word) => Traits {
                    obstacle: body.err().filter(|&obstacle| obstacle != Obstacle::NotCode),
                    uses_compiler: true,
                    ..Traits::default()
                },
                Err(obstacle) => Traits { obstacle: Some(obstacle), ..Traits::default() },
                // The first visit queues the callees, and the second finds them done.
                Ok(body) if opened.insert(word) => {
                    pending.extend(callees(&body).filter(|callee| !opened.contains(callee)));
                    continue;
                }
                Ok(body) => self.combine(words, &body, Some(word)),
            };
            self.of_definitions.insert(word, traits);
        }
        self.of_definitions[&xt]
    }

    fn combine(&self, words: Words, body: &Body, own: Option<i64>) -> Traits {
        let (base, here) = (words.system.base, words.system.here);
        // Only a binary with the compiler has all the cells of a definition.
        let mut traits = Traits {
            uses_compiler: body.names_compiler || body.reads_returns,
            ..Traits::default()
        };
        traits.length = body.instructions.len();
        traits.repeats = body
            .instructions
            .iter()
            .any(|one| one.op.target().is_some_and(|target| target <= one.place));
        for (op, next) in body.pairs() {
            match *op {
                Op::Call(callee) if Some(callee) == own => traits.repeats = true,
                Op::Call(callee) => {
                    // Only a patched definition can be called by one that it calls.
                    let in_cycle =
                        Traits { obstacle: Some(Obstacle::NotCode), ..Traits::default() };
                    traits.include(
                        callee,
                        self.of_definitions.get(&callee).copied().unwrap_or(in_cycle),
                    );
                }
                Op::Control(Control::Execute | Control::Catch) => traits.executes = true,
                Op::Apply(_) => {
                    traits.executes |= op.applies(&CALLBACK);
                    traits.changes_files |= CHANGE_FILES.iter().any(|change| op.applies(change))
                }
                Op::Literal(value) if value.number == here => traits.uses_here = true,
                Op::Literal(value) if value.number == base => {
                    // Anything but a fetch may end in a store.
                    traits.sets_base |= !next.is_some_and(|next| next.applies(&FETCH));
                }
                _ => {}
            }
        }
        traits
    }
}

pub fn callees(body: &Body) -> impl Iterator<Item = i64> {
    body.ops().filter_map(|op| match *op {
        Op::Call(xt) => Some(xt),
        _ => None,
    })
}
