//! What every stage of one translation shares.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Result};
use crate::index::Index;
use crate::language::Language;
use crate::limits::MAX_ERRORS;
use crate::options::{Optimisation, Options};
use crate::source::{FileId, SourceFile, SourceMap};

pub struct Context<'a> {
    pub sources: &'a mut SourceMap,
    /// The program's main file.
    pub file: FileId,
    pub language: Language,
    pub options: &'a Options,
    pub messages: &'a mut Messages,
}

/// What a translation has to say beside its result.
#[derive(Default)]
pub struct Messages {
    /// The errors that the translation went on after. Its result is one more.
    pub errors: Vec<Diagnostic>,
    /// Warnings and notes, always shown.
    pub warnings: Vec<Diagnostic>,
    /// Notes on what could not be optimised, shown by `-v`.
    pub remarks: Vec<Diagnostic>,
    /// What a check has found out about the text. A translation that is no check has none.
    pub index: Option<Index>,
}

impl Context<'_> {
    pub fn main_file(&self) -> Arc<SourceFile> {
        self.sources.file(self.file).clone()
    }

    pub fn optimising(&self) -> bool {
        self.options.optimisation > Optimisation::None || self.messages.index.is_some()
    }

    /// Notes an error that the translation can go on after, unless there have been too many.
    pub fn report(&mut self, error: Diagnostic) -> Result<()> {
        if self.messages.errors.last().is_some_and(|last| self.is_one_word(last, &error)) {
            return Ok(());
        }
        if self.messages.errors.len() + 1 == MAX_ERRORS {
            return Err(error.hint(format!("only the first {MAX_ERRORS} errors are reported")));
        }
        self.messages.errors.push(error);
        Ok(())
    }

    /// Whether two errors are the same fault in the letters of one word, as prose would give.
    fn is_one_word(&self, first: &Diagnostic, second: &Diagnostic) -> bool {
        let Some((start, end)) =
            first.span.zip(second.span).filter(|(start, end)| start.file == end.file)
        else {
            return false;
        };
        first.label == second.label
            && self.sources.text(start.to(end)).chars().all(char::is_alphabetic)
    }

    /// Fails if there has been an error.
    pub fn verdict(&mut self) -> Result<()> {
        self.messages.errors.sort_by_key(|error| error.span);
        self.messages.errors.pop().map_or(Ok(()), Err)
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.messages.warnings.push(warning);
    }

    pub fn remark(&mut self, remark: Diagnostic) {
        self.messages.remarks.push(remark);
    }
}
