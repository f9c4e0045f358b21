//! Runs the real `bfc`, and the binaries it builds, in a scratch folder.
#![allow(dead_code, reason = "each test crate uses its own part")]
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

/// Turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// A folder that holds one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Scratch {
        let scratch = Scratch::new();
        scratch.write(name, content);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Any program, to be run in the folder.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).timeout(PATIENCE).env("NO_COLOR", "1");
        command
    }

    pub fn bfc(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_bfc"));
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
