//! A C compiler that is installed: its command, its kind and the user's flags for it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Toolchain;
use crate::diagnostic::{Diagnostic, Result};

#[derive(Debug)]
pub struct Compiler {
    /// The program and its first arguments, such as `ccache zig cc`. Never empty.
    pub(super) command: Vec<String>,
    pub(super) family: Family,
    pub(super) toolchain: Toolchain,
    /// From `CFLAGS`. They follow bfc's own flags, and so override them.
    pub(super) compile_flags: Vec<String>,
    /// From `LDFLAGS`.
    pub(super) link_flags: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Gcc,
    Clang,
    Zig,
    /// tcc, or a compiler that its name does not give away. It gets only the flags that all take.
    Other,
}

impl Compiler {
    pub(super) fn new(command: Vec<String>, toolchain: &Toolchain) -> Result<Compiler> {
        let flags = |name| words(&env::var(name).unwrap_or_default(), name);
        Ok(Compiler {
            family: family(&command),
            command,
            toolchain: toolchain.clone(),
            compile_flags: flags("CFLAGS")?,
            link_flags: flags("LDFLAGS")?,
        })
    }

    /// The command, for messages.
    pub fn name(&self) -> String {
        self.command.join(" ")
    }

    /// The files of the programs that the command runs.
    pub(super) fn programs(&self) -> impl Iterator<Item = PathBuf> {
        self.command.iter().filter_map(|word| installed(word))
    }
}

/// Splits a command as a shell would, without expanding anything.
pub(super) fn words(text: &str, origin: &str) -> Result<Vec<String>> {
    if Path::new(text).is_file() {
        return Ok(vec![text.to_owned()]);
    }
    shlex::split(text).ok_or_else(|| Diagnostic::error(format!("`{origin}` has an unclosed quote")))
}

/// The file that running `program` would execute.
pub(super) fn installed(program: &str) -> Option<PathBuf> {
    fs::canonicalize(which::which(program).ok()?).ok()
}

/// Goes by names, since asking clang or zig what it is takes longer than compiling a small program.
fn family(command: &[String]) -> Family {
    let by_name = |path: &Path| {
        let name = path.file_name()?.to_string_lossy();
        let families = [
            ("zig", Family::Zig),
            ("clang", Family::Clang),
            ("gcc", Family::Gcc),
            ("tcc", Family::Other),
        ];
        families.into_iter().find(|(part, _)| name.contains(part)).map(|(_, family)| family)
    };
    let named = command.iter().filter(|word| !word.starts_with('-'));
    let linked = named.clone().filter_map(|word| installed(word));
    named.map(PathBuf::from).chain(linked).find_map(|path| by_name(&path)).unwrap_or(Family::Other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_family_shows_through_wrappers() {
        let commands = [
            ("ccache /opt/zig/bin/aarch64-linux-gnu-gcc-12", Family::Gcc),
            ("python3 -m ziglang cc", Family::Zig),
            ("ccache clang --gcc-toolchain=/opt", Family::Clang),
            ("tcc", Family::Other),
        ];
        for (command, expected) in commands {
            assert_eq!(family(&words(command, "CC").unwrap()), expected, "{command}");
        }
    }
}
