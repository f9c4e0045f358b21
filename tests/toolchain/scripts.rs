//! Programs with a `#!` line, and programs on the command line.

use crate::helpers::{assert_error, assert_has, stderr};
use crate::support::Scratch;

const ARGUMENTS: &str = ": m argc @ 1 ?do i arg type '|' emit loop ; m";

/// Prints 1 if a cell holds 256, and otherwise 0.
const WIDTH: &str = "++++++++++++++++[>++++++++++++++++<-]>[>+<[-]]>>++++++[<++++++++>-]<.";

#[test]
fn a_script_gets_every_argument_unchanged() {
    let scratch = Scratch::new();
    scratch
        .write_executable("show", &format!("#!/usr/bin/env -S bfc run --lang forth\n{ARGUMENTS}"));
    for start in ["./show", "bfc run ./show", "bfc run -O2 ./show"] {
        let line = format!(r#"PATH="${{BFC%/*}}:$PATH" {start} -- --help -O0 '' x"#);
        scratch.shell(&line).assert().success().stdout("--|--help|-O0||x|");
    }
}

#[test]
fn every_command_obeys_the_first_line_unless_it_is_told_otherwise() {
    let scratch =
        Scratch::with("wide.b", format!("#!/usr/bin/env -S bfc run --cell-bits 16\r\n{WIDTH}"));
    scratch.bfc(&["run", "wide.b"]).assert().stdout("1");
    scratch.build("wide.b", &[]).assert().stdout("1");
    scratch.build("wide.b", &["--cell-bits", "8"]).assert().stdout("0");
    scratch.shell("$BFC emit wide.b > p.c && cc p.c && ./a.out").assert().stdout("1");
    scratch.write("json.f", "#!/bin/bfc run --message-format=json\n[");
    assert_error(&mut scratch.bfc(&["check", "wide.b", "json.f"]), r#""severity":"error""#);
}

#[test]
fn only_an_executable_may_choose_its_compiler_or_write_its_c() {
    let scratch = Scratch::new();
    scratch.write_script("marking", r#"touch mark; exec cc "$@""#);
    let text =
        format!("#!/usr/bin/env -S bfc run --cc ./marking --keep-c=c --cell-bits 16\n{WIDTH}");
    scratch.write("text.b", &text);
    scratch.write_executable("script.b", &text);
    for (file, is_obeyed) in [("text.b", false), ("script.b", true)] {
        scratch.build(file, &[]).assert().stdout("1");
        assert_eq!(["mark", "c"].map(|name| scratch.path(name).exists()), [is_obeyed; 2]);
    }
}

#[test]
fn text_stands_in_place_of_a_file() {
    let scratch = Scratch::new();
    let forth = |arguments: &[&str]| {
        let mut command = scratch.bfc(arguments);
        command.args(["--lang", "forth"]);
        command
    };
    forth(&["run", "-e", "-1 . \\ a", "-e", "key emit"]).write_stdin("k").assert().stdout("-1 k");
    scratch.bfc(&["run", "--lang=forth", "-e", ARGUMENTS, "-5", "b"]).assert().stdout("-5|b|");
    forth(&["build", "-e", "6 7 * ."]).assert().success();
    scratch.command(scratch.path("a.out")).assert().stdout("42 ");
    forth(&["emit", "-e", "1 ."]).assert().success();
    assert_error(&mut forth(&["check", "-e", "1", "-e", " oops"]), "<command-line>:2:2");
    assert_error(&mut scratch.bfc(&["check", "-e", "1"]), "--lang");
    assert_has(&stderr(&mut forth(&["build", "-e", "1", "one.fs"]), 2), "cannot be used with");
}
