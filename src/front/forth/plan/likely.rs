//! Guesses which words an `execute` will meet in a binary that goes on interpreting.
//!
//! Those are called directly, after a test. Any other token goes to the threaded engine.

use std::collections::{BTreeMap, BTreeSet};

use super::late::Late;
use crate::front::forth::decode::{Op, Survey};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::BODY;
use crate::front::forth::kernel::{Control, Kind};

/// Beyond this many, one lookup serves better than a test for each.
const MAX_GUESSES: usize = 24;

#[derive(Default)]
pub struct Likely {
    /// The token that each deferred word was last seen to hold.
    deferred: BTreeMap<i64, i64>,
    /// The tokens that are put to no other use that is known.
    others: BTreeSet<i64>,
}

impl Likely {
    /// The words below `boundary` lie where the build has them.
    pub fn of(words: Words, survey: &mut Survey, late: &Late, boundary: i64) -> Likely {
        let mut usable = late.tokens.clone();
        usable.retain(|xt| match late.definitions.get(xt) {
            Some(obstacle) => obstacle.is_none(),
            None => *xt < boundary && survey.token(words, *xt).stands_alone(),
        });
        let defers = words.of_kind(Kind::Defer);
        let held =
            defers.map(|entry| (entry.xt, late.original(words.memory.peek(entry.xt + BODY))));
        let deferred: BTreeMap<i64, i64> = held.filter(|(_, xt)| usable.contains(xt)).collect();

        let mut others = usable;
        deferred.values().for_each(|xt| _ = others.remove(xt));
        for body in late.definitions.keys().filter_map(|&xt| survey.decoder.body(words, xt).ok()) {
            for pair in body.pairs() {
                // A token that goes straight to `catch` is not meant for `execute`.
                if let (Op::Literal(token), Some(Op::Control(Control::Catch))) = pair {
                    others.remove(&late.original(token.number));
                }
            }
        }
        // Nor is the code after a `does>`.
        others.retain(|&xt| words.definer_of(xt).is_none());
        if others.len() > MAX_GUESSES {
            others.clear();
        }
        Likely { deferred, others }
    }

    pub fn all(&self) -> impl Iterator<Item = i64> {
        self.deferred.values().chain(&self.others).copied()
    }

    /// The guesses for a call of this deferred word, or else for `execute`.
    pub fn tokens(&self, defer: Option<i64>) -> impl Iterator<Item = i64> {
        defer.and_then(|defer| self.deferred.get(&defer)).into_iter().chain(&self.others).copied()
    }
}
