//! Finds where each word and local is defined, and which one each name in the text stands for.

use std::collections::HashMap;

use super::{rest_of_line, text_of, words_after};
use crate::front::forth::kernel::{Event, Kind};
use crate::front::forth::plan::session::{Session, Token};
use crate::index::{Index, SymbolId, SymbolKind};
use crate::source::Span;

/// The words that parse the name of another.
const NAMERS: &str = "' ['] postpone [compile] to +to is [is] action-of defers addr see [defined] [undefined] [ifdef] [ifundef]";

/// How many words past the defining one a name is sought.
const MAX_DISTANCE: usize = 64;

pub struct Names {
    index: Index,
    words: HashMap<i64, SymbolId>,
    /// By their names in lower case: the newest words, and the locals of the open definition.
    newest: HashMap<String, SymbolId>,
    locals: HashMap<String, SymbolId>,
    /// How many entries of the dictionary have been seen.
    entries: usize,
    compile: i64,
    fetch_local: i64,
}

impl Names {
    pub fn new(session: &Session) -> Names {
        let [compile, fetch_local] =
            ["compile,", "fetch-local,"].map(|name| session.system.xt(name));
        let (index, words, newest, locals, entries) = Default::default();
        Names { index, words, newest, locals, entries, compile, fetch_local }
    }

    /// The machine is ready to perform the token.
    pub fn before(&mut self, session: &Session, token: Token) {
        let name = text_of(session, token.span);
        let by_name = |name: &str| {
            self.locals.get(&name.to_lowercase()).or(self.newest.get(&name.to_lowercase()))
        };
        let found = match *session.machine.data.items() {
            [.., word, _] if token.xt == self.compile && session.is_compiling() => {
                self.words.get(&word)
            }
            _ if token.xt == self.fetch_local => by_name(name),
            _ => self.words.get(&token.xt),
        };
        let next = rest_of_line(session, token.span).next().filter(|_| {
            found.is_none() && NAMERS.split(' ').any(|namer| namer.eq_ignore_ascii_case(name))
        });
        let parsed = next.and_then(|(name, span)| Some((span, *by_name(name)?)));
        self.index.uses.extend(found.map(|&symbol| (token.span, symbol)).or(parsed));
    }

    /// The machine has performed the token, and not yet kept what it has done.
    pub fn after(&mut self, session: &Session, token: Token) {
        for event in &session.machine.events {
            if let Event::Local(_, name) = event
                && let Some(origin) = place_of(name, words_after(session, token.span))
            {
                self.locals.insert(
                    name.to_lowercase(),
                    self.index.define(name, SymbolKind::Local, origin, origin),
                );
            }
        }
    }

    pub fn note_definitions(&mut self, session: &Session) {
        let (words, entries) = (session.words(), &session.dictionary.entries);
        for entry in entries.get(self.entries..).unwrap_or_default() {
            let Some(name) = words.name(entry.xt) else { continue };
            let kind = match words.kind(entry.xt) {
                Some(Kind::Constant) => SymbolKind::Constant,
                Some(Kind::Create | Kind::Value) => SymbolKind::Variable,
                _ => SymbolKind::Function,
            };
            let origin = place_of(&name, rest_of_line(session, entry.span)).unwrap_or(entry.span);
            let symbol = self.index.define(&name, kind, origin, entry.span);
            self.words.insert(entry.xt, symbol);
            self.newest.insert(name.to_lowercase(), symbol);
        }
        self.entries = entries.len();
        if !session.is_defining() {
            self.locals.clear();
        }
    }

    pub fn finish(mut self, session: &Session) -> Index {
        for entry in &session.dictionary.entries {
            if let Some(&symbol) = self.words.get(&entry.xt) {
                let extent = &mut self.index.symbols[symbol].extent;
                *extent = extent.to(entry.span);
            }
        }
        self.index
    }
}

/// Where a name is written, among the words after the one that has parsed it.
fn place_of<'s>(name: &str, words: impl Iterator<Item = (&'s str, Span)>) -> Option<Span> {
    words.take(MAX_DISTANCE).find(|(word, _)| word.eq_ignore_ascii_case(name)).map(|(_, span)| span)
}
