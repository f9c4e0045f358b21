//! The open documents, and the analysis that answers for each.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::{fs, io};

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    MarkupKind, TextDocumentPositionParams, Uri,
};

use super::analysis::Analysis;
use super::positions::{Encoding, identity, path_of, uri_of};
use crate::language::Language;
use crate::options::Options;
use crate::source::{Disk, FileId, Loader, SourceFile, SourceMap, Span};

pub struct Workspace {
    options: Options,
    pub encoding: Encoding,
    pub markup: MarkupKind,
    /// By the name that is the same for every path to a file.
    documents: BTreeMap<PathBuf, Document>,
    /// Whether a text has changed since the diagnostics were last published.
    pub is_changed: bool,
}

struct Document {
    uri: Uri,
    version: i32,
    language_id: String,
    /// What it was last taken for.
    language: Option<Language>,
    text: Arc<str>,
    /// Of the program that has it for its main file.
    analysis: Option<Rc<Analysis>>,
}

/// A document as a file of some program.
pub struct View {
    pub analysis: Rc<Analysis>,
    pub id: FileId,
}

impl View {
    pub fn file(&self) -> &SourceFile {
        self.analysis.sources.file(self.id)
    }
}

/// The editor's texts, and behind them the disk.
struct Overlay(HashMap<PathBuf, Arc<str>>);

impl Loader for Overlay {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(identity(path))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&identity(path)) {
            Some(text) => Ok(text.as_bytes().to_vec()),
            // Reading a pipe or a terminal might never end.
            None if fs::metadata(path)?.is_file() => Disk.read(path),
            None => Err(io::Error::other("it is not a file")),
        }
    }
}

impl Workspace {
    pub fn new(options: Options, encoding: Encoding, markup: MarkupKind) -> Workspace {
        Workspace { options, encoding, markup, documents: BTreeMap::new(), is_changed: false }
    }

    pub fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        let (key, text) = (identity(&path_of(&item.uri)), item.text.into());
        let document = Document {
            uri: item.uri,
            version: item.version,
            language_id: item.language_id,
            language: None,
            text,
            analysis: None,
        };
        self.documents.insert(key, document);
        self.forget_all();
    }

    pub fn change(
        &mut self,
        DidChangeTextDocumentParams { text_document, content_changes }: DidChangeTextDocumentParams,
    ) {
        let key = identity(&path_of(&text_document.uri));
        let Some(document) = self.documents.get_mut(&key) else { return };
        let mut text = document.text.to_string();
        for change in content_changes {
            let ends = change.range.map(|range| {
                [range.start, range.end].map(|end| self.encoding.offset_in(&text, end))
            });
            let [start, end] = ends.unwrap_or([0, text.len()]);
            text.replace_range(start..end.max(start), &change.text);
        }
        (document.text, document.version) = (text.into(), text_document.version);
        for document in self.documents.values_mut() {
            document.analysis.take_if(|analysis| analysis.id_of(&key).is_some());
        }
        self.is_changed = true;
    }

    pub fn close(
        &mut self,
        DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams,
    ) {
        self.documents.remove(&identity(&path_of(&text_document.uri)));
        self.forget_all();
    }

    /// For when any file may have changed.
    pub fn forget_all(&mut self) {
        self.documents.values_mut().for_each(|document| document.analysis = None);
        self.is_changed = true;
    }

    /// The programs of the open documents. One that another includes is no program of its own: it
    /// may rely on what comes before it there.
    pub fn programs(&mut self) -> Vec<Rc<Analysis>> {
        let texts = HashMap::from_iter(
            self.documents.iter().map(|(key, document)| (key.clone(), document.text.clone())),
        );
        let mut programs: Vec<Rc<Analysis>> = Vec::new();
        for (key, document) in &mut self.documents {
            if programs.iter().any(|program| program.id_of(key).is_some()) {
                continue;
            }
            let Document { uri, language_id, language, text, analysis, .. } = document;
            let analysis = analysis.get_or_insert_with(|| {
                let sources = SourceMap::new(Overlay(texts.clone()));
                Rc::new(Analysis::of(
                    sources,
                    (&path_of(uri), text),
                    (language_id, *language),
                    &self.options,
                ))
            });
            *language = analysis.language;
            programs.retain(|earlier| {
                earlier.identities.first().is_none_or(|main| analysis.id_of(main).is_none())
            });
            programs.push(analysis.clone());
        }
        programs
    }

    /// A document in each program that has it.
    pub fn views(&mut self, uri: &Uri) -> impl Iterator<Item = View> + use<> {
        let key = identity(&path_of(uri));
        self.programs()
            .into_iter()
            .filter_map(move |analysis| Some(View { id: analysis.id_of(&key)?, analysis }))
    }

    /// The document of a request, and the offset of its position.
    pub fn locate(&mut self, place: &TextDocumentPositionParams) -> Option<(View, usize)> {
        let view = self.views(&place.text_document.uri).next()?;
        let offset = self.encoding.offset(view.file(), place.position);
        Some((view, offset))
    }

    /// A file by the client's own name for it if it is open, and then with its version.
    pub fn uri(&self, identity: &Path) -> Option<(Uri, Option<i32>)> {
        match self.documents.get(identity) {
            Some(document) => Some((document.uri.clone(), Some(document.version))),
            None => Some((uri_of(identity)?, None)),
        }
    }

    pub fn location(&self, analysis: &Analysis, span: Span) -> Option<Location> {
        let (uri, _) = self.uri(analysis.identities.get(span.file.0 as usize)?)?;
        Some(Location::new(uri, self.encoding.range(analysis.sources.file(span.file), span)))
    }
}
