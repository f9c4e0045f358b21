//! One check of one program.

use std::path::{Path, PathBuf};

use super::positions::identity;
use crate::context::Messages;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::detect;
use crate::index::{Index, SymbolId};
use crate::language::Language;
use crate::options::Options;
use crate::pipeline::{self, Stage};
use crate::source::{FileId, SourceMap, Span};

pub struct Analysis {
    pub sources: SourceMap,
    /// For each file, the name that is the same for every path to it.
    pub identities: Vec<PathBuf>,
    pub language: Option<Language>,
    pub diagnostics: Vec<Diagnostic>,
    pub index: Index,
}

/// What the editor calls a document's language, and what the document was last taken for.
pub type Clues<'a> = (&'a str, Option<Language>);

impl Analysis {
    pub fn of(
        mut sources: SourceMap,
        (path, text): (&Path, &str),
        clues: Clues,
        options: &Options,
    ) -> Analysis {
        let (mut messages, mut language) = (Messages::default(), None);
        // A text that is too large for a source file is served as an empty one.
        let refusal = sources.add(path, text.as_bytes()).err().map(|error| {
            _ = sources.add(path, b"");
            Diagnostic::error(format!("cannot check this: {error}"))
        });
        let checked = choose(&sources, clues, options, &mut messages).and_then(|chosen| {
            language = Some(chosen);
            let options = Options { language, ..options.clone() };
            pipeline::translate(
                &mut sources,
                FileId::default(),
                &options,
                Stage::Checked,
                &mut messages,
            )
        });
        let diagnostics = messages
            .errors
            .into_iter()
            .chain(refusal.or(checked.err()))
            .chain(messages.warnings)
            .collect();
        let identities = sources.files().map(|file| identity(file.path())).collect();
        Analysis {
            sources,
            identities,
            language,
            diagnostics,
            index: messages.index.unwrap_or_default(),
        }
    }

    pub fn id_of(&self, identity: &Path) -> Option<FileId> {
        self.identities.iter().position(|known| known == identity).map(|index| FileId(index as u32))
    }

    /// The name that an offset lies in or, failing that, just after.
    pub fn name_at(&self, file: FileId, offset: usize) -> Option<(Span, SymbolId)> {
        let touching = self.index.names().filter(|(span, _)| {
            span.file == file && (span.start..=span.end).contains(&(offset as u32))
        });
        touching.min_by_key(|(span, _)| span.end == offset as u32)
    }
}

fn choose(
    sources: &SourceMap,
    (id, before): Clues,
    options: &Options,
    messages: &mut Messages,
) -> Result<Language> {
    use Language::*;
    let named = Language::named(id);
    // Editors have one name for all the languages that share an extension.
    let family: &[Language] = match named {
        Some(False) => &[False, Falsish],
        Some(Forth) => &[Forth, ForthCard],
        Some(Brainfuck) => &[Brainfuck, BrainfuckExt, BogusForth],
        Some(_) => &[],
        None => Language::ALL,
    };
    let choice = detect::choose(sources, FileId::default(), options.language);
    match (choice, named, before) {
        // Nearly any text is Brainfuck, and so is one of these while it is half typed.
        (Ok(choice), _, Some(before @ (BogusForth | BrainfuckExt)))
            if choice.language == Brainfuck =>
        {
            Ok(before)
        }
        (Ok(choice), ..) if options.language.is_some() || family.contains(&choice.language) => {
            messages.warnings.extend(choice.notice);
            Ok(choice.language)
        }
        (_, Some(named), _) => Ok(named),
        (choice, ..) => choice.map(|choice| choice.language),
    }
}
