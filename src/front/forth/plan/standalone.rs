//! Plans a binary that has no text interpreter.
//!
//! The build does all the compiling. Each word that the top level runs becomes a step of the
//! binary. The build runs it too where it can, so as to know its results. Where it cannot, it goes
//! on without knowing the stack or the data, and gives up only if compiling comes to need them.

use super::binary::{Action, Binary, Step};
use super::exports;
use super::reach::Reach;
use super::session::{Session, Token};
use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::layout::CELL;
use crate::front::forth::kernel::{Kind, Stop};
use crate::front::forth::machine::Floor;
use crate::front::forth::memory::Image;
use crate::source::Span;

/// A word of the system that changes up to this many bytes is replaced by the stores it makes.
const MAX_FOLDED_BYTES: i64 = 2 * CELL;

/// How far past `here` an address counts as pointing into free data space.
const SCRATCH_BYTES: i64 = 1 << 20;

pub enum Failure {
    Error(Diagnostic),
    /// A note whose message completes "since …".
    NeedsInterpreter(Diagnostic),
}

struct Planner<'s, 'a> {
    session: &'s mut Session<'a>,
    binary: Binary,
    /// Whether the build has run every step so far, so that any run gets as far as it has.
    is_certain: bool,
    /// Whether a step that the build did not run may have executed tokens.
    executed_unseen: bool,
}

pub fn plan(
    session: &mut Session,
    exports: &[String],
) -> Result<(Image, Vec<Step>, Reach), Failure> {
    let mut planner =
        Planner { session, binary: Binary::default(), is_certain: true, executed_unseen: false };
    while planner.take_token()? {}
    let exports = planner.serve(exports)?;
    let Planner { session, binary: Binary { mut image, steps, .. }, executed_unseen, .. } = planner;
    let knowledge = &session.machine.knowledge;
    let reach = Reach::of(session.words(), knowledge, &steps, &exports, &image)
        .map_err(Failure::NeedsInterpreter)?;
    // The build has relied on `base` and `here` after steps that it did not run. Only now is it
    // known which tokens those can execute.
    let tokens = if executed_unseen { reach.token_traits } else { Default::default() };
    if knowledge.base.is_trusted && (tokens.sets_base || reach.base_is_data)
        || knowledge.here.is_trusted && tokens.uses_here
    {
        let reason =
            "a word that is reached through a token or an address may change `base` or `here`";
        return Err(Failure::NeedsInterpreter(Diagnostic::note(reason)));
    }
    reach.trim(session.words(), &mut image);
    Ok((image, steps, reach))
}

fn needs_interpreter(reason: &str, span: Span) -> Failure {
    Failure::NeedsInterpreter(Diagnostic::note(reason).at(span))
}

impl Planner<'_, '_> {
    /// Says whether the program goes on.
    fn take_token(&mut self) -> Result<bool, Failure> {
        let stop = self.session.advance();
        let span = self.session.span();
        match stop {
            Stop::Ready => self.fold(span)?,
            Stop::Performed => return self.fold(span).and(Ok(true)),
            Stop::Exit(status) => return self.end(status, span),
            _ => {
                self.check(stop)?;
                return Err(needs_interpreter("how this is read depends on the run", span));
            }
        }
        let token = self.session.token();
        match self.session.perform(token) {
            stop @ (Stop::Performed | Stop::Exit(_)) if self.belongs_in_binary(token) => {
                self.run_in_both(token);
                Ok(stop == Stop::Performed)
            }
            Stop::Performed => self.fold(span).and(Ok(true)),
            Stop::Exit(status) => self.end(status, span),
            stop => {
                self.check(stop)?;
                self.session.machine.roll_back();
                self.leave_to_binary(token, stop).and(Ok(true))
            }
        }
    }

    /// Makes memory ready for the exported words, which run after all steps. Gives their tokens.
    fn serve(&mut self, names: &[String]) -> Result<Vec<i64>, Failure> {
        let found = names.iter().filter_map(|name| exports::find(self.session.words(), name).ok());
        let exports = Vec::from_iter(found);
        for export in &exports {
            let traits = self.session.traits(export.xt);
            if !traits.stands_alone() {
                let reason = format!("`{}`, which needs it, is exported", export.name);
                return Err(Failure::NeedsInterpreter(Diagnostic::note(reason)));
            }
            let needs_here = traits.uses_here || traits.executes;
            self.binary.catch_up_memory(self.session, Span::NONE, 0, needs_here);
            self.session.machine.knowledge.unknown = self.binary.exposed;
        }
        Ok(exports.iter().map(|export| export.xt).collect())
    }

    fn check(&self, stop: Stop) -> Result<(), Failure> {
        // An earlier step might end the program first. The second plan makes a warning of it.
        let mistake = self.session.mistake(stop).filter(|_| self.is_certain);
        mistake.map_or(Ok(()), |error| Err(Failure::Error(error)))
    }

    fn fold(&mut self, span: Span) -> Result<(), Failure> {
        self.binary.absorb(self.session, span).map_err(|reason| needs_interpreter(reason, span))?;
        let machine = &mut self.session.machine;
        let base = &mut machine.knowledge.base;
        // `decimal` and `hex` make it known again.
        base.is_known = base.is_known
            || machine.memory.changes().any(|range| range == (base.address..base.address + CELL));
        self.session.commit(span);
        Ok(())
    }

    fn end(&mut self, status: i64, span: Span) -> Result<bool, Failure> {
        self.fold(span)?;
        if status != 0 {
            self.binary.add(Action::Exit(status), span);
        }
        Ok(false)
    }

    /// Whether the word that the machine has just run is the program's own work, not compiling.
    fn belongs_in_binary(&self, token: Token) -> bool {
        let (session, machine) = (&*self.session, &self.session.machine);
        let is_own = token.xt >= session.system.end
            && matches!(
                session.words().kind(token.xt),
                Some(Kind::Colon | Kind::Does | Kind::Defer)
            );
        token.can_wait
            && !machine.knowledge.seen.compiler
            && machine.here() == session.dictionary.here
            && (is_own
                || token.traits.executes
                || !machine.output.is_empty() && !self.binary.prints_only_literals(session)
                || self.binary.exposed_changes(session) > MAX_FOLDED_BYTES)
    }

    fn add_run(&mut self, token: Token, data_end: i64) {
        let needs_here = token.traits.uses_here || token.traits.executes;
        self.binary.catch_up(self.session, token.span, data_end, needs_here);
        self.binary.add(Action::Run(token.xt), token.span);
    }

    fn run_in_both(&mut self, token: Token) {
        let data_end = self.session.machine.knowledge.seen.data_end;
        // The binary must catch up with the state before the word, so the word is undone and
        // redone.
        self.session.machine.roll_back();
        self.add_run(token, data_end);
        self.session.perform_again();
        self.session.commit(token.span);
        self.binary.settle(&self.session.machine.data, &self.session.machine.floats);
    }

    fn leave_to_binary(&mut self, token: Token, stop: Stop) -> Result<(), Failure> {
        if self.lay_unknown_cell(token)? {
            return Ok(());
        }
        if !token.can_wait {
            let reason = match stop {
                Stop::OutOfFuel => "this word takes too long to run at build time, and needs it",
                _ if token.traits.obstacle.is_some() => "this word needs the threaded engine",
                _ => "what this word compiles or interprets depends on the run",
            };
            return Err(needs_interpreter(reason, token.span));
        }
        self.add_run(token, 0);

        let machine = &mut self.session.machine;
        let free_space = machine.here()..machine.here() + SCRATCH_BYTES;
        // A word that is given such an address fills a buffer there, where later definitions would
        // go.
        let is_given_free_space = machine.data.items().iter().any(|item| free_space.contains(item));
        machine.skip();
        machine.data.forget(Floor::Unknown);
        machine.floats.forget(Floor::Unknown);
        self.binary.settle(&machine.data, &machine.floats);
        machine.knowledge.unknown = self.binary.exposed;
        machine.knowledge.base.is_known &= !token.traits.sets_base;
        machine.knowledge.here.is_known &= !(token.traits.uses_here || is_given_free_space);
        machine.knowledge.files_may_differ |= token.traits.changes_files || token.traits.executes;
        self.executed_unseen |= token.traits.executes;
        self.is_certain = false;
        self.session.commit(token.span);
        Ok(())
    }

    /// Handles `constant`, `value` and `,` on an unknown item: the binary stores it in their cell.
    fn lay_unknown_cell(&mut self, token: Token) -> Result<bool, Failure> {
        let session = &mut *self.session;
        let [constant, value, comma] =
            ["constant", "value", ","].map(|name| session.system.xt(name));
        // The one known item is the token itself.
        let is_unknown =
            session.machine.data.len() == 1 && session.machine.data.floor == Floor::Unknown;
        if !is_unknown || session.is_defining() || ![constant, value, comma].contains(&token.xt) {
            return Ok(false);
        }
        // Any value serves to lay the cell, since the step below overwrites it.
        session.machine.data.floor = Floor::Guessed(0);
        let stop = session.perform(token);
        session.machine.data.floor = Floor::Unknown;
        if stop != Stop::Performed {
            session.machine.roll_back();
            return Ok(false);
        }
        self.fold(token.span)?;
        let session = &mut *self.session;
        if let Some(entry) = session.dictionary.entries.last().filter(|_| token.xt == constant) {
            session.machine.knowledge.late_constants.insert(entry.xt);
        }
        self.binary.catch_up(session, token.span, 0, false);
        self.binary.settle(&session.machine.data, &session.machine.floats);
        self.binary.add(Action::StoreCell(session.machine.here() - CELL), token.span);
        session.machine.knowledge.unknown = self.binary.exposed;
        Ok(true)
    }
}
