//! Plans a binary that goes on interpreting where the build has to stop.
//!
//! The build runs the program exactly up to that word, and the binary starts from a copy of its
//! memory. The build then rehearses the rest, guessing whatever it lacks, only to see which
//! definitions there will probably be. A wrong guess costs speed, never correctness: the binary
//! uses a definition's C only if it has compiled the same cells itself.

use std::ops::Range;

use super::binary::{Action, Step};
use super::session::{MAX_OUTPUT_BYTES, Session, Token};
use super::{Reach, Rest, errors};
use crate::diagnostic::{Diagnostic, Result, Severity};
use crate::front::forth::kernel::layout::{BODY, DICTIONARY, S0, SOURCE_RECORD};
use crate::front::forth::kernel::{Kind, Place, Stop, code};
use crate::front::forth::machine::{Floor, Text, VIEWS};
use crate::front::forth::memory::Image;

/// What a rehearsal takes for an item that it does not know: small, even and not zero.
const GUESSED_ITEM: i64 = 8;

pub struct Resumption {
    pub ip: i64,
    pub place: Place,
    /// Those of the data, float and return stacks, whose items are in the image.
    pub depths: [usize; 3],
    /// The words from here on are the rehearsal's, and may lie elsewhere in the binary.
    pub boundary: i64,
    /// The addresses that the rehearsal has given out.
    pub late_addresses: [Range<i64>; 3],
    /// The stretches of data space that it has laid on the strength of a guess, in order.
    pub guessed: Vec<Range<i64>>,
    pub texts: Vec<Text>,
}

pub fn plan(
    session: &mut Session,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Image, Vec<Step>, Rest)> {
    let mut output = Vec::new();
    let (stop, is_ready) = run_exactly(session, &mut output);
    let span = session.span();
    let mut steps = vec![Step { action: Action::Print(output), span }];
    // The program needed nothing from outside, so its output is all that is left of it.
    if let Stop::Exit(status) = stop {
        steps.push(Step { action: Action::Exit(status), span });
        return Ok((Image::default(), steps, Rest::Nothing(Reach::default())));
    }
    if let Some(error) = session.mistake(stop) {
        return Err(error);
    }
    session.machine.roll_back();
    let (image, mut resumption) = snapshot(session);
    if is_ready {
        let mut rehearsal = Rehearsal::new(session);
        rehearsal.run();
        resumption.guessed = rehearsal.guessed;
        warnings.extend(rehearsal.warning);
    }
    let ends = given_out(session);
    resumption.late_addresses.iter_mut().zip(ends).for_each(|(range, end)| range.end = end + 1);
    resumption.texts = std::mem::take(&mut session.machine.texts.all);
    // A guess may have led the rehearsal to overwrite anything.
    session.machine.memory.restore(&image, resumption.boundary);
    session.machine.knowledge.late_constants.clear();
    Ok((image, steps, Rest::Interpret(resumption)))
}

/// Runs until the build cannot go on. Says why, and whether that was in performing a token.
fn run_exactly(session: &mut Session, output: &mut Vec<u8>) -> (Stop, bool) {
    let mut is_ready = false;
    loop {
        let token = is_ready.then(|| session.token());
        let stop = match token {
            Some(token) => session.perform(token),
            None => session.advance(),
        };
        if output.len() + session.machine.output.len() > MAX_OUTPUT_BYTES {
            return (Stop::OutOfFuel, is_ready);
        }
        // The binary does a word that stopped halfway again, output and all.
        if let Stop::Ready | Stop::Performed | Stop::Exit(_) = stop {
            output.append(&mut session.machine.output);
        }
        if !matches!(stop, Stop::Ready | Stop::Performed) {
            return (stop, is_ready);
        }
        session.commit(token.map_or_else(|| session.span(), |token| token.span));
        is_ready = stop == Stop::Ready;
    }
}

/// How far data space, the strings and the heap are in use.
fn given_out(session: &Session) -> [i64; 3] {
    let (frontier, memory) = (session.frontier(), &session.machine.memory);
    let heap_top = memory.peek(session.system.variable("heap-top"));
    [frontier.data, frontier.strings, heap_top.min(memory.end())]
}

fn snapshot(session: &Session) -> (Image, Resumption) {
    let machine = &session.machine;
    let mut image = machine.memory.image();
    // Old frames and copies of the stacks would only fill the binary.
    image.erase(S0..DICTIONARY);
    let stacks = [&machine.data, &machine.floats, &machine.returns];
    for (stack, (_, base, step)) in stacks.iter().zip(VIEWS) {
        let items = stack.items().iter().zip(1..);
        items.for_each(|(item, number)| image.write(base + step * number, &item.to_le_bytes()));
    }
    // The newest word may yet be finished, or be changed by `does>`.
    let is_open = |xt, is_finished: bool| match session.words().kind(xt) {
        Some(Kind::Colon) => !is_finished,
        kind => matches!(kind, Some(Kind::Create | Kind::Does)),
    };
    let open =
        session.dictionary.entries.last().filter(|last| is_open(last.xt, last.finished.is_some()));
    let open = session.open_definition().or(open);
    let boundary = open.map_or(machine.here(), |entry| entry.start);
    let [_, strings, heap] = given_out(session);
    let resumption = Resumption {
        ip: machine.ip(),
        place: machine.location(),
        depths: stacks.map(|stack| stack.len()),
        boundary,
        late_addresses: [boundary..boundary, strings..strings, heap..heap],
        guessed: Vec::new(),
        texts: Vec::new(),
    };
    (image, resumption)
}

struct Rehearsal<'s, 'a> {
    session: &'s mut Session<'a>,
    /// How many bottom items of the data and float stacks may rest on a guess.
    doubtful_items: [usize; 2],
    guessed: Vec<Range<i64>>,
    /// Whether the run may define words that the rehearsal does not, or skip text that it reads.
    may_differ: bool,
    /// The first mistake, if the binary will probably meet it too.
    warning: Option<Diagnostic>,
}

impl<'s, 'a> Rehearsal<'s, 'a> {
    fn new(session: &'s mut Session<'a>) -> Rehearsal<'s, 'a> {
        session.machine.knowledge.rehearsing = true;
        Rehearsal {
            session,
            doubtful_items: [0; 2],
            guessed: Vec::new(),
            may_differ: false,
            warning: None,
        }
    }

    fn run(&mut self) {
        let final_words = ["bye", "quit"].map(|name| self.session.system.xt(name));
        loop {
            let token = self.session.token();
            // The text after these is never read.
            if final_words.contains(&token.xt) {
                return;
            }
            match self.session.perform(token) {
                Stop::Performed if !self.forgets_words() => self.keep(token),
                stop => self.skip(token, stop),
            }
            loop {
                let stop = self.session.advance();
                if !matches!(stop, Stop::Ready | Stop::Performed) {
                    self.warn(stop);
                    return self.session.machine.roll_back();
                }
                self.session.commit(token.span);
                if stop == Stop::Ready {
                    break;
                }
            }
        }
    }

    /// The rehearsal keeps all words, since it is they that become C.
    fn forgets_words(&self) -> bool {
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
        let data_space = machine.knowledge.data_start..=machine.here();
        let gave_address = !session.is_defining()
            && machine.data.items().last().is_some_and(|item| data_space.contains(item));
        if is_guess || gave_address {
            self.doubtful_items = stacks.map(|stack| stack.len());
        }
        if is_guess {
            let changed_source = machine.memory.changes().any(|range| range.start == SOURCE_RECORD);
            // A guess has chosen which text comes next.
            self.may_differ |= changed_source || token.xt == session.system.xt("[if]");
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
        let machine = &mut self.session.machine;
        machine.roll_back();
        machine.skip();
        machine.data.forget(Floor::Guessed(GUESSED_ITEM));
        machine.floats.forget(Floor::Guessed((GUESSED_ITEM as f64).to_bits() as i64));
        self.doubtful_items = [0; 2];
        self.forget_data();
        self.session.commit(token.span);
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
        self.warning = self.session.mistake(stop).map(|error| {
            let warning = Diagnostic { severity: Severity::Warning, ..error };
            warning.hint("the binary will fail here, unless it stops earlier")
        });
        if stop == Stop::Thrown(code::NO_SUCH_FILE) {
            self.warning = errors::missing_file(self.session);
        }
    }
}
