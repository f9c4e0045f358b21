//! The `bfc` command: arguments in; files, messages and an exit status out.

mod arguments;
mod build;
mod console;
mod emit;
mod interrupt;
mod manual;
mod progress;
mod run;
mod script;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, CacheCommand, Command, Translation};
use clap::Parser;
use console::Console;

use crate::diagnostic::{Diagnostic, Result};
use crate::driver::{Cache, Job, cannot};
use crate::language::Language;
use crate::pipeline::Stage;

/// The status after an error in the program or the build. After wrong usage, clap exits with 2.
const FAILURE: u8 = 1;

/// Runs the `bfc` command on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = script::separate_arguments(std::env::args_os().collect());
    ExitCode::from(match Arguments::parse_from(arguments).command {
        Command::Build(build) => with_job(&build.file, &build.translation, |job, console| {
            build::build(&build, job, console).map(|()| 0)
        }),
        Command::Run(run) => {
            run::check_usage(&run);
            with_job(&run.file, &run.translation, |job, console| run::run(&run, job, console))
        }
        Command::Emit(emit) => with_job(&emit.file, &emit.translation, |job, console| {
            emit::emit(&emit, job, console).map(|()| 0)
        }),
        Command::Check { files, translation, .. } => {
            let check = |job: &mut Job, _: &Console| job.translate(Stage::Checked).map(|_| 0);
            files.iter().map(|file| with_job(file, &translation, check)).max().unwrap_or(0)
        }
        Command::Languages => print_or_report(Ok(languages())),
        Command::Cache(command) => print_or_report(cache(command)),
        Command::Completions { shell } => print_or_report(Ok(manual::completions(shell))),
        Command::Man => print_or_report(manual::man_page()),
    })
}

/// Does `work` on the program in `file`, reports what there is to say, and gives the exit status.
fn with_job(
    file: &Path,
    translation: &Translation,
    work: impl FnOnce(&mut Job, &Console) -> Result<u8>,
) -> u8 {
    let console = Console::new(translation.message_format, translation.verbose);
    let mut job = Job::new(translation.options());
    let result = job.open(file).and_then(|()| {
        console.stage(format!("translating {}", file.display()));
        work(&mut job, &console)
    });
    console.show_messages(&mut job);
    result.unwrap_or_else(|error| {
        console.report(&error, &job.sources);
        FAILURE
    })
}

fn print_or_report(text: Result<String>) -> u8 {
    let Err(error) = text.and_then(|text| print(&text)) else { return 0 };
    Console::default().report(&error, &Job::new(Default::default()).sources);
    FAILURE
}

/// Writes to standard output. A reader that has seen enough, as `head` has, is no error.
fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(cannot("write", Path::new("<stdout>"), error))
        }
        _ => Ok(()),
    }
}

fn languages() -> String {
    let row = |language: &Language| {
        format!("{:15}{language:22}.{}\n", language.name(), language.extensions().join(" ."))
    };
    Language::ALL.iter().map(row).collect()
}

fn cache(command: CacheCommand) -> Result<String> {
    let cache = Cache::of_user().ok_or_else(|| {
        Diagnostic::error("there is no home folder to hold a cache").hint("set `BFC_CACHE_DIR`")
    })?;
    let folder = cache.folder();
    match command {
        CacheCommand::Dir => Ok(format!("{}\n", folder.display())),
        CacheCommand::Clean => {
            let freed = cache.shrink_to(0).map_err(|error| cannot("empty", folder, error))?;
            Ok(format!("removed {} KB from {}\n", freed.div_ceil(1024), folder.display()))
        }
    }
}
