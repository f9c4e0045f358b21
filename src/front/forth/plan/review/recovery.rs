//! Goes on after a mistake in the text, and keeps quiet about those that follow from it.

use std::collections::HashSet;

use super::{text_of, words_after};
use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::{Stop, code};
use crate::front::forth::plan::errors;
use crate::front::forth::plan::rehearsal::Rehearsal;
use crate::front::forth::plan::session::{Session, Token};
use crate::limits::MAX_ERRORS;
use crate::source::Span;

const DEFINERS: [&str; 8] =
    ["variable", "2variable", "fvariable", "constant", "value", "create", "defer", "buffer:"];

#[derive(Default)]
pub struct Recovery {
    pub mistakes: Vec<Diagnostic>,
    pub broken: HashSet<i64>,
    /// The names, in lower case, that a mistake has probably kept from being defined.
    excused: HashSet<String>,
    /// Text that may have been meant for the body of a definition.
    astray: Span,
    /// The words that have opened the control structures that are open.
    openers: Vec<Span>,
    previous: Span,
    /// The definition that is being compiled, and its first word.
    open: Option<(i64, Span)>,
    /// The address of the system's count of those structures, and two of its tokens.
    control_depth: i64,
    undefined: i64,
    semicolon: i64,
}

impl Recovery {
    pub fn new(session: &Session) -> Recovery {
        let [undefined, semicolon] = ["undefined", ";"].map(|name| session.system.xt(name));
        Recovery {
            control_depth: session.system.variable("control-depth"),
            undefined,
            semicolon,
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
        if !self.is_in_broken() {
            self.note(rehearsal, rehearsal.session.mistake(stop));
        }
    }

    /// If a token has stopped at a mistake, notes that and gets the machine past it.
    pub fn has_mended(&mut self, rehearsal: &mut Rehearsal, token: Token, stop: Stop) -> bool {
        let session = &*rehearsal.session;
        let (open, is_in_broken) = (self.open, self.is_in_broken());
        if token.xt == self.semicolon && is_in_broken {
            return perform_instead(rehearsal, token, "end-broken");
        }
        if self.broken.contains(&token.xt) {
            self.excuse_follower(session, token.span, false);
        }
        let (Stop::Thrown(thrown), Some(mistake)) = (stop, self.mistake(session, stop)) else {
            return false;
        };
        let name = String::from_utf8_lossy(&session.machine.detail.1).into_owned();
        self.broken.extend(open.map(|(xt, _)| xt));
        if let Some((_, colon)) = open.filter(|(_, colon)| {
            token.xt == self.undefined
                && *colon != self.previous
                && self.follows_lone_colon(session)
        }) {
            let mistake =
                errors::unclosed_definition(colon).also(self.previous, "the next one starts here");
            self.note(rehearsal, Some(mistake).filter(|_| !is_in_broken));
            return perform_instead(rehearsal, token, "begin-after-broken");
        }
        let is_news = match thrown {
            code::UNDEFINED | code::NOT_A_VALUE => !self.excused.contains(&name.to_lowercase()),
            code::UNMATCHED => !is_in_broken,
            code::COMPILE_ONLY => {
                self.astray.to(token.span) != self.astray || self.astray.file != token.span.file
            }
            _ => true,
        };
        if open.is_none() {
            self.astray = possible_body(session, token.span);
            if token.xt == self.undefined {
                self.excuse_for_undefined(session, token.span, &name);
            }
        }
        let parses_name = token.xt != self.undefined
            && words_after(session, token.span).next().is_some_and(|next| next.0 == name);
        let is_plain = token.xt == self.undefined
            || !matches!(thrown, code::UNDEFINED | code::NOT_A_VALUE | code::UNCLOSED);
        self.note(rehearsal, Some(mistake).filter(|_| is_news));
        if token.xt == self.semicolon && open.is_some() {
            return perform_instead(rehearsal, token, "end-broken");
        }
        let is_mended = (parses_name || is_plain)
            && perform_instead(rehearsal, token, if parses_name { "parse-name" } else { "noop" });
        // What the word would have left on the stacks is not known.
        if is_mended {
            rehearsal.forget_stacks();
            rehearsal.session.commit(token.span);
        }
        is_mended
    }

    fn mistake(&self, session: &Session, stop: Stop) -> Option<Diagnostic> {
        let mistake = session.mistake(stop)?;
        Some(match self.openers.last().filter(|_| stop == Stop::Thrown(code::UNMATCHED)) {
            Some(&opener) => mistake.also(opener, "this is still open"),
            None => mistake,
        })
    }

    fn note(&mut self, rehearsal: &Rehearsal, mistake: Option<Diagnostic>) {
        self.mistakes
            .extend(mistake.filter(|_| !rehearsal.may_differ && self.mistakes.len() < MAX_ERRORS));
    }

    fn is_in_broken(&self) -> bool {
        self.open.is_some_and(|(xt, _)| self.broken.contains(&xt))
    }

    /// A word may compile a `:`, but hardly one that starts a line.
    fn follows_lone_colon(&self, session: &Session) -> bool {
        let file = session.machine.texts.sources.file(self.previous.file);
        text_of(session, self.previous) == ":"
            && file.line_column(self.previous.start as usize).1 == 1
    }

    /// An undefined word at the top level may have been meant to define one.
    fn excuse_for_undefined(&mut self, session: &Session, span: Span, name: &str) {
        let is_excused = self.excused.contains(&name.to_lowercase());
        self.excused.extend(name.strip_prefix(':').map(str::to_lowercase));
        if !is_excused {
            let is_slip = errors::nearest(session, name)
                .is_some_and(|(_, word)| DEFINERS.contains(&word.as_str()));
            self.excuse_follower(session, span, is_slip);
        }
    }

    fn excuse_follower(&mut self, session: &Session, span: Span, is_sure: bool) {
        let Some((name, place)) = words_after(session, span).next() else { return };
        let rest = session
            .machine
            .texts
            .sources
            .file(place.file)
            .text()
            .get(place.end as usize..)
            .unwrap_or_default();
        if is_sure || rest.split_whitespace().any(|word| word.eq_ignore_ascii_case(name)) {
            self.excused.insert(name.to_lowercase());
        }
    }
}

/// The text after a word up to a `;` that no `:` comes before, or else to the end of the line.
fn possible_body(session: &Session, word: Span) -> Span {
    let file = session.machine.texts.sources.file(word.file);
    let (mut end, rest) =
        (word.end as usize, file.text().get(word.end as usize..).unwrap_or_default());
    let closer = rest
        .split_inclusive(char::is_whitespace)
        .inspect(|piece| end += piece.len())
        .find(|piece| piece.starts_with(':') || piece.trim_end() == ";");
    let line_end = file.line_range(file.line(word.end as usize)).end;
    Span::new(
        word.file,
        word.start as usize..if closer.is_some_and(|closer| closer.starts_with(';')) {
            end
        } else {
            line_end
        },
    )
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
