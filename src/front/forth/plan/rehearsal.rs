//! Runs the text that the binary will interpret, guessing whatever the build lacks, only to see
//! which definitions there will probably be.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use super::errors;
use super::session::{Session, Token};
use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::layout::{BODY, SOURCE_RECORD};
use crate::front::forth::kernel::{Place, Stop, code};
use crate::front::forth::machine::Floor;
use crate::source::Span;

/// What a rehearsal takes for an item that it does not know: small, even and not zero.
const GUESSED_ITEM: i64 = 8;

/// The `[if]`s at which a run takes a given arm, whatever its guesses say.
type Choices = Vec<(Place, bool)>;

pub struct Rehearsal<'s, 'a> {
    pub session: &'s mut Session<'a>,
    /// How many bottom items of the data and float stacks may rest on a guess.
    doubtful_items: [usize; 2],
    /// The stretches of data space that it has laid on the strength of a guess, in order.
    pub guessed: Vec<Range<i64>>,
    condition: i64,
    final_words: [i64; 2],
    choices: Choices,
    /// The choices of the runs still to make. Those that differ least from the first come first.
    untried: VecDeque<Choices>,
    /// The guessed `[if]`s that this run has met.
    met: HashSet<Place>,
    /// Whether the run may define words that the rehearsal does not, or skip text that it reads.
    pub may_differ: bool,
    /// The first mistake, if the binary will probably meet it too.
    pub warning: Option<Diagnostic>,
}

impl<'s, 'a> Rehearsal<'s, 'a> {
    pub fn new(session: &'s mut Session<'a>, boundary: i64) -> Rehearsal<'s, 'a> {
        session.machine.knowledge.rehearsing = true;
        session.machine.knowledge.late_start = boundary;
        Rehearsal {
            condition: session.system.xt("[if]"),
            final_words: ["bye", "quit"].map(|name| session.system.xt(name)),
            session,
            doubtful_items: [0; 2],
            guessed: Vec::new(),
            choices: Choices::new(),
            untried: VecDeque::new(),
            met: HashSet::new(),
            may_differ: false,
            warning: None,
        }
    }

    /// Whether another run from the start would take other arms than any has.
    pub fn has_missed_an_arm(&self) -> bool {
        !self.untried.is_empty()
    }

    /// Runs again, once the machine is back at the start.
    pub fn repeat(&mut self) {
        self.choices = self.untried.pop_front().unwrap_or_default();
        self.met.clear();
        (self.may_differ, self.doubtful_items) = (true, [0; 2]);
        self.run();
    }

    pub fn run(&mut self) {
        while let Some(token) = self.token() {
            let stop = self.perform(token);
            self.settle(token, stop);
            if let Err(stop) = self.read_on(token.span) {
                self.warn(stop);
                return self.session.machine.roll_back();
            }
        }
    }

    /// The token that the machine is ready for, unless the text after it is never read.
    pub fn token(&mut self) -> Option<Token> {
        Some(self.session.token()).filter(|token| !self.final_words.contains(&token.xt))
    }

    pub fn perform(&mut self, token: Token) -> Stop {
        if token.xt == self.condition {
            self.choose_arm();
        }
        self.session.perform(token)
    }

    /// Keeps what a token has done, or else goes on without it.
    pub fn settle(&mut self, token: Token, stop: Stop) {
        match stop {
            Stop::Performed if !self.forgets_words() => self.keep(token),
            stop => self.skip(token, stop),
        }
    }

    /// Goes on to the next token. `span` is that of the last.
    pub fn read_on(&mut self, span: Span) -> Result<(), Stop> {
        loop {
            match self.session.advance() {
                Stop::Ready => break,
                Stop::Performed => self.session.commit(span),
                stop => return Err(stop),
            }
        }
        self.session.commit(span);
        Ok(())
    }

    /// At an `[if]` on a guessed flag, follows this run's choice, or plans a run for the other arm.
    fn choose_arm(&mut self) {
        let machine = &mut self.session.machine;
        let place = machine.location();
        // The token lies on top of the flag.
        let is_guess = match machine.data.len().checked_sub(2) {
            Some(below) => below < self.doubtful_items[0],
            None => machine.data.floor != Floor::Nothing,
        };
        let data = &mut machine.data;
        let Some((Ok(token), Ok(flag))) = is_guess.then(|| (data.pop(), data.pop())) else {
            return;
        };
        let chosen = self.choices.iter().find(|choice| choice.0 == place);
        // Earlier runs have planned for the conditions before this one's last choice.
        let is_past_choices = self.choices.iter().all(|choice| self.met.contains(&choice.0));
        if self.met.insert(place) && is_past_choices {
            self.untried.push_back([&self.choices[..], &[(place, flag == 0)]].concat());
        }
        let flag = chosen.map_or(flag, |&(_, holds)| -i64::from(holds));
        _ = data.push(flag).and(data.push(token));
    }

    /// The rehearsal keeps all words, since it is they that become C.
    pub fn forgets_words(&self) -> bool {
        let (machine, last) = (&self.session.machine, self.session.dictionary.entries.last());
        let end = last.map_or(0, |entry| entry.finished.map_or(entry.xt + BODY, |(_, end)| end));
        let lowest = machine.created().min();
        machine.here() < end || lowest.is_some_and(|xt| xt < end)
    }

    fn keep(&mut self, token: Token) {
        let session = &mut *self.session;
        let machine = &session.machine;
        let stacks = [&machine.data, &machine.floats];
        // What is computed from a guess is a guess.
        let took_doubtful =
            stacks.iter().zip(self.doubtful_items).any(|(stack, count)| stack.untouched() < count);
        let is_guess = took_doubtful || machine.has_guessed();
        // What is computed from an address in data space may differ as the address does.
        let data_space = machine.knowledge.late_start..=machine.here();
        let gave_address = !session.is_compiling()
            && machine.data.items().last().is_some_and(|item| data_space.contains(item));
        if is_guess || gave_address {
            self.doubtful_items = stacks.map(|stack| stack.len());
        }
        if is_guess {
            let changed_source = machine.memory.changes().any(|range| range.start == SOURCE_RECORD);
            let may_define = token.traits.uses_compiler
                && !session.is_compiling()
                && (token.xt >= session.system.end || token.xt == session.system.xt("evaluate"));
            // A guess has chosen which text comes next, or has been taken for text.
            self.may_differ |= changed_source || may_define || token.xt == self.condition;
            self.guessed.push(session.dictionary.here..machine.here());
            let created: Vec<i64> = machine.created().collect();
            session.machine.knowledge.late_constants.extend(created);
            self.forget_data();
        }
        self.session.commit(token.span);
    }

    fn skip(&mut self, token: Token, stop: Stop) {
        self.warn(stop);
        // A word that uses the compiler might have defined something.
        self.may_differ |= !token.can_wait;
        self.session.machine.roll_back();
        self.session.machine.skip();
        self.forget_stacks();
        self.forget_data();
        self.session.commit(token.span);
    }

    pub fn forget_stacks(&mut self) {
        let machine = &mut self.session.machine;
        machine.data.forget(Floor::Guessed(GUESSED_ITEM));
        machine.floats.forget(Floor::Guessed((GUESSED_ITEM as f64).to_bits() as i64));
        self.doubtful_items = [0; 2];
    }

    fn forget_data(&mut self) {
        if !self.session.is_defining() {
            self.session.machine.knowledge.unknown = self.session.frontier();
        }
    }

    fn warn(&mut self, stop: Stop) {
        if self.may_differ || self.warning.is_some() {
            return;
        }
        self.warning = self.session.mistake(stop).map(errors::as_warning);
        if stop == Stop::Thrown(code::NO_SUCH_FILE) {
            self.warning = errors::missing_file(self.session);
        }
    }
}
