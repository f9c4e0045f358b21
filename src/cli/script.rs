//! Programs that start with `#!/usr/bin/env -S bfc run`.
//!
//! For `./script -v`, the system runs `bfc run ./script -v`. That `-v` is the script's, not bfc's.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

/// No system reads more of a `#!` line.
const MAX_FIRST_LINE_BYTES: u64 = 512;

/// Puts `--` after the script, if `arguments` are what its `#!` line makes.
pub fn separate_arguments(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if arguments.get(1).is_some_and(|command| command == "run")
        && let Some(script) =
            (2..arguments.len()).find(|&at| starts(&arguments[1..at], &arguments[at]))
        && arguments.get(script + 1).is_some_and(|next| next != "--")
    {
        arguments.insert(script + 1, "--".into());
    }
    arguments
}

/// Whether `file` is an executable whose `#!` line ends in `words`.
fn starts(words: &[OsString], file: &OsString) -> bool {
    // The system passes a path with a folder in it; people mostly type a bare name.
    let has_folder = Path::new(file).parent().is_some_and(|folder| !folder.as_os_str().is_empty());
    if !has_folder || which::which(file).is_err() {
        return false;
    }
    let first_line = File::open(file)
        .ok()
        .and_then(|file| BufReader::new(file.take(MAX_FIRST_LINE_BYTES)).lines().next()?.ok());
    let own_words = first_line.and_then(|line| shlex::split(line.strip_prefix("#!")?));
    own_words
        .is_some_and(|own| own.into_iter().map(OsString::from).collect::<Vec<_>>().ends_with(words))
}
