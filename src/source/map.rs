//! All the files of one program. Only the [`Loader`] touches the file system.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Digest, FileId, SourceFile, Span};
use crate::limits::{MAX_SOURCE_BYTES, MAX_SOURCE_FILES};

/// Where included files come from.
pub trait Loader: Send {
    /// A name that is the same for every path to one file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;

    /// The file's bytes. Reading may stop once they exceed `MAX_SOURCE_BYTES`.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The folder of an installed gforth's library, if that holds such a file.
    fn gforth_folder_with(&self, _name: &str) -> Option<PathBuf> {
        None
    }
}

/// The real file system.
pub struct Disk;

impl Loader for Disk {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_bounded(fs::File::open(path)?)
    }

    fn gforth_folder_with(&self, name: &str) -> Option<PathBuf> {
        let program = fs::canonicalize(which::which("gforth").ok()?).ok()?;
        let versions = program.parent()?.parent()?.join("share/gforth").read_dir().ok()?;
        versions.flatten().map(|entry| entry.path()).filter(|path| path.join(name).is_file()).max()
    }
}

/// Stops once the bytes are too many for a source file, so that an endless stream is refused.
pub fn read_bounded(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[derive(Debug, derive_more::Display)]
pub enum LoadError {
    Unreadable(io::Error),
    #[display("it is larger than {} MB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    #[display("a program has at most {MAX_SOURCE_FILES} files")]
    TooManyFiles,
}

pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
    loaded: HashMap<PathBuf, FileId>,
    /// What each path given to `load` led to.
    consulted: BTreeMap<PathBuf, Option<FileId>>,
    loader: Box<dyn Loader>,
}

impl SourceMap {
    pub fn new(loader: impl Loader + 'static) -> SourceMap {
        SourceMap {
            files: Vec::new(),
            loaded: HashMap::new(),
            consulted: BTreeMap::new(),
            loader: Box::new(loader),
        }
    }

    /// Adds a file whose bytes are already at hand.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<FileId, LoadError> {
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(LoadError::TooLarge);
        }
        if self.files.len() == MAX_SOURCE_FILES {
            return Err(LoadError::TooManyFiles);
        }
        let id = FileId(self.files.len() as u32);
        let mut file = SourceFile::new(path, bytes);
        if let Some(folder) = self.files.first().and_then(|main| main.path().parent()) {
            file.name_from(folder);
        }
        self.files.push(Arc::new(file));
        if let Ok(identity) = self.loader.identify(path) {
            self.loaded.entry(identity).or_insert(id);
        }
        Ok(id)
    }

    /// Reads a file, unless it was read before by any path.
    pub fn load(&mut self, path: &Path) -> Result<FileId, LoadError> {
        let loaded = self.load_once(path);
        self.consulted.insert(path.to_owned(), loaded.as_ref().ok().copied());
        loaded
    }

    /// Every path that was tried, and what it held. A translation depends on no other file.
    pub fn consulted(&self) -> impl Iterator<Item = (&Path, Option<Digest>)> {
        let digest = |id| self.file(id).digest();
        self.consulted.iter().map(move |(path, id)| (path.as_path(), id.map(digest)))
    }

    fn load_once(&mut self, path: &Path) -> Result<FileId, LoadError> {
        let identity = self.loader.identify(path).ok();
        if let Some(&id) = identity.and_then(|identity| self.loaded.get(&identity)) {
            return Ok(id);
        }
        let bytes = self.loader.read(path).map_err(LoadError::Unreadable)?;
        self.add(path, &bytes)
    }

    pub fn gforth_folder_with(&self, name: &str) -> Option<PathBuf> {
        self.loader.gforth_folder_with(name)
    }

    /// Shared, so that a front end can read one file while it loads another.
    pub fn file(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().map(Arc::as_ref)
    }

    /// The portable name of the main file.
    pub fn main_name(&self) -> Cow<'_, str> {
        self.files().next().map(SourceFile::portable_name).unwrap_or_default()
    }

    /// The start of a span, as a binary reports it.
    pub fn position(&self, span: Span) -> String {
        let file = self.file(span.file);
        let (line, column) = file.line_column(span.start as usize);
        format!("{}:{line}:{column}", file.portable_name())
    }

    /// A span together with a text, if only blanks lie between the two.
    pub fn with_following(&self, span: Span, text: &str) -> Span {
        let rest = self.text_after(span);
        let after = rest.trim_start_matches([' ', '\t']).strip_prefix(text).unwrap_or(rest);
        Span { end: span.end + (rest.len() - after.len()) as u32, ..span }
    }

    /// The rest of a span's file.
    pub fn text_after(&self, span: Span) -> &str {
        self.file(span.file).text().get(span.range().end..).unwrap_or_default()
    }

    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).text().get(span.range()).unwrap_or_default()
    }
}
