//! The edge of the compiler: finds the system's C compiler and has it make an executable.

mod compiler;

use std::fs;
use std::path::Path;

pub use compiler::Toolchain;

use crate::diagnostic::{Diagnostic, Result};

/// Compiles `c` to `output`, which is replaced only once the build has succeeded.
pub fn build(c: &str, output: &Path, toolchain: &Toolchain) -> Result<()> {
    let cannot_write =
        |error| Diagnostic::error(format!("cannot write `{}`: {error}", output.display()));
    // Beside the output, so that the last step is a rename within one file system.
    let parent = output.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = tempfile::Builder::new()
        .prefix(".bfc-")
        .tempdir_in(parent.unwrap_or(Path::new(".")))
        .map_err(cannot_write)?;
    let (source, executable) = (folder.path().join("program.c"), folder.path().join("program"));
    fs::write(&source, c).map_err(cannot_write)?;
    toolchain.compile(&source, &executable)?;
    fs::rename(executable, output).map_err(cannot_write)
}
