//! One program on its way through the compiler: reads it, and translates it as far as asked.

use std::io;
use std::path::{Path, PathBuf};

use super::cannot;
use crate::c;
use crate::context::Messages;
use crate::diagnostic::{Diagnostic, Result};
use crate::options::Options;
use crate::pipeline::{self, Product, Stage};
use crate::source::{self, Disk, FileId, LoadError, SourceMap};

/// What messages call a program that came from standard input.
pub const STDIN_NAME: &str = "<stdin>";

/// Where a program's main text is.
pub enum Source {
    /// `-` is standard input.
    File(PathBuf),
    /// Given on the command line.
    Text(Vec<u8>),
}

impl Source {
    /// The file, unless the text has none.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Source::File(path) if path != Path::new("-") => Some(path),
            _ => None,
        }
    }

    /// What the user would call it.
    pub fn name(&self) -> &Path {
        match self {
            Source::File(path) => path,
            Source::Text(_) => Path::new("<command-line>"),
        }
    }
}

pub struct Job {
    pub options: Options,
    pub sources: SourceMap,
    /// The warnings and remarks so far.
    pub messages: Messages,
}

impl Job {
    pub fn new(options: Options) -> Job {
        Job { options, sources: SourceMap::new(Disk), messages: Messages::default() }
    }

    /// Reads the main file.
    pub fn open(&mut self, source: &Source) -> Result<()> {
        let path = source.name();
        if let Source::Text(text) = source {
            return self.add(path, text);
        }
        if source.file().is_none() {
            let name = Path::new(STDIN_NAME);
            let bytes = source::read_bounded(io::stdin().lock());
            return self.add(name, &bytes.map_err(|error| cannot("read", name, error))?);
        }
        if path.is_dir() {
            return Err(cannot("compile", path, "it is a folder, not a source file"));
        }
        accepted(path, self.sources.load(path))
    }

    /// Takes `bytes` for the main file.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        accepted(path, self.sources.add(path, bytes))
    }

    pub fn translate(&mut self, stage: Stage) -> Result<Product> {
        let main = FileId::default();
        pipeline::translate(&mut self.sources, main, &self.options, stage, &mut self.messages)
    }

    pub fn translate_to_c(&mut self) -> Result<c::Unit> {
        match self.translate(Stage::C)? {
            Product::C(unit, _) => Ok(*unit),
            Product::Listing(_) => Err(Diagnostic::bug("the translation stopped early")),
        }
    }

    /// The directives that the user's copy of the C has.
    pub fn positions(&self) -> c::Positions {
        if self.options.debug { c::Positions::Source } else { c::Positions::None }
    }
}

fn accepted(path: &Path, loaded: std::result::Result<FileId, LoadError>) -> Result<()> {
    match loaded {
        Ok(_) => Ok(()),
        Err(LoadError::Unreadable(error)) => Err(cannot("open", path, error)),
        Err(error) => Err(cannot("compile", path, error)),
    }
}
