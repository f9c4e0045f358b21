//! Small programs, stand-in C compilers and assertions that the tests of this crate share.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use assert_cmd::Command;

use crate::support::{BFC, Scratch};

/// A folder whose `answer.f` prints 42.
pub fn answer() -> Scratch {
    Scratch::with("answer.f", "6 7*.")
}

/// Asserts the exit status, and gives what went to standard error.
#[track_caller]
pub fn stderr(command: &mut Command, status: i32) -> String {
    String::from_utf8_lossy(&command.assert().code(status).get_output().stderr).into_owned()
}

/// Asserts success, and gives what went to standard output.
#[track_caller]
pub fn stdout(command: &mut Command) -> String {
    String::from_utf8_lossy(&command.assert().success().get_output().stdout).into_owned()
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text:.4000}");
}

/// Asserts that the command fails with status 1 and says `part`.
#[track_caller]
pub fn assert_error(command: &mut Command, part: &str) -> String {
    let message = stderr(command, 1);
    assert_has(&message, part);
    message
}

/// The names in a folder, sorted.
pub fn listing(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[track_caller]
pub fn wait_until(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Scratch {
    /// A shell command, in which `$BFC` is bfc.
    pub fn shell(&self, line: &str) -> Command {
        let mut command = self.command("/bin/sh");
        command.env("BFC", BFC).args(["-c", line]);
        command
    }

    pub fn write_executable(&self, name: &str, text: &str) {
        // Written by a child: a file that this process had open could be busy in another's fork.
        let mut write = self.shell(r#"cat > "$0" && chmod +x "$0""#);
        write.arg(name).write_stdin(text).assert().success();
    }

    pub fn write_script(&self, name: &str, body: &str) {
        self.write_executable(name, &format!("#!/bin/sh\n{body}\n"));
    }
}
