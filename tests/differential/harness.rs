//! Builds and runs generated programs, and compares what they do.

use std::path::Path;

use crate::dice::Dice;
use crate::support::Scratch;

/// How many programs a language gets in an ordinary test run.
const QUICK_PROGRAMS: u64 = 3;

/// A valid program that ends.
#[derive(Default)]
pub struct Program {
    pub source: String,
    pub stdin: Vec<u8>,
    /// More arguments for `bfc build`.
    pub flags: Vec<String>,
}

/// All that a run shows.
#[derive(Debug, PartialEq, Eq)]
pub struct Behaviour {
    pub stdout: String,
    pub stderr: String,
    pub status: Option<i32>,
}

impl Behaviour {
    pub fn of(scratch: &Scratch, binary: impl AsRef<Path>, stdin: &[u8]) -> Behaviour {
        let output =
            scratch.command(binary).env("BFC_SEED", "1").write_stdin(stdin).output().unwrap();
        Behaviour {
            stdout: output.stdout.escape_ascii().to_string(),
            stderr: String::from_utf8_lossy(&output.stderr)
                .split_inclusive('\n')
                .filter(|line| {
                    !line.starts_with("  called from ") && !line.starts_with("  and from ")
                })
                .map(settled)
                .collect(),
            status: output.status.code(),
        }
    }
}

/// A line of stderr, less what an optimiser may change. Brainfuck may blame any command of a
/// straight run for leaving the tape, and an index that is resolved in the build is not shown.
fn settled(line: &str) -> String {
    let start = line.find("error: cell out of range: the pointer is").unwrap_or(0);
    match line.split_once(": there is no item ") {
        Some((underflow, _)) => format!("{underflow}\n"),
        None => line[start..].to_owned(),
    }
}

/// One program, written to `file` in a folder of its own.
pub struct Trial<'a> {
    pub program: &'a Program,
    pub scratch: Scratch,
    /// What it does at `-O0`.
    pub plain: Behaviour,
    seed: u64,
}

impl Trial<'_> {
    #[track_caller]
    pub fn expect<T: PartialEq + std::fmt::Debug>(&self, contender: &str, theirs: T, plain: T) {
        let (seed, source) = (self.seed, &self.program.source);
        assert_eq!(theirs, plain, "{contender} differs from -O0 for seed {seed}:\n{source}");
    }
}

/// Compares a Brainfuck program that runs from tables: as machine code for odd seeds, and else step
/// by step for its first rounds.
pub fn compare_tables(trial: &Trial, file: &str) {
    let mut build =
        trial.scratch.bfc(&["build", file, "--most-compiled=0", "-O1", "-o", "tables.bin"]);
    build
        .args(&trial.program.flags)
        .args(compiler())
        .env("CFLAGS", format!("-DBFC_TAPE_COLD_ROUNDS={}", (1 - trial.seed % 2) * 5));
    build.assert().success();
    let tabled =
        Behaviour::of(&trial.scratch, trial.scratch.path("tables.bin"), &trial.program.stdin);
    trial.expect("tables", &tabled, &trial.plain);
}

/// `CC` would also reach the build scripts of our own dependencies.
fn compiler() -> Option<String> {
    std::env::var("BFC_CC").map(|command| format!("--cc={command}")).ok()
}

/// Compares `-O2` with `-O0` on each program, then hands it to `more` for other comparisons.
pub fn compare(
    language: &str,
    file: &str,
    generate: impl Fn(&mut Dice) -> Program,
    mut more: impl FnMut(&Trial),
) {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count) = (setting("BFC_FIRST_SEED", 0), setting("BFC_PROGRAMS", QUICK_PROGRAMS));
    let mut failing = 0;
    for seed in first..first + count {
        let program = generate(&mut Dice::new(seed));
        let scratch = Scratch::with(file, &program.source);
        let [plain, optimised] = ["-O0", "-O2"].map(|level| {
            let mut build =
                scratch.bfc(&["build", file, "--lang", language, level, "-o", "prog.bin"]);
            let built = build.args(&program.flags).args(compiler()).output().unwrap();
            let complaint = String::from_utf8_lossy(&built.stderr);
            assert!(
                built.status.success(),
                "seed {seed} does not build at {level}: {complaint}\n{}",
                program.source
            );
            Behaviour::of(&scratch, scratch.path("prog.bin"), &program.stdin)
        });
        let trial = Trial { program: &program, scratch, plain, seed };
        trial.expect("-O2", &optimised, &trial.plain);
        let is_orderly = optimised.status.is_some() && !optimised.stderr.contains("internal error");
        assert!(is_orderly, "seed {seed} ends badly: {optimised:?}\n{}", program.source);
        more(&trial);
        failing += u64::from(trial.plain.status != Some(0));
    }
    println!("{language}: {count} programs agree, {failing} of them by failing alike");
}
