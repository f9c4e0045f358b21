//! One test for each case of `tests/cases/*.toml`.
//!
//! `tests/cases/README.md` describes the format. These variables try other compilers and targets:
//!
//! - `BFC_TEST_LEVELS`: the levels to try each case at, such as `-O0 -O2`, in place of its usual one
//! - `BFC_TEST_FLAGS`: more flags for `bfc build`, such as `--target aarch64-linux-gnu --static`
//! - `BFC_TEST_CFLAGS`: more flags for the C compiler; if it is unset, that runs at `-O0`
//! - `BFC_TEST_RUNNER`: the command that runs a binary, such as `qemu-aarch64`
//! - `BFC_TEST_SAMPLE`: how many cases to take from each file, evenly spread

mod support;

use std::collections::BTreeMap;
use std::error::Error;
use std::num::NonZero;
use std::path::Path;
use std::process::{ExitCode, Output};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use regex::Regex;
use serde::Deserialize;
use support::Scratch;

/// How many cases of each file run if neither a filter nor levels are given.
const USUAL_SAMPLE: usize = 40;

#[derive(Deserialize)]
struct CaseFile {
    lang: String,
    case: Vec<Case>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    #[serde(rename = "basis")]
    _basis: String,
    source: String,
    stdin: String,
    files: BTreeMap<String, String>,
    flags: Vec<String>,
    stdout: Option<String>,
    stdout_hex: Option<String>,
    stdout_re: Option<String>,
    wrote: BTreeMap<String, String>,
    exit: i32,
    fails: Option<Step>,
    error: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    Build,
    Run,
    Any,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (arguments, mut trials) = (Arguments::from_args(), Vec::new());
    let wants_all = arguments.filter.is_some() || !words_of("BFC_TEST_LEVELS").is_empty();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"))? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let CaseFile { lang, case: cases } = toml::from_str(&fs::read_to_string(&path)?)?;
        let group = path.file_stem().unwrap_or_default().to_string_lossy();
        let sample = cases.iter().step_by(sample_step(cases.len(), wants_all)?);
        for (number, case) in sample.enumerate() {
            for level in levels(number) {
                let name = format!("{group}::{}::{}", case.name, level.trim_start_matches('-'));
                let (case, lang) = (case.clone(), lang.clone());
                trials.push(Trial::test(name, move || case.check(&lang, &level)));
            }
        }
    }
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    Ok(libtest_mimic::run(&arguments, trials).exit_code())
}

/// Both levels take too long for every day, so the cases of a file take turns.
fn levels(number: usize) -> Vec<String> {
    let chosen = words_of("BFC_TEST_LEVELS");
    if chosen.is_empty() { vec![["-O2", "-O0"][number % 2].into()] } else { chosen }
}

fn sample_step(cases: usize, wants_all: bool) -> Result<usize, Box<dyn Error>> {
    let wanted = match env::var("BFC_TEST_SAMPLE") {
        Ok(wanted) => wanted.parse::<NonZero<usize>>()?.get(),
        Err(_) if wants_all => return Ok(1),
        Err(_) => USUAL_SAMPLE,
    };
    Ok(cases.div_ceil(wanted).max(1))
}

fn words_of(variable: &str) -> Vec<String> {
    shlex::split(&env::var(variable).unwrap_or_default()).unwrap_or_default()
}

fn program_name(lang: &str) -> &'static str {
    match lang {
        "false" | "falsish" => "prog.f",
        "brainfuck" => "prog.b",
        "brainfuck-ext" => "prog.bfx",
        "bogusforth" => "prog.bf",
        "som" => "prog.som",
        _ => "prog.fs",
    }
}

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), Failed> {
    if holds { Ok(()) } else { Err(complaint().into()) }
}

impl Case {
    fn check(&self, lang: &str, level: &str) -> Result<(), Failed> {
        let program = program_name(lang);
        let scratch = Scratch::with(program, &self.source);
        self.files.iter().for_each(|(name, text)| scratch.write(name, text));
        // The binary lies elsewhere, since a case may list its own folder.
        let elsewhere = Scratch::new();
        let binary = elsewhere.path("prog.bin");

        let mut build = scratch.bfc(&["build", program, "--lang", lang, level, "-o"]);
        // The C compiler's optimiser takes most of the time, and CI tries it.
        build.envs(std::env::var_os("BFC_TEST_CFLAGS").is_none().then_some(("CFLAGS", "-O0")));
        let built =
            build.arg(&binary).args(&self.flags).args(words_of("BFC_TEST_FLAGS")).output()?;
        if !built.status.success() {
            return self.check_failure(Step::Build, &built, program);
        }
        require(self.fails != Some(Step::Build), || "the build should have failed".into())?;

        let mut words = words_of("BFC_TEST_RUNNER");
        words.push(binary.to_string_lossy().into_owned());
        let ran = scratch
            .command(&words[0])
            .args(&words[1..])
            .write_stdin(self.stdin.clone())
            .output()?;
        if self.fails.is_some() || ran.status.code() != Some(self.exit) {
            self.check_failure(Step::Run, &ran, program)?;
        }
        self.check_stdout(&ran.stdout)?;
        self.wrote.iter().try_for_each(|(name, expected)| {
            let written = fs::read_to_string(scratch.path(name))?;
            require(written == *expected, || format!("{name} holds {written:?}"))
        })
    }

    fn check_failure(&self, step: Step, output: &Output, program: &str) -> Result<(), Failed> {
        let message = String::from_utf8_lossy(&output.stderr);
        let files = self.files.keys().filter_map(|path| path.rsplit('/').next()).chain([program]);
        let files: Vec<String> = files.map(regex::escape).collect();
        let as_expected = [Some(step), Some(Step::Any)].contains(&self.fails)
            && output.status.code() == Some(1)
            && Regex::new(&format!(r"({}):\d+", files.join("|")))?.is_match(&message)
            && message.to_lowercase().contains(&self.error.to_lowercase());
        require(as_expected, || format!("{step:?} ended with {}:\n{message}", output.status))
    }

    fn check_stdout(&self, stdout: &[u8]) -> Result<(), Failed> {
        let text = String::from_utf8_lossy(stdout);
        if let Some(expected) = &self.stdout {
            require(stdout == expected.as_bytes(), || {
                format!("printed {text:?}, not {expected:?}")
            })?;
        }
        if let Some(expected) = &self.stdout_hex {
            let hex: String = stdout.iter().map(|byte| format!("{byte:02x}")).collect();
            require(hex == expected.replace(' ', ""), || format!("printed {hex}, not {expected}"))?;
        }
        if let Some(pattern) = &self.stdout_re {
            let matches = Regex::new(&format!(r"\A(?:{pattern})\z"))?.is_match(&text);
            require(matches, || format!("printed {text:?}, which does not match {pattern:?}"))?;
        }
        Ok(())
    }
}
