//! The public interface: a [`Program`] becomes C or an executable, or gives an [`Error`].

use std::path::{Path, PathBuf};

use crate::c;
use crate::diagnostic::{self, render};
use crate::driver::{Artifact, Compiler, Content, Job, Output, Toolchain};
use crate::language::Language;
use crate::options::{Optimisation, Options};

/// A program to compile.
#[derive(Clone, Debug)]
pub struct Program {
    path: PathBuf,
    source: Vec<u8>,
    options: Options,
}

impl Program {
    /// The program whose main file holds `source`, in any encoding that bfc reads.
    ///
    /// No file need exist at `path`. It names the program in messages, its extension helps to
    /// choose the language, and included files are looked for beside it.
    pub fn new(path: impl Into<PathBuf>, source: impl Into<Vec<u8>>) -> Program {
        Program { path: path.into(), source: source.into(), options: Options::default() }
    }

    /// Sets the language, which is otherwise chosen by the extension and the text.
    #[must_use]
    pub fn language(mut self, language: Language) -> Program {
        self.options.language = Some(language);
        self
    }

    /// Chooses between the optimised translation, which is the default, and the plain one.
    #[must_use]
    pub fn optimise(mut self, optimise: bool) -> Program {
        self.options.optimisation = if optimise { Optimisation::Full } else { Optimisation::None };
        self
    }

    /// Translates the program to one self-contained C file.
    ///
    /// # Errors
    ///
    /// If the program has an error, or its language cannot be told.
    pub fn to_c(&self) -> Result<String, Error> {
        self.with_job(|job| {
            Ok(c::File::new(&job.translate_to_c()?, &job.sources).text(job.positions()))
        })
    }

    /// Builds an executable for this machine, with the C compiler that `CC` names or the system's.
    ///
    /// # Errors
    ///
    /// As [`to_c`](Program::to_c), and if there is no C compiler or `output` cannot be written.
    /// A file at `output` is then left as it was.
    pub fn build(&self, output: impl AsRef<Path>) -> Result<(), Error> {
        self.with_job(|job| {
            let unit = job.translate_to_c()?;
            let c = c::File::new(&unit, &job.sources);
            let output = Output::new(output.as_ref(), &job.sources)?;
            let compiler = Compiler::locate(&Toolchain::default())?;
            output.write(Content::Executable(&compiler.compile(
                &c,
                &Artifact::Executable,
                &job.options,
                &|_| {},
            )?))
        })
    }

    fn with_job<T>(
        &self,
        work: impl FnOnce(&mut Job) -> diagnostic::Result<T>,
    ) -> Result<T, Error> {
        let mut job = Job::new(self.options.clone());
        job.add(&self.path, &self.source).and_then(|()| work(&mut job)).map_err(|error| {
            let errors = job.messages.errors.iter().chain([&error]);
            let report =
                Vec::from_iter(errors.map(|error| render::human(error, &job.sources))).join("\n");
            Error { report: anstream::adapter::strip_str(&report).to_string() }
        })
    }
}

/// Why a program could not be compiled.
///
/// It displays as `bfc` prints it: for each error the message, the position, the source line and hints.
#[derive(Clone, Debug, derive_more::Display)]
pub struct Error {
    report: String,
}

impl std::error::Error for Error {}
