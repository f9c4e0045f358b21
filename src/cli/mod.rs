//! The `bfc` command.

mod arguments;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command, Common, EmitStage, MessageFormat};
use clap::Parser;

use crate::c;
use crate::context::Messages;
use crate::diagnostic::{Diagnostic, Result, render};
use crate::driver::{self, Toolchain};
use crate::language::Language;
use crate::pipeline::{self, Product, Stage};
use crate::source::{Disk, LoadError, SourceMap};

/// Runs the `bfc` command on the arguments of this process.
pub fn main() -> ExitCode {
    let status = match Arguments::parse().command {
        Command::Build { file, output, common } => Job::run(&common, |job| {
            let stem = || PathBuf::from(file.file_stem().unwrap_or_default());
            job.build(&file, &output.unwrap_or_else(stem)).map(|()| 0)
        }),
        Command::Run { file, arguments, common } => Job::run(&common, |job| {
            let failed = |error| Diagnostic::error(format!("cannot run the program: {error}"));
            let folder = tempfile::tempdir().map_err(failed)?;
            let executable = folder.path().join("program");
            job.build(&file, &executable)?;
            let status = std::process::Command::new(executable).args(arguments).status();
            Ok(status.map_err(failed)?.code().unwrap_or(1) as u8)
        }),
        Command::Emit { file, output, stage, no_runtime, common } => Job::run(&common, |job| {
            let stage = match stage {
                EmitStage::Ast => Stage::Ast,
                EmitStage::Ir => Stage::Ir,
                EmitStage::C => Stage::C,
            };
            let text = job.translate(&file, stage, !no_runtime)?;
            let written = match output {
                Some(path) => std::fs::write(path, text),
                None => io::stdout().write_all(text.as_bytes()),
            };
            written.map(|()| 0).map_err(|error| Diagnostic::error(format!("cannot write: {error}")))
        }),
        Command::Check { files, common } => files.iter().fold(0, |status, file| {
            status | Job::run(&common, |job| job.translate(file, Stage::Checked, false).map(|_| 0))
        }),
        Command::Languages => {
            for language in Language::ALL {
                println!(
                    "{:15}{language:22}.{}",
                    language.name(),
                    language.extensions().join(" .")
                );
            }
            0
        }
    };
    ExitCode::from(status)
}

/// The work on one program.
struct Job<'a> {
    common: &'a Common,
    sources: SourceMap,
}

impl Job<'_> {
    /// Does the work, reports its error, and gives the exit status.
    fn run(common: &Common, work: impl FnOnce(&mut Job) -> Result<u8>) -> u8 {
        let mut job = Job { common, sources: SourceMap::new(Disk) };
        work(&mut job).unwrap_or_else(|error| {
            job.report(&error);
            1
        })
    }

    fn build(&mut self, file: &Path, output: &Path) -> Result<()> {
        let c = self.translate(file, Stage::C, true)?;
        let options = self.common.options();
        let toolchain = Toolchain {
            optimisation: options.optimisation,
            debug: options.debug,
            verbose: self.common.verbose,
        };
        driver::build(&c, output, &toolchain)
    }

    fn translate(&mut self, path: &Path, stage: Stage, runtime: bool) -> Result<String> {
        let file = if path == Path::new("-") {
            let mut bytes = Vec::new();
            let read = io::stdin().read_to_end(&mut bytes).map_err(LoadError::Unreadable);
            read.and_then(|_| self.sources.add(Path::new("<stdin>"), &bytes))
        } else {
            self.sources.load(path)
        };
        let file = file.map_err(|error| {
            Diagnostic::error(format!("cannot open `{}`: {error}", path.display()))
        })?;
        let options = self.common.options();
        let mut messages = Messages::default();
        let product = pipeline::translate(&mut self.sources, file, &options, stage, &mut messages);
        let remarks = messages.remarks.iter().filter(|_| self.common.verbose);
        messages.warnings.iter().chain(remarks).for_each(|message| self.report(message));
        Ok(match product? {
            Product::Listing(text) => text,
            Product::C(unit) => c::write(
                &unit,
                &self.sources,
                c::Layout { runtime, line_directives: options.debug },
            ),
        })
    }

    fn report(&self, diagnostic: &Diagnostic) {
        let text = match self.common.message_format {
            MessageFormat::Human => render::human(diagnostic, &self.sources),
            MessageFormat::Json => render::json(diagnostic, &self.sources),
        };
        // If stderr is closed, there is nowhere left to say so.
        _ = writeln!(anstream::stderr(), "{text}");
    }
}
