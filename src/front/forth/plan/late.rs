//! Chooses the definitions that become C in a binary that goes on interpreting.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::likely::Likely;
use super::patterns::{self, Pattern, Slots};
use super::resume::Resumption;
use crate::front::forth::decode::{Decoder, Obstacle, Survey};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::CELL;

/// Numbers that lie together make a `switch` a table. They are unlike those of any program, since
/// the C names each of them.
const FIRST_NUMBER: i64 = 0x5ab7_0001;

/// In a program with more definitions than this, the engine is given the C only of those that may
/// take long: by a loop, by so many instructions, or by being executed from a loop.
const MAX_ALWAYS_EXPORTED: usize = 500;
const MIN_LONG_INSTRUCTIONS: usize = 2000;

#[derive(Default)]
pub struct Late {
    /// The colon definitions of the program, and why each stays threaded if it does.
    pub definitions: BTreeMap<i64, Option<Obstacle>>,
    /// For a definition that is the same as one of an earlier rehearsal, that one.
    twins: HashMap<i64, i64>,
    /// What the binary knows the C of a word by.
    pub numbers: BTreeMap<i64, i64>,
    /// The words whose C the engine may call.
    pub exported: Vec<i64>,
    pub patterns: Vec<Pattern>,
    pub slots: Slots,
    /// The words whose tokens the program takes.
    pub tokens: BTreeSet<i64>,
    pub likely: Likely,
}

impl Late {
    pub fn of(words: Words, resumption: &Resumption) -> (Late, Survey) {
        let mut late = Late { tokens: tokens(words), ..Late::default() };
        let mut survey = Survey::new(Decoder::for_tokens(words, late.tokens.iter().copied()));
        for entry in words.definitions() {
            let has_no_end = entry.xt >= resumption.boundary && entry.finished.is_none();
            let obstacle = survey.decoder.body(words, entry.xt).err();
            late.definitions
                .insert(entry.xt, obstacle.or(has_no_end.then_some(Obstacle::NeverFinished)));
        }
        late.add_patterns(words, &mut survey, resumption);
        late.definitions.retain(|xt, _| !late.twins.contains_key(xt));
        late.tokens = late.tokens.iter().map(|&xt| late.original(xt)).collect();
        late.likely = Likely::of(words, &mut survey, &late, resumption.boundary);
        let native = late.definitions.iter().filter(|(_, obstacle)| obstacle.is_none());
        let numbered = Vec::from_iter(native.map(|(&xt, _)| xt).chain(late.likely.all()));
        numbered.into_iter().for_each(|xt| _ = late.number(xt));
        let own_count = late.definitions.keys().filter(|&&xt| !words.is_foreign(xt)).count();
        let is_worth_it = |&xt: &i64| {
            let traits = survey.token(words, xt);
            own_count <= MAX_ALWAYS_EXPORTED
                || words.is_foreign(xt)
                || late.tokens.contains(&xt)
                || traits.length >= MIN_LONG_INSTRUCTIONS
                || late.definitions.contains_key(&xt) && survey.definition(words, xt).repeats
        };
        late.exported = late.numbers.keys().copied().filter(is_worth_it).collect();
        (late, survey)
    }

    fn add_patterns(&mut self, words: Words, survey: &mut Survey, resumption: &Resumption) {
        let rehearsed = words.definitions().filter(|entry| entry.xt >= resumption.boundary);
        let mut ends = Vec::from_iter(rehearsed.filter_map(|one| Some((one.finished?, one.xt))));
        // A quotation ends before the word around it.
        ends.sort_by_key(|&((_, end), _)| end);
        let (mut counts, mut originals) = (HashMap::new(), HashMap::new());
        for ((place, _), xt) in ends {
            let Ok(body) = survey.decoder.body(words, xt) else { continue };
            let tests = patterns::tests(words, resumption, self, xt, &body);
            // One word of the source may finish many definitions, each with values of its own.
            let rehearsal = resumption.restarts.partition_point(|&start| start <= xt);
            let count = counts.entry((rehearsal, place)).or_insert(0);
            *count += 1;
            let original = *originals.entry((place, *count, patterns::shape(&tests))).or_insert(xt);
            if original == xt {
                let number = self.number(xt);
                self.patterns.push(Pattern { number, place, tests });
            } else {
                self.twins.insert(xt, original);
            }
        }
        // The binary searches them by the place of each `;`.
        self.patterns.sort_by_key(|pattern| pattern.place);
    }

    /// The word whose C serves this one.
    pub fn original(&self, xt: i64) -> i64 {
        self.twins.get(&xt).copied().unwrap_or(xt)
    }

    pub fn is_threaded(&self, xt: i64) -> bool {
        self.definitions.get(&xt).is_some_and(Option::is_some)
    }

    pub(super) fn number(&mut self, xt: i64) -> i64 {
        let next = FIRST_NUMBER + self.numbers.len() as i64;
        *self.numbers.entry(self.original(xt)).or_insert(next)
    }
}

/// The tokens that are ticked, or are literals that are not compiled at once.
fn tokens(words: Words) -> BTreeSet<i64> {
    let [lit, compile, comma] = ["lit", "compile,", ","].map(|name| words.system.xt(name));
    let cell = |address: i64| words.memory.peek(address);
    let code = words.definitions().flat_map(|entry| words.body(entry.xt).step_by(CELL as usize));
    let literals =
        code.filter(|&at| cell(at) == lit && ![compile, comma].contains(&cell(at + 2 * CELL)));
    let numbers = literals.map(|at| cell(at + CELL)).chain(words.dictionary.ticked.iter().copied());
    numbers.filter(|&number| words.is_token(number)).collect()
}
