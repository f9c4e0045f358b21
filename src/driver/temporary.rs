//! Temporary files and child processes, listed so that an interrupt can get rid of them.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs, io};

use tempfile::TempDir;

use super::cannot;
use crate::diagnostic::Result;

struct Leftovers {
    folders: Vec<PathBuf>,
    process_groups: Vec<u32>,
    /// The user's own program, while bfc waits for it.
    program: Option<u32>,
}

static LEFTOVERS: Mutex<Leftovers> =
    Mutex::new(Leftovers { folders: Vec::new(), process_groups: Vec::new(), program: None });

fn leftovers() -> MutexGuard<'static, Leftovers> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does `work` whole: an interrupt takes effect before it or after it.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = leftovers();
    work()
}

/// Passes a signal on if the user's program is running. If not, kills the children, removes the
/// folders, and calls `end` while no more can be made.
#[cfg(unix)]
pub fn interrupt(signal: i32, end: impl FnOnce()) {
    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    let leftovers = leftovers();
    if let Some(program) = leftovers.program.and_then(|id| Pid::from_raw(id as i32)) {
        _ = kill_process(program, Signal::from_named_raw(signal).unwrap_or(Signal::TERM));
        return;
    }
    for group in leftovers.process_groups.iter().filter_map(|&id| Pid::from_raw(id as i32)) {
        _ = kill_process_group(group, Signal::KILL);
    }
    // The `cc` crate starts its probes in bfc's own group.
    for process in descendants().into_iter().filter_map(|id| Pid::from_raw(id as i32)) {
        _ = kill_process(process, Signal::KILL);
    }
    for folder in &leftovers.folders {
        // A file may appear in the folder during the first attempt.
        _ = fs::remove_dir_all(folder).or_else(|_| fs::remove_dir_all(folder));
    }
    end();
}

/// The processes that stem from this one. Only Linux tells.
#[cfg(unix)]
fn descendants() -> Vec<u32> {
    let with_parent = |entry: fs::DirEntry| -> Option<(u32, u32)> {
        let status = fs::read_to_string(entry.path().join("status")).ok()?;
        let parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
        Some((entry.file_name().to_str()?.parse().ok()?, parent.trim().parse().ok()?))
    };
    let listing = fs::read_dir("/proc").into_iter().flatten().flatten();
    let mut others = Vec::from_iter(listing.filter_map(with_parent));
    let mut family = vec![std::process::id()];
    while let Some(at) = others.iter().position(|(_, parent)| family.contains(parent)) {
        family.push(others.swap_remove(at).0);
    }
    family.split_off(1)
}

/// A folder that is removed when it is dropped.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Result<Folder> {
        let mut leftovers = leftovers();
        let folder = TempDir::with_prefix("bfc-").map_err(|error| {
            cannot("make a temporary folder in", &env::temp_dir(), error.kind())
                .hint("`TMPDIR` names another place")
        })?;
        let path = folder.keep();
        leftovers.folders.push(path.clone());
        Ok(Folder(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let mut leftovers = leftovers();
        _ = fs::remove_dir_all(&self.0);
        leftovers.folders.retain(|folder| *folder != self.0);
    }
}

/// Runs `command` to its end and collects what it prints.
pub fn run(command: &mut Command) -> io::Result<Output> {
    // A compiler starts other programs. Only as a group can they all be killed.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let child = {
        let mut leftovers = leftovers();
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        leftovers.process_groups.push(child.id());
        child
    };
    let id = child.id();
    let output = child.wait_with_output();
    leftovers().process_groups.retain(|&group| group != id);
    output
}

/// Runs the user's program to its end.
pub fn run_program(command: &mut Command) -> io::Result<ExitStatus> {
    let mut child = {
        let mut leftovers = leftovers();
        command.spawn().inspect(|child| leftovers.program = Some(child.id()))?
    };
    child.wait()
}
