//! `bfc build`, and the steps from source to executable that `bfc run` shares.

use std::path::{Path, PathBuf};

use super::arguments::{Build, Linking};
use super::{Console, interrupt};
use crate::c;
use crate::diagnostic::{Diagnostic, Result};
use crate::driver::{Artifact, Compiler, Content, Job, Output, Target, cannot, inputs};

pub fn build(build: &Build, job: &mut Job, console: &Console) -> Result<()> {
    interrupt::clean_up_on_signals();
    job.options.exports = build.exporting.names.clone();
    let unit = job.translate_to_c()?;
    job.messages.warnings.extend(on_byte_order(&unit, build.linking.toolchain().target));
    console.show_messages(job);
    let c = c::File::new(&unit, &job.sources);
    let path = build.output.clone().unwrap_or_else(|| default_output(build));
    let artifact =
        if unit.header.is_some() { Artifact::library(&path)? } else { Artifact::Executable };
    let output = Output::new(&path, &job.sources)?;
    let header = header(&c, &path)?;
    if let Some(kept) = kept_c(&build.linking, job)? {
        if kept.is_same_as(&output) {
            return Err(Diagnostic::error("`--keep-c` and `-o` name the same file"));
        }
        kept.write(Content::Text(&c.text(job.positions())))?;
    }
    let compiler = Compiler::locate(&build.linking.toolchain())?;
    let built = compile(&c, &compiler, &artifact, job, console)?;
    output.write(if artifact == Artifact::Archive {
        Content::Data(&built)
    } else {
        Content::Executable(&built)
    })?;
    header.map_or(Ok(()), |(output, text)| output.write(Content::Text(&text)))
}

fn on_byte_order(unit: &c::Unit, target: Option<Target>) -> Option<Diagnostic> {
    let first = unit.foreign.as_ref()?.bindings().next()?;
    let target = target.or_else(Target::host).filter(|target| target.is_big_endian())?;
    let warning =
        Diagnostic::warning(format!("C is big-endian on {target}, but Forth's cells are not"));
    Some(
        warning
            .at(first.span)
            .hint("arguments, results and bytes pass rightly; wider numbers in memory do not"),
    )
}

/// If the program is a library, the place of its header beside another file, and the text.
pub fn header(c: &c::File, beside: &Path) -> Result<Option<(Output, String)>> {
    let Some((name, text)) = c.header() else { return Ok(None) };
    let path = beside.with_file_name(name);
    let is_it = |other: &Path| same_file::is_same_file(other, &path).unwrap_or(false);
    if path == beside
        || inputs::of(c).iter().any(|(input, content)| content.is_some() && is_it(input))
    {
        return Err(cannot("write the header", &path, "it is another file of the program")
            .hint("name another place for the library with `-o`"));
    }
    Ok(Some((Output::new(&path, c.sources)?, text)))
}

/// Where `--keep-c` wants the C.
pub fn kept_c(linking: &Linking, job: &Job) -> Result<Option<Output>> {
    linking.keep_c.as_ref().map(|path| Output::new(path, &job.sources)).transpose()
}

pub fn compile(
    c: &c::File,
    compiler: &Compiler,
    artifact: &Artifact,
    job: &Job,
    console: &Console,
) -> Result<Vec<u8>> {
    console.stage(format!("compiling {} lines of C with {}", c.length(), compiler.name()));
    compiler.compile(c, artifact, &job.options, &|line| console.log(line))
}

fn default_output(build: &Build) -> PathBuf {
    let suffix =
        build.linking.toolchain().target.map_or(std::env::consts::EXE_SUFFIX, Target::suffix);
    let mut name = match build.input.source().file().and_then(Path::file_stem) {
        Some(stem) if !build.exporting.names.is_empty() => {
            return format!("lib{}.a", stem.display()).into();
        }
        Some(stem) => stem.to_owned(),
        None if suffix.is_empty() => "a.out".into(),
        None => "a".into(),
    };
    name.push(suffix);
    name.into()
}
