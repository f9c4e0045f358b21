//! Positions in the C: `AT(3, 7)` in the main file, and a macro of its own for each other file.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::c::{Declaration, Expression, Names};
use crate::source::{FileId, SourceMap, Span};

pub struct Positions<'a> {
    sources: &'a SourceMap,
    macros: RefCell<(BTreeMap<FileId, String>, Names)>,
}

impl<'a> Positions<'a> {
    pub fn new(sources: &'a SourceMap) -> Positions<'a> {
        Positions { sources, macros: RefCell::default() }
    }

    pub fn at(&self, span: Span) -> Expression {
        let file = self.sources.file(span.file);
        let (macros, names) = &mut *self.macros.borrow_mut();
        let name = macros.entry(span.file).or_insert_with(|| {
            let stem = file.path().file_stem().unwrap_or_default().to_string_lossy();
            if span.file == FileId::default() {
                "AT".to_owned()
            } else {
                names.fresh("IN", &stem.to_lowercase())
            }
        });
        Expression::call(
            name,
            <[usize; 2]>::from(file.line_column(span.start as usize)).map(Expression::count),
        )
    }

    /// The macros that have been used.
    pub fn declarations(&self) -> Vec<Declaration> {
        let define = |(&file, name): (&FileId, &String)| {
            Declaration::Position(name.clone(), self.sources.file(file).portable_name().into())
        };
        self.macros.borrow().0.iter().map(define).collect()
    }
}
