//! What a build makes: an executable, or a library of the kind that its file's name asks for.

use std::ffi::OsString;
use std::path::Path;

use super::cannot;
use crate::diagnostic::Result;

#[derive(Clone, PartialEq, Eq)]
pub enum Artifact {
    Executable,
    Archive,
    /// Some systems record in it the name of its file.
    SharedLibrary(OsString),
}

impl Artifact {
    pub fn library(path: &Path) -> Result<Artifact> {
        let name = path.file_name().unwrap_or_default();
        let lower = name.to_string_lossy().to_ascii_lowercase();
        // A version may follow, as in `libstats.so.1.2`.
        let bare = lower.trim_end_matches(|last: char| last.is_ascii_digit() || last == '.');
        match bare.rsplit_once('.').map(|(_, extension)| extension) {
            Some("a" | "lib") => Ok(Artifact::Archive),
            Some("so" | "dylib" | "dll") => Ok(Artifact::SharedLibrary(name.to_owned())),
            _ => Err(cannot("make a library named", path, "its kind is not known").hint(
                "end the name in `.a`, or in `.so`, `.dylib` or `.dll` for a shared library",
            )),
        }
    }
}
