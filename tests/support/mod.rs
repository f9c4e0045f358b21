//! Runs the real `bfc`, and the binaries it builds, in a scratch folder.
#![allow(dead_code, reason = "each test crate uses its own part")]
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

pub const BFC: &str = env!("CARGO_BIN_EXE_bfc");

/// Turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// The text of the first block of a kind in a page of the docs.
pub fn block<'a>(page: &'a str, kind: &str) -> &'a str {
    page.split_once(&format!("```{kind}\n")).unwrap().1.split_once("```").unwrap().0
}

/// Holds the folder that commands run in, and beside it bfc's cache and temporary files.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        fs::create_dir(scratch.path("")).unwrap();
        fs::create_dir(scratch.temporary_folder()).unwrap();
        scratch
    }

    /// A folder that holds one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Scratch {
        let scratch = Scratch::new();
        scratch.write(name, content);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub fn cache_folder(&self) -> PathBuf {
        self.0.path().join("cache")
    }

    pub fn temporary_folder(&self) -> PathBuf {
        self.0.path().join("temporary")
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Any program, to be run in the folder.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::from_std(self.process(program));
        command.timeout(PATIENCE);
        command
    }

    /// As [`Scratch::command`], for a test that acts while the program runs.
    pub fn process(&self, program: impl AsRef<Path>) -> std::process::Command {
        let mut command = std::process::Command::new(program.as_ref());
        command.current_dir(self.path("")).env("NO_COLOR", "1");
        command.env("BFC_CACHE_DIR", self.cache_folder()).env("TMPDIR", self.temporary_folder());
        // `CFLAGS` itself would also reach Cargo, which would rebuild dependencies with it.
        command.envs(std::env::var_os("BFC_TEST_CFLAGS").map(|flags| ("CFLAGS", flags)));
        command
    }

    pub fn bfc(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(BFC);
        // Of the cache, a build uses only the Forth engine's objects, which are slow to make.
        if arguments.first() == Some(&"build") {
            command.env("BFC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("objects"));
        }
        command.args(arguments);
        command
    }

    /// Builds `file`, which must succeed, and gives the command that runs the binary.
    pub fn build(&self, file: &str, flags: &[&str]) -> Command {
        self.bfc(&["build", file, "-o", "prog.bin"]).args(flags).assert().success();
        self.command(self.path("prog.bin"))
    }

    /// What `bfc emit` prints for `file`.
    pub fn emit(&self, file: &str, flags: &[&str]) -> String {
        let emitted = self.bfc(&["emit", file]).args(flags).assert().success();
        String::from_utf8(emitted.get_output().stdout.clone()).unwrap()
    }

    /// What `bfc check` reports for `file`.
    pub fn diagnostics(&self, file: &str, flags: &[&str]) -> String {
        String::from_utf8(self.bfc(&["check", file]).args(flags).output().unwrap().stderr).unwrap()
    }
}
