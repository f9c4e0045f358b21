//! Chooses the definitions that become C in a binary that goes on interpreting, and writes the
//! patterns by which that binary recognises those that it compiles itself.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::likely::Likely;
use super::resume::Resumption;
use crate::front::forth::decode::{Body, Obstacle, Op, Origin, Role, Survey, Value};
use crate::front::forth::dictionary::{Entry, Words};
use crate::front::forth::kernel::layout::{BODY, CELL, EXTRA_FIELD, KIND_FIELD, NATIVE_FIELD};
use crate::front::forth::kernel::{Kind, Place, Test};

pub struct Pattern {
    pub xt: i64,
    /// Where the definition ended.
    pub place: Place,
    pub tests: Vec<(Test, i64)>,
}

/// What a slot of the binary holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Cell(i64),
    Token(i64),
}

#[derive(Default)]
pub struct Late {
    /// Every colon definition of the program, and why it stays threaded if it does.
    pub definitions: BTreeMap<i64, Option<Obstacle>>,
    pub patterns: Vec<Pattern>,
    /// The words whose tokens the program takes.
    pub tokens: BTreeSet<i64>,
    pub likely: Likely,
    slots: HashMap<Slot, i64>,
}

struct Writer<'a> {
    words: Words<'a>,
    resumption: &'a Resumption,
    late: &'a mut Late,
    own: i64,
    tests: Vec<(Test, i64)>,
}

impl Late {
    pub fn of(words: Words, resumption: &Resumption) -> Late {
        let (mut late, mut survey) =
            (Late { tokens: tokens(words), ..Late::default() }, Survey::default());
        // Native code has no return address for such a word to play with, so nothing that might
        // execute it can be native.
        let threaded_token = late.tokens.iter().copied().find(|&xt| {
            survey.token(words, xt).obstacle.is_some_and(|obstacle| obstacle != Obstacle::NotCode)
        });
        for entry in words.definitions() {
            let traits = survey.definition(words, entry.xt);
            let executes_threaded =
                threaded_token.filter(|_| traits.executes).map(Obstacle::MayExecute);
            let obstacle = traits.obstacle.or(executes_threaded).or_else(|| {
                let body = survey.decoder.body(words, entry.xt).ok()?;
                (entry.xt >= resumption.boundary)
                    .then(|| late.add_pattern(words, resumption, entry, &body).err())?
            });
            late.definitions.insert(entry.xt, obstacle);
        }
        late.likely = Likely::of(words, &mut survey, &late, resumption.boundary);
        // The binary searches them by the place of each `;`.
        late.patterns.sort_by_key(|pattern| pattern.place);
        late
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The slot that a value comes from, if any, and what is to be added to the slot's content.
    pub fn slot_of(&self, value: Value) -> Option<(i64, i64)> {
        let (slot, offset) = match value.origin {
            Origin::Fixed => return None,
            Origin::Cell(cell) => (Slot::Cell(cell), 0),
            Origin::Constant(xt) => (Slot::Cell(xt + BODY), 0),
            Origin::Word(word) | Origin::Text { word, .. } => {
                (Slot::Token(word), value.number - word)
            }
        };
        self.slots.get(&slot).map(|&slot| (slot, offset))
    }

    fn add_pattern(
        &mut self,
        words: Words,
        resumption: &Resumption,
        entry: &Entry,
        body: &Body,
    ) -> Result<(), Obstacle> {
        let (place, _) = entry.finished.ok_or(Obstacle::NeverFinished)?;
        let mut writer = Writer { words, resumption, late: self, own: entry.xt, tests: Vec::new() };
        let is_own_text = |op: &Op| match op {
            Op::Literal(Value { origin: Origin::Text { word, .. }, .. }) => *word == entry.xt,
            _ => false,
        };
        // Its strings lie wherever the binary puts the definition.
        if body.ops().any(is_own_text) {
            writer.tests.push((Test::TakeSelf, 0));
            writer.fill(Slot::Token(entry.xt));
        }
        body.cells.iter().try_for_each(|&(cell, role)| writer.cell(cell, role))?;
        let tests = writer.tests;
        self.patterns.push(Pattern { xt: entry.xt, place, tests });
        Ok(())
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

impl Writer<'_> {
    fn fill(&mut self, slot: Slot) {
        let next = self.late.slots.len() as i64;
        self.tests.push((Test::FillsSlot, *self.late.slots.entry(slot).or_insert(next)));
    }

    fn cell(&mut self, cell: i64, role: Role) -> Result<(), Obstacle> {
        let value = self.words.memory.peek(cell);
        self.tests.push((Test::TakeCell, cell - self.own));
        match role {
            Role::Token => return self.token(value),
            Role::Literal => self.literal(cell),
            Role::Fixed => self.tests.push((Test::Is, value)),
        }
        Ok(())
    }

    /// Tests the value at hand, which the rehearsal has in this cell.
    fn literal(&mut self, cell: i64) {
        let (Resumption { guessed, late_addresses, .. }, value) =
            (self.resumption, self.words.memory.peek(cell));
        let is_guess = guessed.get(guessed.partition_point(|range| range.end <= cell));
        if is_guess.is_some_and(|range| range.contains(&cell))
            || late_addresses.iter().any(|range| range.contains(&value))
        {
            self.fill(Slot::Cell(cell));
        } else {
            self.tests.push((Test::Is, value));
        }
    }

    /// Tests that the word at hand does what `xt` does in the rehearsal.
    fn token(&mut self, xt: i64) -> Result<(), Obstacle> {
        let kind = match self.words.kind(xt) {
            Some(kind) if xt >= self.resumption.boundary && xt != self.own => kind,
            _ => {
                self.tests.push((if xt == self.own { Test::IsSelf } else { Test::IsOld }, xt));
                return Ok(());
            }
        };
        // The C needs the address of this word's data.
        if matches!(kind, Kind::Create | Kind::Does | Kind::Value | Kind::Defer) {
            self.fill(Slot::Token(xt));
        }
        self.tests.extend([(Test::TakeField, KIND_FIELD), (Test::Is, kind as i64)]);
        match kind {
            Kind::Colon if self.late.definitions.get(&xt) != Some(&None) => {
                return Err(Obstacle::Calls(xt));
            }
            // The C calls the function of the rehearsed word, so the real one must be bound to it.
            Kind::Colon => self.tests.extend([(Test::TakeField, NATIVE_FIELD), (Test::Is, xt)]),
            Kind::Constant => {
                self.tests.push((Test::TakeField, BODY));
                self.literal(xt + BODY);
            }
            Kind::Does | Kind::Alias => {
                self.tests.push((Test::FollowField, EXTRA_FIELD));
                return self.token(self.words.memory.peek(xt + EXTRA_FIELD));
            }
            Kind::Create | Kind::Value | Kind::Defer => {}
        }
        Ok(())
    }
}
