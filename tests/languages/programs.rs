//! The examples and the benchmark programs print what is stored beside them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Scratch;

/// The files below a folder of the project, in order.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        paths.flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect();
    files.sort();
    files
}

pub fn is_program(path: &Path) -> bool {
    let mut extensions = bfc::Language::ALL.iter().flat_map(|language| language.extensions());
    extensions.any(|&known| path.extension().is_some_and(|extension| extension == known))
}

/// Builds each program without naming its language, and runs it on the input that `beside` finds.
fn check_all(folder: &str, beside: impl Fn(&Path, &str) -> PathBuf) {
    // Those in `c/` need more than bfc, and `tests/toolchain/` runs them.
    let stands_alone = |path: &PathBuf| is_program(path) && !path.parent().unwrap().ends_with("c");
    let programs: Vec<PathBuf> = files_in(folder).into_iter().filter(stands_alone).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let input = fs::read(beside(&program, "in")).unwrap_or_default();
        let expected = fs::read(beside(&program, "out")).unwrap();
        let scratch = Scratch::new();
        let ran = scratch.build(program.to_str().unwrap(), &[]).write_stdin(input).assert();
        ran.append_context("program", program.display().to_string()).success().stdout(expected);
    }
}

#[test]
fn examples_print_their_stored_output() {
    check_all("examples", |program, ending| format!("{}.{ending}", program.display()).into());
}

#[test]
fn benchmarks_are_right_on_their_small_inputs() {
    check_all("benches/programs", |program, ending| {
        program.with_extension(format!("small.{ending}"))
    });
}
