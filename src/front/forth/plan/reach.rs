//! Finds all that the steps of a binary without the text interpreter can reach.
//!
//! Code is followed by its calls and literals. The data of a word that is reached is scanned: any
//! eight bytes that could be a token or an address count as one.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

use super::binary::{Action, Step};
use crate::diagnostic::Diagnostic;
use crate::front::forth::decode::{Body, Op, Origin, Survey, Traits};
use crate::front::forth::dictionary::{Entry, Words};
use crate::front::forth::kernel::foreign::CALLBACK;
use crate::front::forth::kernel::layout::{BODY, CELL, COMPILER_AREA, ORIGIN};
use crate::front::forth::kernel::memory::{ADD_STORE, FETCH, STORE};
use crate::front::forth::kernel::{Control, Kind, floats};
use crate::front::forth::machine::{Knowledge, Zone};
use crate::front::forth::memory::Image;

/// How the code uses a cell whose address it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Cell,
    Float,
    /// In both ways, or as an address to keep.
    Other,
}

#[derive(Default)]
pub struct Reach {
    /// The tokens that may be executed, and for each the places in the image that hold it.
    pub tokens: BTreeMap<i64, Vec<i64>>,
    /// What they may do between them.
    pub token_traits: Traits,
    pub catches: bool,
    /// Whether C may be given tokens to run.
    pub calls_back: bool,
    /// The highest address below the heap that the program has.
    pub highest_address: i64,
    /// Whether the address of `base` lies in memory or is handed to a step.
    pub base_is_data: bool,
    /// The cells that only fetches and stores name, with first values. They become C variables.
    pub variables: BTreeMap<i64, (Use, i64)>,
    /// The words that some address points into.
    pinned: HashSet<i64>,
    /// The system's variables that nothing names.
    unused: Vec<i64>,
    /// What else the image needs of the code and headers.
    kept: Vec<Range<i64>>,
}

struct Search<'a> {
    words: Words<'a>,
    knowledge: &'a Knowledge,
    survey: Survey,
    reach: Reach,
    uses: BTreeMap<i64, Use>,
    visited: HashSet<i64>,
    unvisited: Vec<i64>,
    /// For each word or system variable that nothing points to yet, the places and values in it.
    unscanned: HashMap<i64, Vec<(i64, i64)>>,
    /// Those of the words that something has pointed into.
    found: Vec<(i64, i64)>,
    /// Every value that any data holds.
    in_data: HashSet<i64>,
    executes: bool,
    points_into_compiler: bool,
}

impl Reach {
    /// Fails, with the reason, if the steps may need the text interpreter after all.
    pub fn of(
        words: Words,
        knowledge: &Knowledge,
        steps: &[Step],
        exports: &[i64],
        image: &Image,
    ) -> Result<Reach, Diagnostic> {
        let mut search = Search {
            words,
            knowledge,
            survey: Survey::default(),
            reach: Reach::default(),
            uses: BTreeMap::new(),
            visited: HashSet::new(),
            unvisited: Vec::new(),
            unscanned: HashMap::new(),
            found: Vec::new(),
            in_data: HashSet::new(),
            executes: false,
            points_into_compiler: false,
        };
        search.index_data(image);
        steps.iter().for_each(|step| search.step(&step.action));
        exports.iter().for_each(|&xt| search.token(xt));
        search.follow_calls();
        if search.executes {
            search.follow_tokens()?;
        } else {
            // With nothing to execute it, a token is just a number.
            search.reach.tokens.clear();
        }
        // A word that the build has run too has used no such address, or it would be no step.
        if search.points_into_compiler && knowledge.unknown.data != 0 {
            return Err(Diagnostic::note("the program keeps an address in the compiler's memory"));
        }
        Ok(search.finish(image))
    }

    /// Whether any code names this variable of the system.
    pub fn names(&self, variable: i64) -> bool {
        !self.unused.contains(&variable)
    }

    /// Takes out of the image the headers, code and variables that nothing will read there.
    pub fn trim(&self, words: Words, image: &mut Image) {
        let unread =
            words.dictionary.entries.iter().filter(|entry| !self.pinned.contains(&entry.xt));
        unread.for_each(|entry| image.erase(code_and_header(words, entry)));
        self.variables
            .keys()
            .chain(&self.unused)
            .for_each(|&address| image.erase(address..address + CELL));
        // A nested definition was erased with the one around it.
        let nested = self.pinned.iter().filter_map(|&xt| words.entry(xt));
        let nested = nested.filter(|entry| entry.outer.is_some());
        let kept = nested.map(|entry| code_and_header(words, entry)).chain(self.kept.clone());
        kept.for_each(|range| words.memory.copy_into(image, range));
    }
}

fn code_and_header(words: Words, entry: &Entry) -> Range<i64> {
    let body = words.body(entry.xt);
    entry.start..match words.kind(entry.xt) {
        Some(Kind::Colon) => entry.finished.map_or(body.end, |(_, end)| end.min(body.end)),
        Some(Kind::Constant) if !words.late_constants.contains(&entry.xt) => body.start + CELL,
        _ => body.start,
    }
}

/// Each address in the data that holds what could be an address, and that value.
pub fn addresses_in_data<'a>(
    words: Words<'a>,
    image: &'a Image,
) -> impl Iterator<Item = (i64, i64)> {
    // Every address has these two bytes, so one scan finds them at any alignment.
    let [.., mark_low, mark_high, _, _] = ORIGIN.to_le_bytes();
    let marks = image.pages().flat_map(move |(page, bytes)| {
        bytes.iter().zip(page..).filter(move |&(&byte, _)| byte == mark_low).map(|(_, at)| at - 4)
    });
    let is_data = move |at: &i64| {
        let in_code =
            words.entry_at(*at).is_some_and(|entry| code_and_header(words, entry).contains(at));
        *at >= ORIGIN && !in_code && !(COMPILER_AREA..words.system.end).contains(at)
    };
    let cells = marks.filter(is_data).map(|at| (at, image.cell(at)));
    cells.filter(move |(_, value)| value >> 40 == i64::from(mark_high))
}

/// How an operation uses the address that is pushed just before it.
pub fn use_by(op: Option<&Op>) -> Use {
    match op {
        Some(op) if [&FETCH, &STORE, &ADD_STORE].iter().any(|access| op.applies(access)) => {
            Use::Cell
        }
        Some(op) if op.applies(&floats::FETCH) || op.applies(&floats::STORE) => Use::Float,
        _ => Use::Other,
    }
}

impl Search<'_> {
    fn step(&mut self, action: &Action) {
        match *action {
            Action::Push(value) => {
                self.reach.base_is_data |= value == self.words.system.base;
                self.value(value, None);
            }
            Action::StoreCell(address) => self.address(address, Use::Cell),
            Action::StoreByte(address) => self.address(address, Use::Other),
            Action::Run(xt) => self.token(xt),
            _ => {}
        }
    }

    fn index_data(&mut self, image: &Image) {
        for (place, value) in addresses_in_data(self.words, image) {
            self.in_data.insert(value);
            match self.words.entry_at(place) {
                Some(entry) => self.unscanned.entry(entry.xt).or_default().push((place, value)),
                None if self.words.system.variables.contains(&place) => {
                    self.unscanned.insert(place, vec![(place, value)]);
                }
                None => self.found.push((place, value)),
            }
        }
    }

    fn token(&mut self, xt: i64) {
        if let Ok(body) = self.survey.decoder.call_of(self.words, xt) {
            self.code(&body);
        }
    }

    /// Follows all but the tokens.
    fn follow_calls(&mut self) {
        loop {
            if let Some((place, value)) = self.found.pop() {
                self.reach.base_is_data |= value == self.words.system.base;
                self.value(value, Some(place));
            } else if let Some(xt) = self.unvisited.pop() {
                self.survey.decoder.body(self.words, xt).iter().for_each(|body| self.code(body));
            } else {
                return;
            }
        }
    }

    fn follow_tokens(&mut self) -> Result<(), Diagnostic> {
        // A token that was ticked and is nowhere to be seen may be stored in some disguise.
        let ticked = self.words.dictionary.ticked.iter().filter(|&&xt| self.words.is_token(xt));
        for &xt in ticked {
            if !self.in_data.contains(&xt) && self.survey.token(self.words, xt).stands_alone() {
                // Place 0 is no variable's, so the runtime can ask for this token.
                self.reach.tokens.entry(xt).or_insert(vec![0]);
            }
        }
        let mut followed = BTreeSet::new();
        // A token's code may name further tokens.
        while followed.len() < self.reach.tokens.len() {
            let new: Vec<i64> =
                self.reach.tokens.keys().copied().filter(|&xt| followed.insert(xt)).collect();
            for xt in new {
                let traits = self.survey.token(self.words, xt);
                if !traits.stands_alone() {
                    let name = self.words.name(xt).unwrap_or_else(|| ":noname".into());
                    return Err(Diagnostic::note(format!(
                        "`{name}`, which needs it, may be executed"
                    )));
                }
                self.reach.token_traits.include(xt, traits);
                self.token(xt);
                self.follow_calls();
            }
        }
        Ok(())
    }

    fn code(&mut self, body: &Body) {
        for (op, next) in body.pairs() {
            match *op {
                Op::Call(xt) if self.visited.insert(xt) => self.unvisited.push(xt),
                Op::Control(control @ (Control::Execute | Control::Catch)) => {
                    self.executes = true;
                    self.reach.catches |= control == Control::Catch;
                }
                Op::Apply(_) if op.applies(&CALLBACK) => {
                    (self.executes, self.reach.calls_back) = (true, true)
                }
                Op::Literal(value) => match (value.origin, use_by(next)) {
                    (Origin::Text { length, .. }, _) => {
                        self.reach.kept.push(value.number..value.number + length)
                    }
                    (_, Use::Other) => self.value(value.number, None),
                    (_, access) => self.address(value.number, access),
                },
                _ => {}
            }
        }
    }

    /// Notes a number that may be used in any way.
    fn value(&mut self, value: i64, place: Option<i64>) {
        if self.words.is_token(value) {
            self.reach.tokens.entry(value).or_default().extend(place);
        }
        self.address(value, Use::Other);
    }

    fn address(&mut self, address: i64, how: Use) {
        if !(ORIGIN..self.knowledge.areas.heap).contains(&address) {
            return;
        }
        self.reach.highest_address = self.reach.highest_address.max(address);
        // An address may also be the end of what lies before it.
        let entries = [address, address - 1].into_iter().filter_map(|at| self.words.entry_at(at));
        for owner in entries.map(|entry| entry.xt).chain([address]) {
            self.found.extend(self.unscanned.remove(&owner).into_iter().flatten());
        }
        if self.is_variable(address) && how != Use::Other {
            let known = self.uses.entry(address).or_insert(how);
            *known = if *known == how { how } else { Use::Other };
        } else if let Some(entry) = self.words.entry_at(address) {
            // The address of an array says nothing of its header.
            if code_and_header(self.words, entry).contains(&address) {
                self.reach.pinned.insert(entry.xt);
            }
            self.uses.insert(entry.xt + BODY, Use::Other);
        } else if self.words.system.words.contains_key(&address) {
            // The image has no system dictionary, but `>body` or `>name` may follow this token.
            self.reach.kept.push(address..address + BODY + CELL);
        } else {
            self.uses.insert(address, Use::Other);
            self.points_into_compiler |= self.knowledge.zone(address) == Zone::Compiler;
        }
    }

    fn is_variable(&self, address: i64) -> bool {
        let xt = address - BODY;
        // A longer body may be reached by arithmetic on its address.
        let is_own = self.words.entry(xt).is_some_and(|entry| {
            code_and_header(self.words, entry).end == address
                && self.words.body(xt).end == address + CELL
        });
        is_own || address < COMPILER_AREA && self.words.system.variables.contains(&address)
    }

    fn finish(mut self, image: &Image) -> Reach {
        let unnamed =
            self.words.system.variables.iter().filter(|address| !self.uses.contains_key(address));
        self.reach.unused = unnamed.copied().collect();
        let variables = self.uses.iter().filter(|(_, how)| **how != Use::Other);
        self.reach.variables = variables.map(|(&at, &how)| (at, (how, image.cell(at)))).collect();
        self.reach
    }
}
