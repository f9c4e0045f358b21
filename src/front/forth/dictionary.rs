//! What the build has learnt of the program's words while it ran: where each lies and is written.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use super::foreign::Foreign;
use super::kernel::layout::{BODY, CELL, COUNT_FIELD, KIND_FIELD, ORIGIN};
use super::kernel::{BEHAVIOURS, Behaviour, Event, Kind, Place};
use super::machine::Machine;
use super::memory::Memory;
use super::system::{self, System};
use crate::source::Span;

/// How far back the definition is sought that a local belongs to. Only its name is at stake.
const MAX_NESTED: usize = 100;

pub struct Entry {
    pub xt: i64,
    /// Where its header starts.
    pub start: i64,
    /// From the word that defined it to the one that finished it.
    pub span: Span,
    /// Where `;` or the like stood, and the end of the code.
    pub finished: Option<(Place, i64)>,
    /// The index of the definition that it lies within, as a quotation does.
    pub outer: Option<usize>,
    /// The names of the cells of its frame.
    locals: BTreeMap<i64, String>,
}

#[derive(Default)]
pub struct Dictionary {
    /// In the order of their addresses.
    pub entries: Vec<Entry>,
    pub here: i64,
    /// The tokens that the program was given by words such as `'`.
    pub ticked: BTreeSet<i64>,
    pub foreign: Foreign,
    /// For each stretch of data space, its start and the word that laid it.
    laid_by: Vec<(i64, Span)>,
}

impl Dictionary {
    pub fn starting_at(here: i64) -> Dictionary {
        Dictionary { here, ..Dictionary::default() }
    }

    /// Takes in what the machine has done since its last commit, for the token at `span`.
    pub fn record(&mut self, machine: &Machine, span: Span) {
        let here = machine.here();
        if here > self.here {
            self.laid_by.push((self.here, span));
        }
        let mut declarations = Vec::new();
        for event in &machine.events {
            match *event {
                Event::Created(xt) => {
                    let start = system::header_range(&machine.memory, xt).start;
                    // One token may give space back and use it again.
                    self.forget_from(start);
                    self.entries.push(Entry {
                        xt,
                        start,
                        span,
                        finished: None,
                        outer: None,
                        locals: BTreeMap::new(),
                    });
                }
                Event::Finished(xt, place, end) => {
                    self.finish(xt, (place, end.clamp(xt.min(here), here)), span)
                }
                Event::Local(cell, ref name) => {
                    let mut newest = self.entries.iter_mut().rev().take(MAX_NESTED);
                    let open = newest.find(|entry| entry.finished.is_none());
                    open.map(|entry| entry.locals.insert(cell, name.clone()));
                }
                Event::Ticked(xt) => _ = self.ticked.insert(xt),
                Event::Declared(ref declaration, place) => {
                    declarations.push((declaration.clone(), machine.texts.span(place)))
                }
            }
        }
        self.foreign.add(declarations, machine.texts.sources);
        // `marker` and a negative `allot` show only as a lower `here`.
        self.forget_from(here);
        while self.laid_by.last().is_some_and(|&(start, _)| start >= here) {
            self.laid_by.pop();
        }
        self.here = here;
    }

    fn finish(&mut self, xt: i64, finished: (Place, i64), span: Span) {
        let Ok(index) = self.entries.binary_search_by_key(&xt, |entry| entry.xt) else { return };
        let entry = &mut self.entries[index];
        (entry.span, entry.finished) = (entry.span.to(span), Some(finished));
        self.entries[index + 1..].iter_mut().for_each(|inner| _ = inner.outer.get_or_insert(index));
    }

    fn forget_from(&mut self, address: i64) {
        while self.entries.last().is_some_and(|entry| entry.xt + BODY > address) {
            self.entries.pop();
        }
    }
}

/// The words of a program and of its system, as they lie in some memory.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub system: &'a System,
    pub dictionary: &'a Dictionary,
    pub memory: &'a Memory,
    /// The constants whose values only the binary will have.
    pub late_constants: &'a HashSet<i64>,
}

impl<'a> Words<'a> {
    fn index_at(&self, address: i64) -> Option<usize> {
        let entries = &self.dictionary.entries;
        let mut index = entries.partition_point(|entry| entry.start <= address).checked_sub(1)?;
        // What follows a nested definition belongs to the one around it.
        while let Entry { outer: Some(outer), finished: Some((_, end)), .. } = entries[index]
            && address >= end
        {
            index = outer;
        }
        Some(index)
    }

    /// The program's word whose header or body holds an address.
    pub fn entry_at(&self, address: i64) -> Option<&'a Entry> {
        let index = self.index_at(address).filter(|_| address < self.dictionary.here)?;
        Some(&self.dictionary.entries[index])
    }

    pub fn entry(&self, xt: i64) -> Option<&'a Entry> {
        self.entry_at(xt).filter(|entry| entry.xt == xt)
    }

    /// The program's words of one kind.
    pub fn of_kind(self, kind: Kind) -> impl Iterator<Item = &'a Entry> {
        self.dictionary.entries.iter().filter(move |entry| self.kind(entry.xt) == Some(kind))
    }

    pub fn definitions(self) -> impl Iterator<Item = &'a Entry> {
        self.of_kind(Kind::Colon)
    }

    pub fn is_token(&self, value: i64) -> bool {
        value >= ORIGIN && (self.entry(value).is_some() || self.system.words.contains_key(&value))
    }

    /// What a word does, or `None` if `xt` is no token.
    pub fn behaviour(&self, xt: i64) -> Option<Behaviour> {
        let kind = self.is_token(xt).then(|| self.memory.peek(xt + KIND_FIELD))?;
        *BEHAVIOURS.get(usize::try_from(kind).ok()?)?
    }

    pub fn kind(&self, xt: i64) -> Option<Kind> {
        match self.behaviour(xt)? {
            Behaviour::Defined(kind) => Some(kind),
            Behaviour::Kernel(_) => None,
        }
    }

    /// A word's body, which goes on to the next header that is not within it.
    pub fn body(&self, xt: i64) -> Range<i64> {
        let entries = &self.dictionary.entries;
        let end = match self.entry(xt) {
            Some(&Entry { outer: Some(_), finished: Some((_, end)), .. }) => end,
            Some(entry) => {
                let code_end = entry.finished.map_or(xt, |(_, end)| end);
                let next = entries.get(entries.partition_point(|entry| entry.start < code_end));
                next.map_or(self.dictionary.here, |next| next.start)
            }
            None => self.system.words.get(&xt).map_or(xt, |word| word.end),
        };
        xt + BODY..end
    }

    /// The definition whose `does>` this nameless one follows.
    pub fn definer_of(&self, xt: i64) -> Option<i64> {
        let entry = self.entry(xt).filter(|entry| entry.outer.is_none())?;
        let before = self.entry_at(entry.start - 1).filter(|before| before.finished.is_some())?;
        let shares_token =
            before.span.file == entry.span.file && before.span.end > entry.span.start;
        shares_token.then_some(before.xt)
    }

    /// The definition that a quotation, or the region of a `try`, is written in.
    pub fn outer_of(&self, xt: i64) -> Option<i64> {
        Some(self.dictionary.entries[self.entry(xt)?.outer?].xt)
    }

    pub fn has_flag(&self, xt: i64, flag: u8) -> bool {
        self.memory.peek(xt + COUNT_FIELD) as u8 & flag != 0
    }

    /// Whether a colon definition is one that a declaration of C has made.
    pub fn is_foreign(&self, xt: i64) -> bool {
        self.dictionary.foreign.words.contains_key(&self.memory.peek(xt + BODY + CELL))
    }

    pub fn in_compiler(&self, xt: i64) -> bool {
        self.system.words.get(&xt).is_some_and(|word| word.in_compiler)
    }

    pub fn name(&self, xt: i64) -> Option<String> {
        let of_system = self.system.words.get(&xt).map(|word| word.name.to_owned());
        of_system.or_else(|| system::name_of(self.memory, xt))
    }

    pub fn local_name(&self, xt: i64, cell: i64) -> Option<&'a str> {
        let of_system = self.system.words.get(&xt).and_then(|word| word.locals.get(cell as usize));
        of_system.or_else(|| self.entry(xt)?.locals.get(&cell)).map(String::as_str)
    }

    /// The token in the source that laid a cell of the program.
    pub fn span_of_cell(&self, address: i64) -> Option<Span> {
        let laid_by = &self.dictionary.laid_by;
        let index = laid_by.partition_point(|&(start, _)| start <= address).checked_sub(1)?;
        (address >= self.system.end).then(|| laid_by[index].1)
    }
}
