//! Plans a binary that goes on interpreting where the build has to stop.
//!
//! The build runs the program exactly up to that word, and the binary starts from a copy of its
//! memory. The build then rehearses the rest. A wrong guess costs speed, never correctness: the
//! binary uses a definition's C only if it has compiled the same cells itself.

use std::ops::Range;

use super::binary::{Action, Step};
use super::rehearsal::Rehearsal;
use super::session::{MAX_OUTPUT_BYTES, Session};
use super::{Reach, Rest};
use crate::diagnostic::{Diagnostic, Result};
use crate::front::forth::kernel::layout::{BODY, DICTIONARY, ORIGIN, S0};
use crate::front::forth::kernel::{Kind, Place, Stop};
use crate::front::forth::machine::{Text, VIEWS};
use crate::front::forth::memory::Image;

/// How often the text is rehearsed for the sake of its `[if]`s, and up to how many words in all.
const MAX_REHEARSALS: usize = 12;
const MAX_REHEARSED_WORDS: usize = 2000;

pub struct Resumption {
    pub ip: i64,
    pub place: Place,
    /// Those of the data, float and return stacks, whose items are in the image.
    pub depths: [usize; 3],
    /// The words from here on are the rehearsal's, and may lie elsewhere in the binary.
    pub boundary: i64,
    /// Where the image holds the code of finished definitions.
    pub code: Vec<Range<i64>>,
    /// The addresses that the rehearsal has given out.
    pub late_addresses: [Range<i64>; 3],
    /// The stretches of data space that it has laid on the strength of a guess, in order.
    pub guessed: Vec<Range<i64>>,
    /// Where the words of each rehearsal but the first start.
    pub restarts: Vec<i64>,
    pub texts: Vec<Text>,
}

pub fn plan(
    session: &mut Session,
    is_library: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Image, Vec<Step>, Rest)> {
    let mut output = Vec::new();
    let (stop, is_ready) = run_exactly(session, &mut output);
    let span = session.span();
    // The program needed nothing from outside, so its output is all that is left of it.
    if let (Stop::Exit(status), false) = (stop, is_library) {
        output.append(&mut session.machine.output);
        let steps =
            [Action::Print(output), Action::Exit(status)].map(|action| Step { action, span });
        return Ok((Image::default(), steps.into(), Rest::Nothing(Reach::default())));
    }
    let steps = vec![Step { action: Action::Print(output), span }];
    if let Some(error) = session.mistake(stop) {
        return Err(error);
    }
    session.machine.roll_back();
    let (image, mut resumption) = snapshot(session);
    if is_ready {
        warnings.extend(rehearse(session, &image, &mut resumption));
    }
    resumption.texts = std::mem::take(&mut session.machine.texts.all);
    // A guess may have led the rehearsal to overwrite anything.
    session.machine.memory.reset(&image, ORIGIN..resumption.boundary);
    session.machine.knowledge.late_constants.clear();
    Ok((image, steps, Rest::Interpret(resumption)))
}

/// Gives the first mistake that the binary will probably meet.
fn rehearse(session: &mut Session, image: &Image, found: &mut Resumption) -> Option<Diagnostic> {
    let (start, old_words) = (session.machine.checkpoint(), session.dictionary.entries.len());
    // An open definition cannot go on at another address.
    let may_repeat = !session.is_defining();
    let mut rehearsal = Rehearsal::new(session, found.boundary);
    rehearsal.run();
    loop {
        let ranges = found.late_addresses.iter_mut().zip(given_out(rehearsal.session));
        ranges.for_each(|(range, end)| range.end = range.end.max(end + 1));
        let has_room = found.restarts.len() + 1 < MAX_REHEARSALS
            && rehearsal.session.dictionary.entries.len() - old_words < MAX_REHEARSED_WORDS;
        if !(may_repeat && has_room && rehearsal.has_missed_an_arm()) {
            found.guessed = rehearsal.guessed;
            return rehearsal.warning;
        }
        found.restarts.push(rehearsal.session.machine.here());
        rehearsal.session.restart(&start, image, found.boundary);
        rehearsal.repeat();
    }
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
        if !matches!(stop, Stop::Ready | Stop::Performed) {
            return (stop, is_ready);
        }
        output.append(&mut session.machine.output);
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
    let entries = session.dictionary.entries.iter();
    let finished = entries.filter_map(|entry| Some(entry.xt + BODY..entry.finished?.1));
    let resumption = Resumption {
        code: std::iter::once(DICTIONARY..session.system.end).chain(finished).collect(),
        ip: machine.ip(),
        place: machine.location(),
        depths: stacks.map(|stack| stack.len()),
        boundary,
        late_addresses: [boundary..boundary, strings..strings, heap..heap],
        guessed: Vec::new(),
        restarts: Vec::new(),
        texts: Vec::new(),
    };
    (image, resumption)
}
