//! What a check has found out about a program's text: its names, their uses and its stack effects.

use std::collections::{BTreeMap, HashMap};

use crate::source::Span;

#[derive(Default)]
pub struct Index {
    pub symbols: Vec<Symbol>,
    /// Each name in the text that stands for a symbol, but for the one that defines it.
    pub uses: Vec<(Span, SymbolId)>,
    /// The words and lambdas whose stack effect is known.
    pub effects: BTreeMap<Span, String>,
    /// The symbols of a language in which a name means one thing throughout the program.
    by_name: HashMap<String, SymbolId>,
}

pub type SymbolId = usize;

pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// Where its name is first given a meaning.
    pub origin: Span,
    /// Its whole definition.
    pub extent: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Variable,
    Constant,
    Local,
}

/// A read or a write of a variable, which needs no declaration.
pub struct Access {
    pub name: String,
    pub span: Span,
    pub is_store: bool,
    /// The lambda that is written just before it.
    pub after_lambda: Option<Span>,
}

impl Index {
    pub fn define(&mut self, name: &str, kind: SymbolKind, origin: Span, body: Span) -> SymbolId {
        self.symbols.push(Symbol { name: name.to_owned(), kind, origin, extent: origin.to(body) });
        self.by_name.insert(name.to_owned(), self.symbols.len() - 1);
        self.symbols.len() - 1
    }

    /// Notes a use of the latest symbol of that name, if there is one.
    pub fn mention(&mut self, name: &str, span: Span) {
        self.uses.extend(self.by_name.get(name).map(|&symbol| (span, symbol)));
    }

    /// A variable is defined by the first store to it in the text.
    pub fn add_variables(&mut self, accesses: Vec<Access>) {
        for Access { name, span, after_lambda, .. } in
            accesses.iter().filter(|access| access.is_store)
        {
            if !self.by_name.contains_key(name) {
                let kind = after_lambda.map_or(SymbolKind::Variable, |_| SymbolKind::Function);
                self.define(name, kind, *span, after_lambda.unwrap_or(*span));
            }
        }
        for Access { name, span, .. } in accesses {
            if self.by_name.get(&name).is_some_and(|&symbol| self.symbols[symbol].origin != span) {
                self.mention(&name, span);
            }
        }
    }

    /// Every name in the text that stands for a symbol.
    pub fn names(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        let origins = self.symbols.iter().enumerate().map(|(id, symbol)| (symbol.origin, id));
        origins.chain(self.uses.iter().copied())
    }

    /// The effect of the word or lambda that a symbol stands for.
    pub fn effect_of(&self, symbol: &Symbol) -> Option<&str> {
        self.effects.get(&self.body_of(symbol)?).map(String::as_str)
    }

    /// Lets each effect cover its symbol's name, which a word like Forth's `field:` comes before.
    pub fn stretch_effects(&mut self) {
        for symbol in &self.symbols {
            let effect = self.body_of(symbol).and_then(|body| self.effects.remove(&body));
            self.effects.extend(effect.map(|effect| (symbol.extent, effect)));
        }
    }

    fn body_of(&self, symbol: &Symbol) -> Option<Span> {
        let (&span, _) = self.effects.range(Span { end: 0, ..symbol.extent }..).next()?;
        Some(span).filter(|_| (span.file, span.start) == (symbol.extent.file, symbol.extent.start))
    }
}
