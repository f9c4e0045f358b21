//! Goes on after a mistake in the text, and keeps quiet about those that follow from it.

use std::collections::HashSet;

use super::slips::{self, LostText};
use super::{line_of, rest_of_line, text_of, words_after};
use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::{Stop, code};
use crate::front::forth::plan::errors;
use crate::front::forth::plan::rehearsal::Rehearsal;
use crate::front::forth::plan::session::{Session, Token};
use crate::limits::MAX_ERRORS;
use crate::source::Span;

#[derive(Default)]
pub struct Recovery {
    pub mistakes: Vec<Diagnostic>,
    pub broken: HashSet<i64>,
    /// The names, in lower case, that a mistake has probably kept from being defined.
    excused: HashSet<String>,
    /// Where the mistakes are. A loop over the text meets them again.
    met: HashSet<Span>,
    /// Text that may have been meant for the body of a definition.
    astray: Span,
    /// The words that have opened the control structures that are open.
    openers: Vec<Span>,
    previous: Span,
    /// The definition that is being compiled, and its first word.
    open: Option<(i64, Span)>,
    /// The address of the system's count of those structures, and three of its tokens.
    control_depth: i64,
    undefined: i64,
    semicolon: i64,
    alias: i64,
}

impl Recovery {
    pub fn new(session: &Session) -> Recovery {
        let [undefined, semicolon, alias] =
            ["undefined", ";", "alias"].map(|name| session.system.xt(name));
        Recovery {
            control_depth: session.system.variable("control-depth"),
            undefined,
            semicolon,
            alias,
            ..Recovery::default()
        }
    }

    /// Notes a token that is done with.
    pub fn follow(&mut self, session: &Session, token: Token) {
        let depth = session.machine.memory.peek(self.control_depth);
        self.openers.resize(depth.clamp(0, self.openers.len() as i64 + 8) as usize, token.span);
        self.previous = token.span;
        self.open = session.open_definition().map(|entry| (entry.xt, entry.span));
    }

    pub fn at_end(&mut self, rehearsal: &Rehearsal, stop: Stop) {
        let session = &*rehearsal.session;
        let Some(mistake) = session.mistake(stop).filter(|_| !self.is_in_broken()) else { return };
        let colon = self.open.map(|(_, colon)| colon).filter(|&colon| mistake.span == Some(colon));
        self.note(rehearsal, || {
            colon.map_or(mistake, |colon| slips::unclosed_definition(session, colon, u32::MAX))
        });
    }

    /// If a token has stopped at a mistake, notes that and gets the machine past it.
    pub fn has_mended(&mut self, rehearsal: &mut Rehearsal, token: Token, stop: Stop) -> bool {
        let session = &*rehearsal.session;
        if token.xt == self.semicolon && self.is_in_broken() {
            return perform_instead(rehearsal, token, "end-broken");
        }
        // Nothing is known of a guessed token, as nothing is of what a deferred word runs.
        if token.xt == self.alias && session.machine.has_guessed() {
            return perform_instead(rehearsal, token, "defer");
        }
        if self.broken.contains(&token.xt) {
            self.excuse_follower(session, token.span, false);
        }
        let Stop::Thrown(thrown) = stop else { return false };
        let name = String::from_utf8_lossy(&session.machine.detail.1).into_owned();
        if token.xt == self.undefined && thrown == code::UNDEFINED {
            self.mend_unknown(rehearsal, token, &name)
        } else {
            self.mend_failed(rehearsal, token, thrown, &name)
        }
    }

    /// The token is neither a word nor a number.
    fn mend_unknown(&mut self, rehearsal: &mut Rehearsal, token: Token, name: &str) -> bool {
        let session = &*rehearsal.session;
        let (previous, was_broken) = (self.previous, self.is_in_broken());
        self.broken.extend(self.open.map(|(xt, _)| xt));
        if let Some((_, colon)) = self.open.filter(|&(_, colon)| colon != previous)
            && slips::is_leading_colon(session, previous)
        {
            if !was_broken {
                self.note(rehearsal, || {
                    slips::unclosed_definition(session, colon, previous.start)
                        .also(previous, "the next one starts here")
                });
            }
            return perform_instead(rehearsal, token, "begin-after-broken");
        }
        let lost = slips::lost_text(session, token.span);
        let reader = lost.as_ref().map_or("noop", |lost| lost.reader);
        if self.met.insert(token.span) {
            self.note_unknown(rehearsal, token.span, name, lost);
        }
        go_past(rehearsal, token, reader)
    }

    fn note_unknown(
        &mut self,
        rehearsal: &Rehearsal,
        span: Span,
        name: &str,
        lost: Option<LostText>,
    ) {
        let session = &*rehearsal.session;
        let is_top_level = self.open.is_none() && lost.is_none();
        if is_top_level {
            self.astray = possible_body(session, span);
            self.excused.extend(name.strip_prefix(':').map(str::to_lowercase));
        }
        if self.excused.contains(&name.to_lowercase()) {
            return;
        }
        let definer = Some(text_of(session, self.previous)).filter(|word| {
            slips::is_definer(word) && self.open.is_some_and(|(_, colon)| colon != self.previous)
        });
        self.excused.extend(definer.map(|_| name.to_lowercase()));
        let hint = lost.map(|lost| lost.hint).or(definer.map(slips::misplaced_definer));
        self.note(rehearsal, || {
            let mistake = errors::undefined(session, name);
            Diagnostic { hints: hint.map_or(mistake.hints, |hint| vec![hint]), ..mistake }
        });
        // At the top level, it may have been meant to define a word.
        if is_top_level {
            let nearest = errors::nearest(session, name);
            let is_slip = nearest.is_some_and(|(_, word)| slips::is_definer(&word));
            self.excuse_follower(session, span, is_slip);
        }
    }

    /// The token is a word that has thrown, with `name` for the detail.
    fn mend_failed(
        &mut self,
        rehearsal: &mut Rehearsal,
        token: Token,
        thrown: i64,
        name: &str,
    ) -> bool {
        let session = &*rehearsal.session;
        let Some(mistake) = session.mistake(Stop::Thrown(thrown)) else { return false };
        let is_news = match thrown {
            code::UNDEFINED | code::NOT_A_VALUE => !self.excused.contains(&name.to_lowercase()),
            code::UNMATCHED => !self.is_in_broken(),
            code::COMPILE_ONLY => {
                self.astray.to(token.span) != self.astray || self.astray.file != token.span.file
            }
            _ => true,
        };
        if is_news && self.met.insert(token.span) {
            let opener = self.openers.last().copied().filter(|_| thrown == code::UNMATCHED);
            self.note(rehearsal, || {
                mistake.also(opener.unwrap_or(Span::NONE), "this is still open")
            });
        }
        match self.open {
            Some((xt, _)) => _ = self.broken.insert(xt),
            None => self.astray = possible_body(session, token.span),
        }
        let parses_name =
            rest_of_line(session, token.span).next().is_some_and(|next| next.0 == name);
        match thrown {
            _ if token.xt == self.semicolon && self.open.is_some() => {
                perform_instead(rehearsal, token, "end-broken")
            }
            _ if parses_name => go_past(rehearsal, token, "parse-name"),
            // The word has read an unknown amount of text.
            code::UNDEFINED | code::NOT_A_VALUE | code::UNCLOSED => false,
            _ => go_past(rehearsal, token, "noop"),
        }
    }

    /// The mistake is only put into words if it is kept, since finding a hint takes long.
    fn note(&mut self, rehearsal: &Rehearsal, mistake: impl FnOnce() -> Diagnostic) {
        if !rehearsal.may_differ && self.mistakes.len() < MAX_ERRORS {
            self.mistakes.push(mistake());
        }
    }

    fn is_in_broken(&self) -> bool {
        self.open.is_some_and(|(xt, _)| self.broken.contains(&xt))
    }

    fn excuse_follower(&mut self, session: &Session, span: Span, is_sure: bool) {
        let Some((name, place)) = rest_of_line(session, span).next() else { return };
        if is_sure || words_after(session, place).any(|(word, _)| word.eq_ignore_ascii_case(name)) {
            self.excused.insert(name.to_lowercase());
        }
    }
}

/// The text after a word up to a `;` that no `:` comes before, or else to the end of the line.
fn possible_body(session: &Session, word: Span) -> Span {
    let closer = words_after(session, word).find(|(next, _)| next.starts_with(':') || *next == ";");
    let last =
        closer.filter(|(next, _)| *next == ";").map_or(line_of(session, word), |(_, span)| span);
    Span { end: last.end, ..word }
}

/// Has `reader` take the text that a token should have. What that would have left on the stacks is
/// not known.
fn go_past(rehearsal: &mut Rehearsal, token: Token, reader: &str) -> bool {
    let is_done = perform_instead(rehearsal, token, reader);
    if is_done {
        rehearsal.forget_stacks();
        rehearsal.session.commit(token.span);
    }
    is_done
}

/// Undoes a token, and has a word of the system run in its place. Says whether that could be done.
fn perform_instead(rehearsal: &mut Rehearsal, token: Token, word: &str) -> bool {
    let session = &mut *rehearsal.session;
    session.machine.roll_back();
    let (xt, data) = (session.system.xt(word), &mut session.machine.data);
    let is_done = data.pop().and(data.push(xt)).is_ok()
        && session.perform(Token { xt, ..token }) == Stop::Performed;
    if is_done {
        session.commit(token.span);
    }
    is_done
}
