//! `bfc run`: finds the executable in the cache or builds it, then becomes it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use clap::CommandFactory;
use clap::error::ErrorKind;

use super::arguments::{Arguments, Run};
use super::build::{compile, kept_c};
use super::{Console, FAILURE, interrupt};
use crate::c;
use crate::diagnostic::Result;
use crate::driver::temporary::{self, Folder};
use crate::driver::{Artifact, Cache, Compiler, Content, Job, Output, cannot, inputs};

/// Exits if the executable could not run here.
pub fn check_usage(run: &Run) {
    if let Some(target) = run.linking.toolchain().target.filter(|target| !target.runs_here()) {
        let message = format!("this machine cannot run a program for {target}; use `bfc build`");
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
}

pub fn run(run: &Run, job: &mut Job, console: &Console) -> Result<u8> {
    interrupt::clean_up_on_signals();
    let compiler = Compiler::locate(&run.linking.toolchain())?;
    let cache = Cache::of_user();
    let key = Cache::key(job, &compiler, &console.style());
    let cached = cache.as_ref().filter(|_| run.linking.keep_c.is_none());
    if let Some(entry) = cached.and_then(|cache| cache.find(key)) {
        console.show(&entry.warnings);
        console.log(&format!("cached: {}", entry.executable.display()));
        // If it will not start, another bfc may just have removed it: build it again.
        if let Ok(status) = hand_over(command(run, &entry.executable, console)) {
            return Ok(status);
        }
    }

    let unit = job.translate_to_c()?;
    let warnings = console.show_messages(job);
    let c = c::File::new(&unit, &job.sources);
    kept_c(&run.linking, job)?
        .map(|kept| kept.write(Content::Text(&c.text(job.positions()))))
        .transpose()?;
    let inputs = inputs::of(&c);
    let executable = compile(&c, &compiler, &Artifact::Executable, job, console)?;
    let stored =
        cache.and_then(|cache| cache.store(key, job, &inputs, &executable, &warnings).ok());
    match stored.and_then(|path| hand_over(command(run, &path, console)).ok()) {
        Some(status) => Ok(status),
        None => run_uncached(run, &executable, job, console),
    }
}

/// Without a cache the executable is temporary.
fn run_uncached(run: &Run, executable: &[u8], job: &Job, console: &Console) -> Result<u8> {
    let folder = Folder::new()?;
    let path = folder.path().join("program.exe");
    Output::new(&path, &job.sources)?.write(Content::Executable(executable))?;
    let status = match by_descriptor(&path) {
        Some((_open, path)) => {
            drop(folder);
            hand_over(command(run, &path, console))
        }
        // bfc must outlive the program to remove it.
        None => temporary::run_program(&mut command(run, &path, console)).map(exit_status),
    };
    status.map_err(|error| cannot("run", run.source().name(), error))
}

/// A path that leads to a file for as long as that is open, even once it is removed.
#[cfg(unix)]
fn by_descriptor(path: &Path) -> Option<(File, PathBuf)> {
    let file = File::open(path).ok()?;
    let path = PathBuf::from(format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&file)));
    path.exists().then_some((file, path))
}

#[cfg(not(unix))]
fn by_descriptor(_: &Path) -> Option<(File, PathBuf)> {
    None
}

fn command(run: &Run, executable: &Path, console: &Console) -> Command {
    console.end_stages();
    let mut command = Command::new(executable);
    command.args(run.arguments());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, run.source().name());
    command
}

/// Replaces this process, so that signals and the exit status are the program's own.
#[cfg(unix)]
fn hand_over(mut command: Command) -> io::Result<u8> {
    Err(std::os::unix::process::CommandExt::exec(&mut command))
}

#[cfg(not(unix))]
fn hand_over(mut command: Command) -> io::Result<u8> {
    command.status().map(exit_status)
}

fn exit_status(status: ExitStatus) -> u8 {
    // As a shell reports a death by signal.
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 | signal as u8;
    }
    status.code().map_or(FAILURE, |code| code as u8)
}
