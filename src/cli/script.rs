//! Programs that start with `#!/usr/bin/env -S bfc run`.
//!
//! For `./script -v`, the system runs `bfc run ./script -v`. That `-v` is the script's, not bfc's.
//! The options of the first line hold for every command, however it was started.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{self, Path};

use clap::Parser;

use super::arguments::{Action, Arguments, Command};
use crate::source::{LINE_ENDS, SourceFile};

/// No system reads more of a `#!` line.
const MAX_FIRST_LINE_BYTES: u64 = 512;

/// These make a build run or write something of the file's choosing.
const TRUSTED_OPTIONS: [&str; 2] = ["--cc", "--keep-c"];

/// Puts `--` after the script, if `arguments` run one by its path.
pub fn separate_arguments(mut arguments: Vec<OsString>) -> Vec<OsString> {
    // The system passes a path with a folder in it; people mostly type a bare name.
    let has_folder = |file: &Path| file.parent().is_some_and(|folder| folder != Path::new(""));
    let is_script =
        |file: &Path| has_folder(file) && is_executable(file) && options(file).is_some();
    let before_separator = arguments.iter().take_while(|argument| *argument != "--").count();
    if arguments.get(1).is_some_and(|command| command == "run")
        && let Some(script) = (2..before_separator).find(|&at| runs_a_file(&arguments[..=at]))
        && is_script(Path::new(&arguments[script]))
    {
        arguments.insert(script + 1, "--".into());
    }
    arguments
}

/// The command, with the options of the file's first line before the user's own, which so win.
pub fn with_first_line(arguments: &[OsString], file: &Path) -> Option<Action> {
    let (command, rest) = arguments.split_at_checked(2)?;
    let mut words = options(file)?.into_iter();
    // A file that nobody has made executable is only text.
    let is_trusted = is_executable(file) && (command[1] == "run" || command[1] == "build");
    let mut obeyed = Vec::new();
    while let Some(word) = words.next() {
        let (name, value) = word.split_once('=').unzip();
        if is_trusted || !TRUSTED_OPTIONS.contains(&name.unwrap_or(&word)) {
            obeyed.push(OsString::from(word));
        } else if value.is_none() {
            words.next();
        }
    }
    action_of(&[command, &obeyed, rest].concat())
}

fn action_of(arguments: &[OsString]) -> Option<Action> {
    match Arguments::try_parse_from(arguments).ok()?.command {
        Command::Translate(action) => Some(*action),
        _ => None,
    }
}

fn runs_a_file(arguments: &[OsString]) -> bool {
    matches!(action_of(arguments), Some(Action::Run(run)) if run.source().file().is_some())
}

fn is_executable(file: &Path) -> bool {
    path::absolute(file).is_ok_and(|file| which::which(file).is_ok())
}

/// The words after `run` in the file's `#!` line.
fn options(path: &Path) -> Option<Vec<String>> {
    // What is read from a pipe would be lost to the program.
    let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
    let mut start = Vec::new();
    file.take(MAX_FIRST_LINE_BYTES).read_to_end(&mut start).ok()?;
    let start = SourceFile::new(path, &start);
    let words = shlex::split(start.text().split(LINE_ENDS).next()?.strip_prefix("#!")?)?;
    let options = &words[words.iter().position(|word| word == "run")? + 1..];
    Some(options.iter().take_while(|word| *word != "--").cloned().collect())
}
