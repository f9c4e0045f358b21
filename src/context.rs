//! What every stage of one translation shares.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::language::Language;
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
    /// Warnings and notes, always shown.
    pub warnings: Vec<Diagnostic>,
    /// Notes on what could not be optimised, shown by `-v`.
    pub remarks: Vec<Diagnostic>,
}

impl Context<'_> {
    pub fn main_file(&self) -> Arc<SourceFile> {
        self.sources.file(self.file).clone()
    }

    pub fn optimising(&self) -> bool {
        self.options.optimisation > Optimisation::None
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.messages.warnings.push(warning);
    }

    pub fn remark(&mut self, remark: Diagnostic) {
        self.messages.remarks.push(remark);
    }
}
