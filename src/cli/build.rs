//! `bfc build`, and the steps from source to executable that `bfc run` shares.

use std::path::{Path, PathBuf};

use super::arguments::{Build, Linking};
use super::{Console, interrupt};
use crate::c;
use crate::diagnostic::{Diagnostic, Result};
use crate::driver::{Compiler, Content, Job, Output, Target};

pub fn build(build: &Build, job: &mut Job, console: &Console) -> Result<()> {
    interrupt::clean_up_on_signals();
    let unit = job.translate_to_c()?;
    console.show_messages(job);
    let c = c::File::new(&unit, &job.sources);
    let path = build.output.clone().unwrap_or_else(|| default_output(build));
    let output = Output::new(&path, &job.sources)?;
    if let Some(kept) = kept_c(&build.linking, job)? {
        if kept.is_same_as(&output) {
            return Err(Diagnostic::error("`--keep-c` and `-o` name the same file"));
        }
        kept.write(Content::Text(&c.text(job.positions())))?;
    }
    let compiler = Compiler::locate(&build.linking.toolchain())?;
    output.write(Content::Executable(&compile(&c, &compiler, job, console)?))
}

/// Where `--keep-c` wants the C.
pub fn kept_c(linking: &Linking, job: &Job) -> Result<Option<Output>> {
    linking.keep_c.as_ref().map(|path| Output::new(path, &job.sources)).transpose()
}

pub fn compile(c: &c::File, compiler: &Compiler, job: &Job, console: &Console) -> Result<Vec<u8>> {
    console.stage(format!("compiling {} lines of C with {}", c.length(), compiler.name()));
    compiler.compile(c, &job.options, &|line| console.log(line))
}

fn default_output(build: &Build) -> PathBuf {
    let suffix =
        build.linking.toolchain().target.map_or(std::env::consts::EXE_SUFFIX, Target::suffix);
    let mut name = match build.input.source().file().and_then(Path::file_stem) {
        Some(stem) => stem.to_owned(),
        None if suffix.is_empty() => "a.out".into(),
        None => "a".into(),
    };
    name.push(suffix);
    name.into()
}
