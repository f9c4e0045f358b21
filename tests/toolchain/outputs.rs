//! Nothing is lost: not a source, not an old output, and no temporary file stays behind.

use std::fs;
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::process::ExitStatusExt;

use crate::helpers::{answer, assert_error, listing, wait_until};
use crate::support::{BFC, Scratch};

#[test]
fn no_path_to_the_source_is_written() {
    let scratch = answer();
    symlink("answer.f", scratch.path("soft")).unwrap();
    fs::hard_link(scratch.path("answer.f"), scratch.path("hard")).unwrap();
    for line in [
        "build answer.f -o answer.f",
        "build answer.f -o ../work/answer.f",
        "build answer.f -o soft",
        "build answer.f --keep-c hard",
        "build hard --lang false",
        "build - --lang false -o answer.f < answer.f",
        "run answer.f --keep-c answer.f",
        "emit answer.f -o answer.f",
    ] {
        assert_error(&mut scratch.shell(&format!("$BFC {line}")), "is a source file");
    }
    assert_eq!(scratch.read("answer.f"), b"6 7*.");
}

#[test]
fn an_included_file_is_not_written() {
    let scratch = Scratch::with("main.bfx", "(a)i{part.bfx}`a`");
    scratch.write("part.bfx", "(a):+:");
    assert_error(&mut scratch.bfc(&["build", "main.bfx", "-o", "part.bfx"]), "is a source file");
    assert_eq!(scratch.read("part.bfx"), b"(a):+:");
}

#[test]
fn an_impossible_output_is_explained() {
    let scratch = answer();
    let build =
        |flags: &[&str], part| assert_error(scratch.bfc(&["build", "answer.f"]).args(flags), part);
    build(&["-o", "."], "it is a folder");
    build(&["-o", "missing/answer"], "its folder does not exist");
    build(&["-o", "same", "--keep-c", "same"], "name the same file");
}

#[test]
fn links_and_pipes_stay_what_they_are() {
    let scratch = answer();
    scratch.write("real.c", "old");
    symlink("real.c", scratch.path("link.c")).unwrap();
    let c = scratch.emit("answer.f", &[]);
    scratch.emit("answer.f", &["-o", "link.c"]);
    assert_eq!(scratch.read("real.c"), c.as_bytes());

    scratch.shell("mkfifo pipe; cat pipe & $BFC emit answer.f -o pipe; wait").assert().stdout(c);
    assert!(fs::metadata(scratch.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_descriptor_or_a_dangling_link_is_written_through() {
    let scratch = answer();
    let c = scratch.emit("answer.f", &[]);
    symlink("/dev/stdout", scratch.path("out")).unwrap();
    for line in [
        "echo a > log; $BFC emit answer.f -o /dev/stdout >> log; echo b >> log",
        "{ echo a; $BFC emit answer.f -o out; echo b; } > log",
        "echo a > log; $BFC emit answer.f -o /dev/fd/3 3>> log; echo b >> log",
    ] {
        scratch.shell(line).assert().success();
        assert!(scratch.read("log") == format!("a\n{c}b\n").as_bytes(), "{line}");
    }
    symlink("new.c", scratch.path("link.c")).unwrap();
    scratch.emit("answer.f", &["-o", "link.c"]);
    assert_eq!(scratch.read("new.c"), c.as_bytes());
}

#[track_caller]
fn assert_untouched(scratch: &Scratch, names: &[&str]) {
    assert_eq!(scratch.read("answer"), b"old");
    assert_eq!(listing(scratch.path("")), names);
    assert_eq!(listing(scratch.temporary_folder()), [""; 0]);
}

#[test]
fn a_failed_build_leaves_the_old_output_and_nothing_else() {
    let scratch = answer();
    scratch.write("answer", "old");
    assert_error(&mut scratch.bfc(&["build", "answer.f", "--cc", "false"]), "cannot build");
    assert_error(&mut scratch.shell("ulimit -f 1; $BFC build answer.f"), "too large");
    assert_error(&mut scratch.shell("ulimit -f 1; $BFC emit answer.f -o answer"), "too large");
    scratch.write("answer.f", "[");
    assert_error(&mut scratch.bfc(&["build", "answer.f"]), "unclosed");
    assert_untouched(&scratch, &["answer", "answer.f"]);
}

#[test]
fn an_interrupted_build_leaves_the_old_output_and_stops_the_compiler() {
    // First while bfc asks what the compiler is, then while that compiles.
    interrupt_a_build("");
    interrupt_a_build(r#"[ "$1" = -E ] && exit 1; touch "$TMPDIR/own";"#);
}

fn interrupt_a_build(prelude: &str) {
    let scratch = answer();
    scratch.write("answer", "old");
    // The stand-in's own child holds a pipe open, so the reader ends only once that has died.
    scratch.write_script("stuck", &format!("{prelude} {{ touch started; sleep 600; }} > pipe"));
    scratch.shell("mkfifo pipe").assert().success();
    let mut reader = scratch.process("cat").arg("pipe").spawn().unwrap();
    let mut build =
        scratch.process(BFC).args(["build", "answer.f", "--cc=./stuck"]).spawn().unwrap();
    wait_until(|| scratch.path("started").exists());

    scratch.shell(&format!("kill -TERM {}", build.id())).assert().success();
    assert_eq!(build.wait().unwrap().signal(), Some(15));
    assert!(reader.wait().unwrap().success());
    assert_untouched(&scratch, &["answer", "answer.f", "pipe", "started", "stuck"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_for_bfc_and_for_its_binaries() {
    let scratch = answer();
    assert_error(&mut scratch.shell("$BFC emit answer.f > /dev/full"), "No space left");
    assert_error(&mut scratch.shell("$BFC run answer.f > /dev/full"), "No space left");
}
