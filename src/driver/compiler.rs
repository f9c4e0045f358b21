//! A C compiler that is installed. The `cc` crate tells its kind and makes its command line.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use super::Toolchain;
use super::target::HOST;
use crate::diagnostic::{Diagnostic, Result};

#[derive(Debug)]
pub struct Compiler {
    /// The program and its first arguments, such as `ccache zig cc`. Never empty.
    pub(super) command: Vec<String>,
    pub(super) toolchain: Toolchain,
    /// From `CPPFLAGS` and `CFLAGS`. They follow bfc's own flags, and so override them.
    pub(super) compile_flags: Vec<String>,
    /// From `LDFLAGS`, which the crate ignores.
    pub(super) link_flags: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Gcc,
    Clang,
    Zig,
    /// tcc, or a compiler that nothing gives away. It gets only the flags that all take.
    Other,
}

/// A compiler that has been asked what it is. That takes a while, so a cached run does without.
pub struct Probed<'a> {
    pub compiler: &'a Compiler,
    pub family: Family,
    /// `None` for a command that the crate cannot start: it takes no arguments with a compiler.
    builder: Option<cc::Build>,
}

impl Compiler {
    pub(super) fn new(command: Vec<String>, toolchain: &Toolchain) -> Result<Compiler> {
        let flags = |name| words(&env::var(name).unwrap_or_default(), name);
        let compile_flags = [flags("CPPFLAGS")?, flags("CFLAGS")?].concat();
        Ok(Compiler {
            command,
            toolchain: toolchain.clone(),
            compile_flags,
            link_flags: flags("LDFLAGS")?,
        })
    }

    /// The command, for messages.
    pub fn name(&self) -> String {
        self.command.join(" ")
    }

    /// The files that a build may depend on, found without running anything.
    pub(super) fn files(&self) -> impl Iterator<Item = PathBuf> {
        // A wrapper runs the next program of its own name on the `PATH`, or one of the usual ones.
        let programs = self.command.iter().filter_map(|word| Path::new(word).file_name());
        let programs = programs.chain(["cc", "gcc", "clang", "as", "ld"].map(OsStr::new));
        let namesakes = programs.filter_map(|name| which::which_all(name).ok()).flatten();
        // As in `-include first.h`, `@flags` and `-specs=musl.specs`.
        let words = self.command.iter().chain(&self.compile_flags).chain(&self.link_flags);
        let named = words.flat_map(|word| word.split(['=', ',', '@'])).map(PathBuf::from);
        // Apple's `cc` runs the compiler of the folder that this link selects.
        let selected = PathBuf::from("/var/db/xcode_select_link/usr/bin/xcodebuild");
        let files = namesakes.chain(named).chain([selected]).filter(|path| path.is_file());
        self.programs().chain(files.filter_map(|path| fs::canonicalize(path).ok()))
    }

    /// The files of the programs that the command runs.
    fn programs(&self) -> impl Iterator<Item = PathBuf> {
        self.command.iter().filter_map(|word| installed(word))
    }

    /// `folder` takes the files that the crate probes with.
    pub(super) fn probe(&self, folder: &Path) -> Probed<'_> {
        let words = || self.command.iter().filter(|word| !word.starts_with('-'));
        let paths = Vec::from_iter(words().map(PathBuf::from).chain(self.programs()));
        let named = |part| {
            paths.iter().find(|path| {
                path.file_name().is_some_and(|name| name.to_string_lossy().contains(part))
            })
        };
        // The crate takes zig for clang, whose targets it refuses, and tcc for MSVC.
        if let Some(family) =
            named("zig").and(Some(Family::Zig)).or(named("tcc").and(Some(Family::Other)))
        {
            return Probed { compiler: self, family, builder: None };
        }
        // A wrapper that is run without its arguments may do anything.
        let program = match &self.command[..] {
            [only] => Some(Path::new(only)),
            _ => named("clang").or(named("gcc")).map(PathBuf::as_path),
        };
        let mut builder = builder(folder);
        let family = match program.and_then(|path| builder.compiler(path).try_get_compiler().ok()) {
            Some(tool) if tool.is_like_clang() => Family::Clang,
            Some(tool) if tool.is_like_gnu() => Family::Gcc,
            _ => Family::Other,
        };
        let starts = self.command.len() == 1 && family != Family::Other;
        Probed { compiler: self, family, builder: starts.then_some(builder) }
    }
}

impl Probed<'_> {
    /// The program that makes archives of this compiler's objects, unless `AR` names one.
    pub fn archiver(&self) -> Result<Command> {
        let mut words = words(&env::var("AR").unwrap_or_default(), "AR")?;
        if words.is_empty() && self.family == Family::Zig {
            let zig = self.compiler.command.iter().take_while(|word| *word != "cc");
            words = zig.cloned().chain(["ar".to_owned()]).collect();
        } else if words.is_empty() {
            let asked = (self.family != Family::Other)
                .then(|| self.command(&["-print-prog-name=ar".into()]).output());
            let answer = asked.and_then(|output| String::from_utf8(output.ok()?.stdout).ok());
            let program =
                answer.map(|name| name.trim().to_owned()).filter(|name| installed(name).is_some());
            words.push(program.unwrap_or("ar".into()));
        }
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]);
        Ok(command)
    }

    /// The compiler with these flags, and then the user's.
    pub fn command(&self, flags: &[String]) -> Command {
        let tool =
            self.builder.clone().and_then(|mut one| one.flags(flags).try_get_compiler().ok());
        tool.as_ref().map(cc::Tool::to_command).unwrap_or_else(|| {
            let Compiler { command: words, compile_flags, .. } = self.compiler;
            let mut command = Command::new(&words[0]);
            command.args(&words[1..]).args(flags).args(compile_flags).env("LC_ALL", "C");
            command
        })
    }
}

/// The crate, set up for use outside a build script. Its default flags are for object files that
/// go into a Rust program, and its triples are not those of every compiler, so bfc gives its own.
pub(super) fn builder(folder: &Path) -> cc::Build {
    // Clones share what they have learnt, so that the system's compiler is probed only once.
    static FIRST: LazyLock<cc::Build> = LazyLock::new(cc::Build::new);
    let mut builder = FIRST.clone();
    builder.host(HOST).target(HOST).opt_level(0).debug(false).out_dir(folder);
    builder.cargo_metadata(false).cargo_warnings(false).inherit_rustflags(false);
    builder.no_default_flags(true).extra_warnings(false).shell_escaped_flags(true);
    builder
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_family_shows_through_wrappers() {
        let folder = tempfile::tempdir().unwrap();
        for (command, expected) in [
            ("ccache /opt/zig/bin/aarch64-linux-gnu-gcc-12", Family::Gcc),
            ("python3 -m ziglang cc", Family::Zig),
            ("ccache clang --gcc-toolchain=/opt", Family::Clang),
            ("tcc", Family::Other),
        ] {
            let compiler = Compiler::new(words(command, "CC").unwrap(), &Toolchain::default());
            assert_eq!(compiler.unwrap().probe(folder.path()).family, expected, "{command}");
        }
    }
}
