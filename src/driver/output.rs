//! Writes a result so that nothing is lost: never over a source, and whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, path};

use same_file::Handle;

use super::job::STDIN_NAME;
use super::{cannot, temporary};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::SourceMap;

/// A path that may be written.
pub struct Output(PathBuf);

#[derive(Clone, Copy)]
pub enum Content<'a> {
    Text(&'a str),
    Data(&'a [u8]),
    Executable(&'a [u8]),
}

impl Output {
    /// Refuses a path that is a folder, lies in none, or is one of the program's own files.
    pub fn new(path: &Path, sources: &SourceMap) -> Result<Output> {
        if path.is_dir() {
            return Err(cannot("write", path, "it is a folder").hint("name a file with `-o`"));
        }
        if !folder_of(path).is_dir() {
            return Err(cannot("write", path, "its folder does not exist"));
        }
        if sources.files().any(|source| is_source(path, source.path())) {
            let message = format!("`{}` is a source file of the program", path.display());
            return Err(Diagnostic::error(message).hint("name another file to write, with `-o`"));
        }
        Ok(Output(path.to_owned()))
    }

    pub fn is_same_as(&self, other: &Output) -> bool {
        path::absolute(&self.0).ok() == path::absolute(&other.0).ok()
    }

    pub fn write(&self, content: Content) -> Result<()> {
        let path = &self.0;
        let written = match (destination(path), fs::metadata(path)) {
            (Err(error), _) => Err(error),
            (Ok(Destination::Descriptor(number)), _) => append(number, path, content.bytes()),
            // A device or a pipe must stay what it is.
            (_, Ok(existing)) if !existing.is_file() => fs::write(path, content.bytes()),
            (Ok(Destination::File(file)), _) => replace(&file, content),
        };
        written.map_err(|error| cannot("write", path, error))
    }
}

impl Content<'_> {
    fn bytes(&self) -> &[u8] {
        match self {
            Content::Text(text) => text.as_bytes(),
            Content::Data(bytes) | Content::Executable(bytes) => bytes,
        }
    }
}

enum Destination {
    /// It need not exist.
    File(PathBuf),
    /// One that bfc was given, as `/dev/stdout` names number 1.
    Descriptor(u32),
}

/// Follows symbolic links one at a time, since that of a descriptor must not be followed.
fn destination(path: &Path) -> io::Result<Destination> {
    const MAX_LINKS: usize = 40;
    let own = ["/dev/fd", "/proc/self/fd"].map(|folder| fs::canonicalize(folder).ok());
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
        if let Some(number) = number.filter(|_| own.iter().flatten().any(|own| *own == folder)) {
            return Ok(Destination::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn append(descriptor: u32, path: &Path, bytes: &[u8]) -> io::Result<()> {
    // The standard streams share their position with whatever writes there next.
    let mut stream: Box<dyn Write> = match descriptor {
        1 => Box::new(io::stdout()),
        2 => Box::new(io::stderr()),
        _ => Box::new(fs::File::options().append(true).open(path)?),
    };
    stream.write_all(bytes).and_then(|()| stream.flush())
}

fn is_source(output: &Path, source: &Path) -> bool {
    // Comparing opens both files, and opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(output) = handle(output) else { return false };
    Some(output)
        == if source == Path::new(STDIN_NAME) { Handle::stdin().ok() } else { handle(source) }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and renames, so that readers see the old file or the new, never a part.
pub(super) fn replace(path: &Path, content: Content) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".bfc-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(match content {
        Content::Text(_) | Content::Data(_) => 0o666,
        Content::Executable(_) => 0o777,
    }));
    temporary::uninterrupted(|| {
        // Only the kind: the whole error would name a file that the user never asked for.
        let mut file = builder.tempfile_in(folder_of(path)).map_err(|error| error.kind())?;
        file.as_file_mut().write_all(content.bytes())?;
        file.into_temp_path().persist(path).map_err(|error| error.error)
    })
}
