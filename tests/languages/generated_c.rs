//! Snapshots of the generated C of the stack languages, under its source. Read their diffs as code.

use crate::support::Scratch;

const FACTORIAL: &str = "[$1>[$1-f;!*]?]f:\n10f;!.\n";

fn translation(file: &str, source: &str, flags: &[&str]) -> String {
    let c = Scratch::with(file, source).emit(file, flags);
    format!("{source}\n{}", c.replace(env!("CARGO_PKG_VERSION"), "VERSION"))
}

fn program_part(file: &str, source: &str) -> String {
    translation(file, source, &["--no-runtime"])
}

#[test]
fn false_factorial() {
    insta::assert_snapshot!(program_part("fact.f", FACTORIAL));
}

#[test]
fn false_factorial_unoptimised() {
    insta::assert_snapshot!(translation("fact.f", FACTORIAL, &["--no-runtime", "-O0"]));
}

#[test]
fn false_hello_with_its_runtime() {
    insta::assert_snapshot!(translation("hello.f", "\"Hello\n\"\n", &[]));
}

#[test]
fn false_factorial_at_the_earlier_stages() {
    let scratch = Scratch::with("fact.f", FACTORIAL);
    let [ast, ir] = ["ast", "ir"].map(|stage| scratch.emit("fact.f", &["--stage", stage]));
    insta::assert_snapshot!(format!("{FACTORIAL}\n{ast}\n{ir}"));
}

#[test]
fn falsish_hanoi() {
    insta::assert_snapshot!(program_part("hanoi.fls", include_str!("../../examples/hanoi.fls")));
}

#[test]
fn bogusforth_collatz() {
    insta::assert_snapshot!(program_part("collatz.bf", include_str!("../../examples/collatz.bf")));
}

#[test]
fn som_sum_of_odd_squares() {
    insta::assert_snapshot!(program_part("squares.som", "l i ,\n{ 2 % } ,\n{ _ * } %\n{ + } *\n"));
}

#[test]
fn emitted_c_builds_by_itself() {
    let scratch = Scratch::with("fact.f", FACTORIAL);
    scratch.write("fact.c", scratch.emit("fact.f", &[]));
    scratch.command("cc").args(["fact.c", "-lm", "-o", "fact.bin"]).assert().success();
    scratch.command(scratch.path("fact.bin")).assert().success().stdout("3628800");
}

#[test]
fn only_a_program_that_can_run_text_carries_an_evaluator() {
    let has_evaluator = |source: &str| {
        Scratch::with("prog.fls", source).emit("prog.fls", &[]).contains("bfc_falsish_evaluate")
    };
    assert!(has_evaluator("`^`[!"));
    assert!(!has_evaluator("`^`[, [1.]F: F;!"));
}
