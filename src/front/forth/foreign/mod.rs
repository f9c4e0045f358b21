//! A program's interface to C, as its declarations give it: lines of C, words, and libraries.

mod signature;

use std::collections::{HashMap, HashSet};

pub use signature::{Item, Parameter, Signature, Type};

use super::kernel::foreign::{Declaration, Form, Subject};
use crate::c::{self, Names};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, Span, narrow_text};

/// Each callback is a C function.
const MAX_CALLBACKS: i64 = 4096;

#[derive(Clone, Default)]
pub struct Foreign {
    pub libraries: Vec<Library>,
    /// By their keys.
    pub words: HashMap<i64, Word>,
    pub linkage: c::Dependencies,
    pub mistakes: Vec<Diagnostic>,
    seen: HashSet<(Declaration, Span)>,
    names: Names,
    room: i64,
}

/// One `c-library`, or what is declared between two.
#[derive(Clone, Default)]
pub struct Library {
    pub name: String,
    pub lines: Vec<(String, Span)>,
    /// The keys of its words.
    pub words: Vec<i64>,
}

#[derive(Clone)]
pub struct Word {
    /// That of the C function which does its work.
    pub name: String,
    pub signature: Signature,
    pub span: Span,
    /// How many callbacks it can make.
    pub room: usize,
}

impl Foreign {
    /// Takes in what one token has declared. A text that is read again declares nothing new.
    pub fn add(&mut self, mut declarations: Vec<(Declaration, Span)>, sources: &SourceMap) {
        declarations.retain(|one| !self.seen.contains(one));
        for (declaration, span) in &declarations {
            if let Err(mistake) = self.add_one(declaration, *span, sources) {
                self.mistakes.push(mistake);
            }
        }
        self.seen.extend(declarations);
    }

    fn add_one(
        &mut self,
        &Declaration { subject, ref text, number }: &Declaration,
        span: Span,
        sources: &SourceMap,
    ) -> Result<(), Diagnostic> {
        let text = narrow_text(text).0.into_owned();
        let whole = sources.with_following(span, text.trim());
        let list = match subject {
            Subject::Lib => &mut self.linkage.libraries,
            Subject::LibPath => &mut self.linkage.library_folders,
            Subject::IncDir => &mut self.linkage.header_folders,
            Subject::Library => {
                self.libraries.push(Library { name: text, ..Library::default() });
                return Ok(());
            }
            Subject::Line => {
                self.library().lines.push((text, whole));
                return Ok(());
            }
            Subject::Room => {
                self.room = number;
                return Ok(());
            }
            Subject::Word(form) => {
                let added = self.add_word(form, &text, number, whole);
                return added.map_err(|mistake| Diagnostic::error(mistake).at(whole));
            }
        };
        if text.is_empty() || text.contains(char::is_control) {
            let label = "this needs a string of one line, which the build must know";
            return Err(Diagnostic::error("expected a name").at(span).label(label));
        }
        list.push((text, span));
        Ok(())
    }

    fn add_word(&mut self, form: Form, text: &str, key: i64, span: Span) -> Result<(), String> {
        let signature = Signature::read(form, text)?;
        if self.words.contains_key(&key) {
            return Ok(());
        }
        let has_own_name = !matches!(form, Form::Callback | Form::FunctionPointer);
        let name = if has_own_name { &signature.target } else { &signature.forth_name };
        let name = self.names.fresh("bfc_c", name.trim_end_matches(':'));
        let room = self.room.clamp(1, MAX_CALLBACKS) as usize;
        self.words.insert(key, Word { name, signature, span, room });
        self.library().words.push(key);
        Ok(())
    }

    fn library(&mut self) -> &mut Library {
        let last = self.libraries.len().max(1) - 1;
        self.libraries.resize_with(last + 1, Library::default);
        &mut self.libraries[last]
    }

    pub fn has_callbacks(&self) -> bool {
        self.words.values().any(|word| word.signature.form == Form::Callback)
    }
}
