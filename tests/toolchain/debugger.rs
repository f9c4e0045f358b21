//! With `-g`, gdb works on the lines of the user's source.

use crate::helpers::{assert_has, stdout};
use crate::samples::SAMPLES;
use crate::support::Scratch;

fn gdb(scratch: &Scratch, commands: &[&str]) -> String {
    let mut gdb = scratch.command("gdb");
    gdb.args(["-batch", "-nx", "-iex", "set debuginfod enabled off"]);
    stdout(gdb.args(commands.iter().flat_map(|command| ["-ex", command])).arg("./prog.bin"))
}

#[test]
#[ignore = "needs gdb and clang"]
fn a_step_goes_from_a_breakpoint_to_the_next_line() {
    for (sample, compiler) in SAMPLES.iter().flat_map(|sample| [(sample, "gcc"), (sample, "clang")])
    {
        let scratch = sample.scratch(sample.hello);
        scratch.build(sample.file, &["-g", "--lang", sample.language, "--cc", compiler]);
        let session = gdb(&scratch, &[&format!("break {}:2", sample.file), "run", "step"]);
        let lines: Vec<&str> = sample.hello.lines().collect();
        assert_has(&session, &format!("\n2\t{}\n3\t{}\n", lines[1], lines[2]));
    }
}

#[test]
#[ignore = "needs gdb"]
fn a_backtrace_names_the_lines_of_the_callers() {
    for (file, source) in [
        ("calls.f", "[\n^,\n]a: [\na;!\n]b:\nb;!\n"),
        ("calls.fs", ": a\nkey emit\n; : b\na\n;\nb\n"),
        ("calls.bfx", "(a):\n,.\n:(b):\n`a`\n:\n`b`\n"),
        ("calls.bf", "[\n\"x\" i\n]a! [\na:@\n]b!\nb:@\n"),
        ("calls.som", "{\n1 p\n} :A ; {\nA ~\n} :B ;\nB ~\n"),
    ] {
        let scratch = Scratch::with(file, source);
        scratch.build(file, &["-g"]);
        let session = gdb(&scratch, &[&format!("break {file}:2"), "run", "backtrace"]);
        let frames = &session[session.find("#0").unwrap()..];
        let places = [2, 4, 6].map(|line| frames.find(&format!("{file}:{line}\n")));
        assert!(places[0].is_some() && places.is_sorted() && !frames.contains("??"), "{frames}");
    }
}

#[test]
#[ignore = "needs gdb"]
fn one_command_shows_the_stack_and_the_variables() {
    for (file, source, variable) in [
        ("state.f", "7x: 1 2\n+x;+.\n", "x = 7"),
        ("state.fls", "7<\"total\" 1 2\n+<total ;+.\n", "total = 7"),
        ("state.fs", "variable total : go 7 total ! 1 2\n+ total @ + . ;\ngo\n", "total = 7"),
        ("state.bf", "7x! 1 2\n+x:+i\n", "x = 7"),
        ("state.som", "7 :A ; 1 2\n+ A +\n", "A = 7"),
    ] {
        let scratch = Scratch::with(file, source);
        scratch.build(file, &["-g"]);
        let session = gdb(&scratch, &[&format!("break {file}:2"), "run 2>&1", "call bfc_state()"]);
        assert_has(&session, "stack: 1 2\n");
        assert_has(&session, variable);
    }
}
