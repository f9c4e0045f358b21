//! Writes the patterns by which a binary recognises the rehearsed definitions as it compiles them.

use std::collections::{HashMap, HashSet};

use super::late::Late;
use super::resume::Resumption;
use crate::front::forth::decode::{Body, Op, Origin, Role, Value};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::{BODY, EXTRA_FIELD, KIND_FIELD, NATIVE_FIELD};
use crate::front::forth::kernel::{Kind, Place, Test};

pub struct Pattern {
    /// That of the definition's C.
    pub number: i64,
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
pub struct Slots(HashMap<Slot, i64>);

impl Slots {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The slot that a value comes from, if any, and what is to be added to the slot's content.
    pub fn of(&self, value: Value) -> Option<(i64, i64)> {
        let (slot, offset) = match value.origin {
            Origin::Fixed => return None,
            Origin::Cell(cell) => (Slot::Cell(cell), 0),
            Origin::Constant(xt) => (Slot::Cell(xt + BODY), 0),
            Origin::Word(word) | Origin::Text { word, .. } => {
                (Slot::Token(word), value.number - word)
            }
        };
        self.0.get(&slot).map(|&slot| (slot, offset))
    }

    fn number(&mut self, slot: Slot) -> i64 {
        let next = self.0.len() as i64;
        *self.0.entry(slot).or_insert(next)
    }
}

struct Writer<'a> {
    words: Words<'a>,
    resumption: &'a Resumption,
    late: &'a mut Late,
    own: i64,
    /// The word whose cells are being tested.
    base: i64,
    tests: Vec<(Test, i64)>,
}

pub fn tests(
    words: Words,
    resumption: &Resumption,
    late: &mut Late,
    own: i64,
    body: &Body,
) -> Vec<(Test, i64)> {
    let mut writer = Writer { words, resumption, late, own, base: own, tests: Vec::new() };
    let is_own_text = |op: &Op| matches!(op, Op::Literal(Value { origin: Origin::Text { word, .. }, .. }) if *word == own);
    // Its strings lie wherever the binary puts the definition.
    if body.ops().any(is_own_text) || !body.merged.is_empty() {
        writer.tests.push((Test::TakeSelf, 0));
        writer.fill(Slot::Token(own));
    }
    let mut tested = HashSet::new();
    for &(cell, role) in body.cells.iter().filter(|&&pair| tested.insert(pair)) {
        let callee = body.merged.iter().find(|&&callee| words.body(callee).contains(&cell));
        let word = callee.copied().unwrap_or(own);
        if word >= resumption.boundary {
            writer.cell(word, cell, role);
        }
    }
    writer.tests
}

/// The tests apart from which slots they use.
pub fn shape(tests: &[(Test, i64)]) -> Vec<(u8, i64)> {
    let names_slot = |test| matches!(test, Test::FillsSlot | Test::MoveToSlot);
    let shaped = |&(test, operand)| (test as u8, if names_slot(test) { 0 } else { operand });
    tests.iter().map(shaped).collect()
}

impl Writer<'_> {
    fn fill(&mut self, slot: Slot) {
        self.tests.push((Test::FillsSlot, self.late.slots.number(slot)));
    }

    fn cell(&mut self, word: i64, cell: i64, role: Role) {
        if std::mem::replace(&mut self.base, word) != word {
            self.tests.push((Test::MoveToSlot, self.late.slots.number(Slot::Token(word))));
        }
        let value = self.words.memory.peek(cell);
        self.tests.push((Test::TakeCell, cell - word));
        match role {
            Role::Token => self.token(value),
            Role::Literal => self.literal(cell),
            Role::Fixed => self.tests.push((Test::Is, value)),
        }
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
    fn token(&mut self, xt: i64) {
        let kind = match self.words.kind(xt) {
            Some(kind) if xt >= self.resumption.boundary && xt != self.own => kind,
            _ if xt == self.own => return self.tests.push((Test::IsSelf, 0)),
            _ => return self.tests.push((Test::IsOld, xt)),
        };
        // The C needs the address of this word's data, or has the engine run the word.
        let is_threaded = self.late.is_threaded(xt);
        if is_threaded || matches!(kind, Kind::Create | Kind::Does | Kind::Value | Kind::Defer) {
            self.fill(Slot::Token(xt));
        }
        self.tests.extend([(Test::TakeField, KIND_FIELD), (Test::Is, kind as i64)]);
        match kind {
            // The C calls the function of the rehearsed word, so the real one must be bound to it.
            Kind::Colon if !is_threaded => {
                let number = self.late.number(xt);
                self.tests.extend([(Test::TakeField, NATIVE_FIELD), (Test::Is, number)]);
            }
            Kind::Constant => {
                self.tests.push((Test::TakeField, BODY));
                self.literal(xt + BODY);
            }
            Kind::Does | Kind::Alias => {
                self.tests.push((Test::FollowField, EXTRA_FIELD));
                self.token(self.words.memory.peek(xt + EXTRA_FIELD));
            }
            Kind::Colon | Kind::Create | Kind::Value | Kind::Defer => {}
        }
    }
}
