//! All that bfc says on standard error: diagnostics, `-v`'s log and the stage of a long build.

use std::io::Write;
use std::mem;

use super::arguments::MessageFormat;
use super::progress::Progress;
use crate::diagnostic::{Diagnostic, render};
use crate::driver::Job;
use crate::source::{Disk, SourceMap};

#[derive(Default)]
pub struct Console {
    format: MessageFormat,
    verbose: bool,
    progress: Option<Progress>,
}

impl Console {
    pub fn new(format: MessageFormat, verbose: bool) -> Console {
        let progress = (format == MessageFormat::Human).then(Progress::on_terminal).flatten();
        Console { format, verbose, progress }
    }

    /// Differs between consoles that would show different messages.
    pub fn style(&self) -> String {
        format!("{:?}", self.format)
    }

    /// Names what the build is doing from now on.
    pub fn stage(&self, stage: String) {
        self.progress.iter().for_each(|progress| progress.set(Some(stage.clone())));
    }

    /// Leaves the terminal to others.
    pub fn end_stages(&self) {
        self.progress.iter().for_each(|progress| progress.set(None));
    }

    /// A line that only `-v` shows.
    pub fn log(&self, line: &str) {
        match self.format {
            _ if !self.verbose => {}
            MessageFormat::Human => self.show(&format!("{line}\n")),
            MessageFormat::Json => self.show(&self.render_alone(&Diagnostic::note(line))),
        }
    }

    pub fn report(&self, diagnostic: &Diagnostic, sources: &SourceMap) {
        self.show(&self.render(diagnostic, sources));
    }

    /// Shows the messages that the job has gathered since the last call, and returns its warnings.
    pub fn show_messages(&self, job: &mut Job) -> String {
        let messages = mem::take(&mut job.messages);
        let warnings: String =
            messages.warnings.iter().map(|warning| self.render(warning, &job.sources)).collect();
        self.show(&warnings);
        for remark in messages.remarks.iter().filter(|_| self.verbose) {
            self.report(remark, &job.sources);
        }
        messages.errors.iter().for_each(|error| self.report(error, &job.sources));
        warnings
    }

    /// Prints whole lines, in colour only where that is wanted.
    pub fn show(&self, text: &str) {
        let _line_is_clear = self.progress.as_ref().map(Progress::hide);
        // If stderr is closed, there is nowhere left to say so.
        _ = anstream::stderr().write_all(text.as_bytes());
    }

    /// A message that points at no source.
    pub fn render_alone(&self, diagnostic: &Diagnostic) -> String {
        self.render(diagnostic, &SourceMap::new(Disk))
    }

    fn render(&self, diagnostic: &Diagnostic, sources: &SourceMap) -> String {
        match self.format {
            MessageFormat::Human => render::human(diagnostic, sources) + "\n",
            MessageFormat::Json => render::json(diagnostic, sources) + "\n",
        }
    }
}
