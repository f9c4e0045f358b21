//! The C that a program brings with it, and the functions through which it calls that.
//!
//! It is printed last, so that none of its macros can change the C that bfc has made.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::sections::Section;
use super::writer::{self, Line};
use super::{Binding, Dependencies, Foreign, Piece, Unit, runtime};
use crate::source::{SourceMap, Span};

/// The runtime's macro that spares the program's C the warnings of habits which gforth allows.
pub const LENIENCE: &str = "BFC_AS_LENIENT_AS_GFORTH";

impl Foreign {
    /// The same, without the bindings that `unit` has no use for.
    pub(super) fn used_by(&self, unit: &Unit) -> Foreign {
        let mut named = HashSet::new();
        unit.each_name(&mut |name| _ = named.insert(name));
        let is_used = |piece: &&Piece| match piece {
            Piece::Line(..) => true,
            Piece::Binding(binding) => binding
                .unit
                .functions
                .last()
                .is_some_and(|last| named.contains(&*last.signature.name)),
        };
        let pieces = self.pieces.iter().filter(is_used).cloned().collect();
        Foreign { pieces, dependencies: self.dependencies.clone() }
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Binding(binding) => Some(&**binding),
            Piece::Line(..) => None,
        })
    }

    /// The lines that the source has written.
    pub fn own_lines(&self) -> impl Iterator<Item = (&str, Span)> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Line(text, span) => Some((text.as_str(), (*span)?)),
            Piece::Binding(_) => None,
        })
    }

    /// The words of those lines, each with its line.
    pub fn identifiers(&self) -> impl Iterator<Item = (&str, Span)> {
        self.own_lines()
            .flat_map(|(text, span)| runtime::tokens(text).map(move |word| (word, span)))
    }

    pub(super) fn lines(&self, sources: &SourceMap) -> Vec<Line> {
        let plain = |text: &str, span| Line { text: text.to_owned(), span, ..Line::default() };
        let mut lines = vec![plain(LENIENCE, None)];
        for piece in &self.pieces {
            match piece {
                Piece::Line(text, span) => lines.push(plain(text, *span)),
                Piece::Binding(binding) => {
                    let Binding { unit, span, .. } = &**binding;
                    let written = writer::lines(&Section::whole(unit), sources).into_iter();
                    lines.push(Line::default());
                    lines.extend(written.map(|line| Line { span: Some(*span), ..line }));
                }
            }
        }
        lines
    }

    /// The folders of the files that have lines, where `#include "name"` looks first.
    pub fn own_folders(&self, sources: &SourceMap) -> Vec<PathBuf> {
        distinct(self.own_lines().map(|(_, span)| beside(span, "", sources)))
    }
}

impl Dependencies {
    pub fn is_empty(&self) -> bool {
        self.libraries.is_empty()
            && self.library_folders.is_empty()
            && self.header_folders.is_empty()
    }

    /// A relative folder is sought beside the file that names it, and then in the working folder.
    pub fn paths(folders: &[(String, Span)], sources: &SourceMap) -> Vec<PathBuf> {
        let both = |(folder, span): &(String, Span)| {
            [beside(*span, folder, sources), Path::new(".").join(folder)]
        };
        distinct(folders.iter().flat_map(both))
    }

    /// The flags for a person who compiles the C in the source's folder.
    pub(super) fn flags(&self) -> Vec<String> {
        let lists =
            [("-I", &self.header_folders), ("-L", &self.library_folders), ("-l", &self.libraries)];
        let flags = lists
            .into_iter()
            .flat_map(|(flag, list)| list.iter().map(move |(name, _)| (flag, name)));
        distinct(
            flags.map(|(flag, name)| {
                format!("{flag}{}", shlex::try_quote(name).unwrap_or_default())
            }),
        )
    }
}

/// A relative path starts with `./`, so that no tool can take it for an option.
fn beside(span: Span, path: &str, sources: &SourceMap) -> PathBuf {
    let folder = sources.file(span.file).path().parent().unwrap_or(Path::new(""));
    Path::new(".").join(folder).join(path).components().collect()
}

fn distinct<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    indexmap::IndexSet::<T>::from_iter(items).into_iter().collect()
}
