//! Times calls from Forth to C and from C to Forth, beside the same calls within C.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use bfc::Language;

use crate::Result;
use crate::cost::{Bench, Job};

/// The words of `words.fs`, and how often each is called.
const EXPORTS: [(&str, u32); 4] =
    [("mix", 300_000_000), ("percent", 200_000_000), ("tally", 300_000_000), ("gcd", 20_000_000)];

pub fn measure(bench: &Bench) -> Result<()> {
    println!("\n| Loop | C, seconds | bfc / C |\n|-|-:|-:|");
    calls_to_c(bench)?;
    calls_from_c(bench)
}

fn calls_to_c(bench: &Bench) -> Result<()> {
    let library = bench.path("libstep.a");
    cc(bench, &source("step.c"), "step.o", ["-c"])?;
    let mut archive = Command::new("ar");
    archive.arg("rc").arg(&library).arg(bench.path("step.o"));
    bench.once(&mut archive.into())?;
    cc(bench, &source("calls.c"), "twin", [&library])?;
    let mut build = bench.bfc("build", Language::Forth, &source("calls.fs"), "ours");
    build.command.env("LIBRARY_PATH", bench.path(""));
    bench.once(&mut build)?;
    compare(bench, "Forth calls `step`")
}

fn calls_from_c(bench: &Bench) -> Result<()> {
    let mut build = bench.bfc("build", Language::Forth, &source("words.fs"), "libwords.a");
    build.command.args(EXPORTS.iter().flat_map(|(word, _)| ["--export", word]));
    build.command.args(["--export", "count-calls"]);
    bench.once(&mut build)?;
    for (word, rounds) in EXPORTS {
        for (output, library) in [("twin", source("words.c")), ("ours", bench.path("libwords.a"))] {
            let flags = [format!("-DWORD=words_{word}"), format!("-DROUNDS={rounds}")];
            let files = ["-I".into(), bench.path(""), library, "-lm".into()];
            cc(bench, &source("host.c"), output, flags.map(PathBuf::from).iter().chain(&files))?;
        }
        compare(bench, &format!("C calls `{word}`"))?;
    }
    Ok(())
}

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/c").join(name)
}

fn cc(
    bench: &Bench,
    file: &Path,
    output: &str,
    more: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> Result<()> {
    let mut job = bench.cc(file, output);
    job.command.args(more);
    bench.once(&mut job).map(drop)
}

/// Races the binaries `twin` and `ours`, which must print the same.
fn compare(bench: &Bench, title: &str) -> Result<()> {
    let start = |binary| Job::from(Command::new(bench.path(binary)));
    bench.once(&mut start("twin"))?;
    let printed = fs::read(bench.path("stdout"))?;
    let mut jobs = ["twin", "ours"].map(|binary| Job { output: Some(&printed), ..start(binary) });
    let costs = bench.race(&mut jobs, bench.runs)?;
    let [c, ours] = [costs[0].cpu_seconds, costs[1].cpu_seconds];
    println!("| {title} | {c:.1} | {:.2} |", ours / c);
    Ok(())
}
