//! Both sides of each limit in `docs/limits.md`, and binaries that exhaust the machine.

use std::fs::File;

use crate::helpers::{assert_error, assert_has};
use crate::samples::{SAMPLES, distinct};
use crate::support::Scratch;

const MAX_SOURCE_BYTES: u64 = 64 << 20;
const MAX_NESTING: usize = 10_000;
const MAX_SOURCE_FILES: usize = 10_000;

/// Starts a shell command that has 2 GB of memory, where the system can enforce that.
const CAPPED: &str = "ulimit -v 2097152 2>/dev/null;";

#[test]
fn a_source_may_be_64_mb_and_no_more() {
    // The error about the signature shows that the size was accepted, without parsing it all.
    let scratch = Scratch::with("large.b", "\x7fELF");
    let file = File::options().write(true).open(scratch.path("large.b")).unwrap();
    let check = |what: &str| scratch.shell(&format!("{CAPPED} $BFC check {what}"));
    file.set_len(MAX_SOURCE_BYTES).unwrap();
    assert_error(&mut check("large.b"), "is an executable");
    file.set_len(MAX_SOURCE_BYTES + 1).unwrap();
    for what in ["large.b", "--lang som /dev/zero", "--lang forth - < /dev/zero"] {
        assert_error(&mut check(what), "larger than 64 MB");
    }
}

#[test]
fn structures_may_nest_10000_deep_and_no_more() {
    for sample in distinct() {
        let scratch = sample.scratch(sample.nested(MAX_NESTING));
        // Forth's nest is slow to optimise in a debug build.
        let command = if sample.language == "forth" { "check" } else { "emit -o prog.c" };
        let mut translate = scratch.shell(&format!("{CAPPED} $BFC {command} \"$@\""));
        translate.args(["sh", sample.file]).args(sample.flags()).assert().success();
        scratch.write(sample.file, sample.nested(MAX_NESTING + 1));
        assert_error(&mut translate, "nested too deeply");
    }
}

#[test]
fn a_program_may_have_10000_files_and_no_more() {
    let scratch = Scratch::new();
    let includes = |count: usize| (1..count).map(|n| format!("i{{{n}}}")).collect::<String>();
    (1..=MAX_SOURCE_FILES).for_each(|n| scratch.write(&n.to_string(), ""));
    let mut check = scratch.bfc(&["check", "main.bfx"]);
    scratch.write("main.bfx", includes(MAX_SOURCE_FILES));
    check.assert().success();
    scratch.write("main.bfx", includes(MAX_SOURCE_FILES + 1));
    assert_error(&mut check, "at most 10000 files");
}

#[test]
fn recursion_goes_deep_and_then_fails_politely_under_a_small_stack() {
    for sample in &SAMPLES {
        let Some(source) = sample.recursion else { continue };
        let scratch = sample.scratch(source);
        scratch.build(sample.file, &sample.flags());
        let ran = scratch.shell("ulimit -s 128; ./prog.bin").assert().code(1);
        assert!(ran.get_output().stdout.starts_with(b"100000"), "{}", sample.language);
        assert_has(&String::from_utf8_lossy(&ran.get_output().stderr), "stack overflow");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error() {
    for sample in &SAMPLES {
        let Some(source) = sample.hog else { continue };
        let scratch = sample.scratch(source);
        scratch.build(sample.file, &sample.flags());
        assert_error(&mut scratch.shell("ulimit -v 100000; ./prog.bin"), "out of memory");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn bfc_itself_needs_little_memory_and_says_when_it_has_too_little() {
    let scratch = Scratch::with("hello.fs", ".( Hello)");
    scratch.write("noted.b", format!("# notes\n{}", ">".repeat(4_000_000)));
    scratch.write("long.b", ",>+.<-".repeat(1_000_000));
    let capped = |line: &str| scratch.shell(&format!("ulimit -v 300000; $BFC {line}"));
    capped("check hello.fs noted.b").assert().success();
    assert_error(&mut capped("emit long.b"), "error: out of memory");
}

#[test]
fn a_failed_write_is_an_error() {
    for sample in &SAMPLES {
        let scratch = sample.scratch(sample.hello);
        scratch.build(sample.file, &sample.flags());
        assert!(scratch.read("prog.bin").len() < 40_000, "{} is too large", sample.language);
        assert_error(&mut scratch.shell("ulimit -f 0; ./prog.bin > full"), "cannot write");
    }
}
