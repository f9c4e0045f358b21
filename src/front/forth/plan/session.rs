//! One run of a program on the build's machine, taken a token at a time.

use std::cell::Cell;

use super::errors;
use crate::diagnostic::Diagnostic;
use crate::front::forth::decode::{Survey, Traits};
use crate::front::forth::dictionary::{Dictionary, Entry, Words};
use crate::front::forth::kernel::layout::ORIGIN;
use crate::front::forth::kernel::{Stop, code};
use crate::front::forth::machine::{Checkpoint, FUEL_PER_SOURCE_BYTE, Frontier, Machine, Texts};
use crate::front::forth::memory::Image;
use crate::front::forth::system::System;
use crate::source::Span;

/// The instructions that the build spends on one word that uses the compiler, and on all words.
/// Source files bring more. Whatever needs longer is left for the binary.
const FUEL_PER_WORD: i64 = 5_000_000;
const FUEL: i64 = 8_000_000;
const FUEL_PER_SKIPPED_BYTE: i64 = 100;

/// The same for words that the binary could run by itself. The build tries them only in case
/// their results shape later definitions.
const FUEL_PER_TRIAL: i64 = 200_000;
const TRIAL_FUEL: i64 = 2_000_000;

/// What each word still gets once that is spent, so that a constant or a field is always known.
const LEAST_TRIAL_FUEL: i64 = 500;

/// The most output that a binary carries as text.
pub const MAX_OUTPUT_BYTES: usize = 256 << 10;

pub struct Session<'a> {
    pub system: &'a System,
    pub machine: Machine<'a>,
    pub dictionary: Dictionary,
    survey: Survey,
    /// The words whose files are taken a token at a time too.
    includers: [i64; 4],
    /// Whether a mistake in the text was a control word without its partner.
    pub met_unmatched: Cell<bool>,
    /// The addresses of two variables of the system, of which `is_defining` needs either.
    states: [i64; 2],
    strings_top: i64,
    /// What is left of the two budgets.
    fuel: i64,
    trial_fuel: i64,
}

/// A token that the text interpreter is ready to perform.
#[derive(Clone, Copy)]
pub struct Token {
    pub xt: i64,
    pub span: Span,
    pub traits: Traits,
    /// Whether the binary could run it in the interpreter's place.
    pub can_wait: bool,
}

impl<'a> Session<'a> {
    pub fn new(system: &'a System, texts: Texts<'a>, modes: i64) -> Session<'a> {
        let machine = Machine::new(system, texts, modes);
        let source_bytes = machine.texts.total_bytes as i64;
        Session {
            system,
            machine,
            dictionary: Dictionary::starting_at(system.end),
            survey: Survey::default(),
            includers: ["include", "included", "require", "required"].map(|name| system.xt(name)),
            met_unmatched: Cell::new(false),
            states: ["state", "defining?"].map(|name| system.variable(name)),
            strings_top: system.variable("strings-top"),
            fuel: FUEL + source_bytes * FUEL_PER_SOURCE_BYTE,
            trial_fuel: TRIAL_FUEL + source_bytes,
        }
    }

    pub fn words(&self) -> Words<'_> {
        let Session { system, dictionary, machine, .. } = self;
        let late_constants = &machine.knowledge.late_constants;
        Words { system, dictionary, memory: &machine.memory, late_constants }
    }

    /// The token that the text interpreter is at.
    pub fn span(&self) -> Span {
        self.machine.texts.span(self.machine.location())
    }

    pub fn frontier(&self) -> Frontier {
        let areas = self.machine.knowledge.areas;
        let strings = self.machine.memory.peek(self.strings_top).clamp(areas.strings, areas.lines);
        Frontier { data: self.machine.here(), strings }
    }

    /// Whether a colon definition is being compiled, even if between brackets.
    pub fn is_defining(&self) -> bool {
        self.states.iter().any(|&state| self.machine.memory.peek(state) != 0)
    }

    /// The same, but not between brackets.
    pub fn is_compiling(&self) -> bool {
        self.machine.memory.peek(self.states[0]) != 0
    }

    /// Goes back to a checkpoint and its memory, but keeps the words from `boundary` on. They can no
    /// longer be found, and new ones follow them.
    pub fn restart(&mut self, checkpoint: &Checkpoint, image: &Image, boundary: i64) {
        let Frontier { data, strings } = self.frontier();
        let (memory, lines) = (&mut self.machine.memory, self.machine.knowledge.areas.lines);
        memory.reset(image, ORIGIN..boundary);
        memory.reset(image, lines..memory.end());
        memory.poke(self.system.here, data);
        memory.poke(self.strings_top, strings);
        self.machine.return_to(checkpoint);
        self.fuel = FUEL + self.machine.texts.total_bytes as i64 * FUEL_PER_SOURCE_BYTE;
    }

    /// The outermost definition that is being compiled.
    pub fn open_definition(&self) -> Option<&Entry> {
        let xt = self.machine.memory.peek(self.system.variable("outermost"));
        self.words().entry(xt).filter(|entry| entry.finished.is_none() && self.is_defining())
    }

    /// Reads on to the next token.
    pub fn advance(&mut self) -> Stop {
        // This may take as long as a line is.
        self.with_fuel(false, i64::MAX, Machine::run)
    }

    /// What the machine is ready to perform.
    pub fn token(&mut self) -> Token {
        let xt = self.machine.data.items().last().copied().unwrap_or(0);
        let traits = if self.is_defining() || self.words().in_compiler(xt) {
            Traits { uses_compiler: true, ..Traits::default() }
        } else {
            self.traits(xt)
        };
        Token { xt, span: self.span(), traits, can_wait: traits.stands_alone() }
    }

    pub fn traits(&mut self, xt: i64) -> Traits {
        let mut survey = std::mem::take(&mut self.survey);
        let traits = survey.token(self.words(), xt);
        self.survey = survey;
        traits
    }

    pub fn perform(&mut self, token: Token) -> Stop {
        let whole = !self.includers.contains(&token.xt);
        // A word that lays data is most likely building a table, which later words will follow.
        let is_own = token.xt >= self.system.end || token.traits.executes;
        let is_trial = token.can_wait && is_own && !token.traits.uses_here;
        // A comment, or text that `[if]` skips, may be as long as the file.
        let source_fuel = self.machine.texts.total_bytes as i64 * FUEL_PER_SKIPPED_BYTE;
        let most = if is_trial { FUEL_PER_TRIAL } else { FUEL_PER_WORD + source_fuel };
        match self.with_fuel(is_trial, most, |machine| machine.perform(whole)) {
            // An `include` stops at the first token of its file, and is done as far as it goes.
            Stop::Ready => Stop::Performed,
            stop => stop,
        }
    }

    /// Performs a token that has just been performed and rolled back, whatever fuel is left.
    pub fn perform_again(&mut self) {
        self.machine.fuel = i64::MAX;
        self.machine.perform(true);
    }

    fn with_fuel(
        &mut self,
        is_trial: bool,
        most: i64,
        run: impl FnOnce(&mut Machine<'a>) -> Stop,
    ) -> Stop {
        let budget = if is_trial { &mut self.trial_fuel } else { &mut self.fuel };
        let allowance = most.min(*budget).max(if is_trial { LEAST_TRIAL_FUEL } else { 0 });
        self.machine.fuel = allowance;
        let stop = run(&mut self.machine);
        // The machine may end with more than it was given, since a new file brings fuel.
        *budget += self.machine.fuel - allowance;
        if self.machine.output.len() > MAX_OUTPUT_BYTES { Stop::OutOfFuel } else { stop }
    }

    /// Keeps what the machine has done for the token at `span`.
    pub fn commit(&mut self, span: Span) {
        if self.machine.here() < self.dictionary.here {
            self.machine.knowledge.forget_headers_from(self.machine.here());
            // The addresses that it knows may now be given to other words.
            self.survey = Survey::default();
        }
        self.dictionary.record(&self.machine, span);
        self.machine.commit();
    }

    /// The mistake in the program's text that a stop shows, if it shows one.
    pub fn mistake(&self, stop: Stop) -> Option<Diagnostic> {
        let Stop::Thrown(code) = stop else { return None };
        let mistake = errors::of_code(self, code)?;
        self.met_unmatched.set(self.met_unmatched.get() || code == code::UNMATCHED);
        Some(mistake)
    }
}
