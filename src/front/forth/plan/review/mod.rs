//! Reads a whole program for a check: it guesses what only the run can tell, as a rehearsal does,
//! and goes on after each mistake.

mod names;
mod recovery;
mod slips;
mod top_level;

use std::collections::HashSet;
use std::ops::Range;

use super::binary::Step;
use super::errors;
use super::rehearsal::Rehearsal;
use super::session::Session;
use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::{Stop, code};
use crate::index::Index;
use crate::source::Span;
use names::Names;
use recovery::Recovery;
use top_level::TopLevel;

pub struct Review {
    pub mistakes: Vec<Diagnostic>,
    /// Whether every run gets as far as the first of them.
    pub is_certain: bool,
    /// Whether the program forgets words. The review keeps them, and so may miss a later mistake.
    pub has_kept_words: bool,
    pub missing_file: Option<Diagnostic>,
    pub index: Index,
    /// The definitions that have a mistake in them.
    pub broken: HashSet<i64>,
    /// The stretches of data space that were laid on the strength of a guess.
    pub guessed: Vec<Range<i64>>,
    /// The top level, from the first word that the review could not run.
    pub steps: Vec<Step>,
    /// The failure of that word, if every run has it.
    pub failure: Option<Diagnostic>,
}

pub fn review(session: &mut Session) -> Review {
    let (mut names, mut recovery, mut top_level) =
        (Names::new(session), Recovery::new(session), TopLevel::new(session));
    let mut rehearsal = Rehearsal::new(session, i64::MAX);
    let (mut span, mut is_certain, mut has_kept_words, mut missing_file) =
        (Span::default(), true, false, None);
    loop {
        if let Err(stop) = rehearsal.read_on(span) {
            recovery.at_end(&rehearsal, stop);
            break;
        }
        let Some(token) = rehearsal.token() else { break };
        span = token.span;
        names.before(rehearsal.session, token);
        top_level.before(rehearsal.session);
        let stop = rehearsal.perform(token);
        top_level.after(rehearsal.session, token, stop);
        if !recovery.has_mended(&mut rehearsal, token, stop) {
            names.after(rehearsal.session, token);
            is_certain &= !recovery.mistakes.is_empty()
                || stop == Stop::Performed && !rehearsal.session.machine.has_guessed();
            has_kept_words |= stop == Stop::Performed && rehearsal.forgets_words();
            if stop == Stop::Thrown(code::NO_SUCH_FILE) && !rehearsal.may_differ {
                missing_file = errors::missing_file(rehearsal.session);
            }
            // The text after a word that ends the program may be anything.
            rehearsal.may_differ |= matches!(stop, Stop::Exit(_));
            rehearsal.settle(token, stop);
        }
        names.note_definitions(rehearsal.session);
        recovery.follow(rehearsal.session, token);
        top_level.settle(rehearsal.session);
    }
    rehearsal.session.machine.roll_back();
    let (Recovery { mistakes, broken, .. }, TopLevel { steps, failure, .. }) =
        (recovery, top_level);
    Review {
        mistakes,
        is_certain,
        has_kept_words,
        missing_file,
        broken,
        steps,
        failure,
        index: names.finish(rehearsal.session),
        guessed: rehearsal.guessed,
    }
}

/// The words that follow a place in its file.
fn words_after<'s>(session: &'s Session, place: Span) -> impl Iterator<Item = (&'s str, Span)> {
    let rest = session.machine.texts.sources.text_after(place);
    let pieces =
        rest.split_inclusive(char::is_whitespace).scan(place.end as usize, |start, piece| {
            Some((std::mem::replace(start, *start + piece.len()), piece.trim_end()))
        });
    pieces
        .filter(|(_, word)| !word.is_empty())
        .map(move |(start, word)| (word, Span::new(place.file, start..start + word.len())))
}

fn rest_of_line<'s>(session: &'s Session, place: Span) -> impl Iterator<Item = (&'s str, Span)> {
    let end = line_of(session, place).end;
    words_after(session, place).take_while(move |(_, span)| span.start < end)
}

fn line_of(session: &Session, place: Span) -> Span {
    let file = session.machine.texts.sources.file(place.file);
    Span::new(place.file, file.line_range(file.line(place.end as usize)))
}

fn text_of<'s>(session: &'s Session, span: Span) -> &'s str {
    session.machine.texts.sources.text(span)
}
