//! The `bfc` command: arguments in; files, messages and an exit status out.

mod arguments;
mod build;
mod console;
mod emit;
mod exhaustion;
mod interrupt;
mod manual;
mod progress;
mod run;
mod script;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Action, Arguments, CacheCommand, Command, Translation};
use clap::Parser;
use console::Console;

use crate::diagnostic::{Diagnostic, Result, Severity};
use crate::driver::{Cache, Job, Source, cannot};
use crate::language::Language;
use crate::pipeline::Stage;

/// The status after an error in the program or the build. After wrong usage, clap exits with 2.
const FAILURE: u8 = 1;

/// Runs the `bfc` command on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = script::separate_arguments(std::env::args_os().collect());
    let command = Arguments::parse_from(&arguments).command;
    ExitCode::from(match command {
        Command::Translate(action) => {
            let statuses = action.sources().into_iter().map(|source| {
                let own = source.file().and_then(|file| script::with_first_line(&arguments, file));
                translate(own.as_ref().unwrap_or(&action), &source)
            });
            statuses.max().unwrap_or(0)
        }
        Command::Lsp(lsp) => {
            print_or_report(crate::lsp::serve(lsp.translation.options()).map(|()| String::new()))
        }
        Command::Languages => print_or_report(Ok(languages())),
        Command::Cache(command) => print_or_report(cache(command)),
        Command::Completions { shell } => print_or_report(Ok(manual::completions(shell))),
        Command::Man => print_or_report(manual::man_page()),
    })
}

/// Carries out a command on one program, and gives the exit status.
fn translate(action: &Action, source: &Source) -> u8 {
    match action {
        Action::Build(build) => with_job(source, &build.translation, |job, console| {
            build::build(build, job, console).map(|()| 0)
        }),
        Action::Run(run) => {
            run::check_usage(run);
            with_job(source, &run.translation, |job, console| run::run(run, job, console))
        }
        Action::Emit(emit) => with_job(source, &emit.translation, |job, console| {
            emit::emit(emit, job, console).map(|()| 0)
        }),
        Action::Check(check) => with_job(source, &check.translation, |job, _| {
            if !check.translation.deny_warnings {
                job.translate(Stage::Checked)?;
            }
            Ok(0)
        }),
    }
}

/// Does `work` on a program, reports what there is to say, and gives the exit status.
fn with_job(
    source: &Source,
    translation: &Translation,
    work: impl FnOnce(&mut Job, &Console) -> Result<u8>,
) -> u8 {
    let console = Console::new(translation.message_format, translation.verbose);
    exhaustion::report_instead_of_aborting(&console);
    let mut job = Job::new(translation.options());
    let result = job.open(source).and_then(|()| {
        console.stage(format!("translating {}", source.name().display()));
        if translation.deny_warnings {
            deny_warnings(&mut job, &console)?;
        }
        work(&mut job, &console)
    });
    console.show_messages(&mut job);
    result.unwrap_or_else(|error| {
        console.report(&error, &job.sources);
        FAILURE
    })
}

fn deny_warnings(job: &mut Job, console: &Console) -> Result<()> {
    job.translate(Stage::Checked)?;
    if job.messages.warnings.iter().any(|one| one.severity == Severity::Warning) {
        return Err(Diagnostic::error("there are warnings, and `--deny-warnings` is given"));
    }
    console.show_messages(job);
    Ok(())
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
