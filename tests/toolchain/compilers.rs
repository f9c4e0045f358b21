//! How the C compiler is found and run, and what its executables are like.

use crate::helpers::{answer, assert_error, assert_has, listing, stderr};
use crate::samples::{FORTH, distinct};
use crate::support::Scratch;

/// A target that the machine which runs the tests is not.
const OTHER_TARGET: &str = "s390x-linux-gnu";

#[test]
fn without_a_c_compiler_the_error_says_what_to_install() {
    let scratch = answer();
    let mut build = scratch.bfc(&["build", "answer.f"]);
    build.env("PATH", "/nowhere").env_remove("CC");
    assert_has(&assert_error(&mut build, "no C compiler was found"), "install ");
    let message = assert_error(build.args(["--target", OTHER_TARGET]), "for s390x-linux-gnu");
    assert_has(&message, "apt install gcc-s390x-linux-gnu libc6-dev-s390x-cross");
    assert_error(build.args(["--cc", "ccc -O"]), "cannot find the C compiler `ccc`");
}

#[test]
fn the_option_wins_over_cc_and_both_may_hold_arguments() {
    let scratch = answer();
    scratch.write_script("my wrapper", r#"echo "$1" >> used; shift; exec cc "$@""#);
    let mut build = scratch.bfc(&["build", "answer.f"]);
    build.env("CC", "'./my wrapper' variable").assert().success();
    build.args(["--cc", "'./my wrapper' option"]).assert().success();
    assert_eq!(scratch.read("used"), b"variable\noption\n");
}

#[test]
fn verbose_shows_the_command_with_the_users_flags_last() {
    let scratch = answer();
    let mut build = scratch.bfc(&["build", "-v", "-O1", "answer.f"]);
    let command = stderr(build.env("CFLAGS", "-O0 '-DX=a b'").env("LDFLAGS", "-L."), 0);
    assert!(command.find(" -O1 ").unwrap() < command.find(" -O0 '-DX=a b' ").unwrap());
    assert_has(&command, " -lm -L.\n");
}

#[test]
fn a_host_binary_is_never_passed_off_for_another_target() {
    let scratch = answer();
    scratch.write_script("host", r#"exec cc "$@""#);
    for target in [OTHER_TARGET, "x86_64-windows-gnu", "aarch64-macos", "wasm32-wasi"] {
        let mut build = scratch.bfc(&["build", "answer.f", "--cc", "./host", "--target", target]);
        assert_error(&mut build, "`./host` does not build for");
    }
    assert_eq!(listing(scratch.path("")), ["answer.f", "host"]);
}

#[test]
fn a_compiler_is_found_by_its_own_triple_and_a_mac_binary_by_its_header() {
    let scratch = answer();
    let header = r"\317\372\355\376\014\000\000\001";
    let writes =
        format!(r#"while [ "$1" != -o ]; do shift || exit; done; printf '{header}' > "$2""#);
    scratch.write_script("arm64-apple-darwin23-clang", &writes);
    scratch.shell("PATH=$PWD:$PATH $BFC build answer.f --target aarch64-macos").assert().success();
    assert_eq!(scratch.read("answer").len(), 8);
    let mut build = scratch.bfc(&["build", "answer.f", "--cc=./arm64-apple-darwin23-clang"]);
    assert_error(build.args(["--target", "x86_64-macos"]), "does not build for");
}

#[test]
fn rejected_c_is_our_bug_but_a_broken_compiler_is_not() {
    let scratch = answer();
    let mut build = scratch.bfc(&["build", "answer.f"]);
    assert_error(build.env("CFLAGS", "-Dbfc_start=+"), "this is a bug in bfc");
    let message = assert_error(build.env("CFLAGS", "-include missing.h"), "check `CFLAGS`");
    assert!(!message.contains("bug"), "{message}");

    scratch.write_script("full", "echo 'No space left on device' >&2; exit 1");
    assert_error(build.args(["--cc", "./full"]), "could not finish");
    assert_error(build.args(["--cc", "true"]), "made no executable");
}

#[test]
fn binaries_are_small_stripped_and_the_same_wherever_they_are_built() {
    let [first, second] = [answer(), answer()].map(|scratch: Scratch| {
        scratch.build(scratch.path("answer.f").to_str().unwrap(), &[]).assert().stdout("42");
        scratch.read("prog.bin")
    });
    assert!(first == second && first.len() < 40_000, "{} bytes", first.len());
    assert!(!String::from_utf8_lossy(&first).contains("bfc_"));
}

#[test]
fn long_c_is_compiled_in_parts_that_share_their_state() {
    let programs = distinct().map(|sample| (sample, sample.recursion.unwrap_or(sample.hello)));
    let interpreter = (&FORTH, "pad pad 9 accept evaluate : w 1 . ; w");
    for (sample, source) in programs.chain([interpreter]) {
        let scratch = sample.scratch(source);
        let mut build = scratch.bfc(&["build", "-v", sample.file, "-o", "prog.bin"]);
        build.args(sample.flags()).env("CFLAGS", "-O0").assert().success();
        let whole = scratch.command(scratch.path("prog.bin")).output().unwrap();
        let third = scratch.emit(sample.file, &sample.flags()).lines().count() / 3;
        let log = stderr(build.env("BFC_PART_LINES", third.to_string()), 0);
        assert!(log.contains("part1.o") && !log.contains("program.c"), "{log}");
        assert_eq!(scratch.command(scratch.path("prog.bin")).output().unwrap(), whole);
    }
}

#[test]
fn debugging_information_points_at_the_source() {
    let scratch = Scratch::with("two.f", "1.\n2.");
    assert_has(&scratch.emit("two.f", &["-g"]), "#line 2 \"two.f\"\n");
    assert!(!scratch.emit("two.f", &[]).contains("#line"));
    assert_has(&stderr(&mut scratch.bfc(&["build", "-gv", "two.f"]), 0), " -g ");
}

#[test]
#[cfg(target_os = "linux")]
fn a_static_binary_names_no_shared_library() {
    let scratch = answer();
    let names_library = |flags| {
        scratch.build("answer.f", flags).assert().stdout("42");
        String::from_utf8_lossy(&scratch.read("prog.bin")[..4096]).contains(".so")
    };
    assert!(names_library(&[]) && !names_library(&["--static"]));
}
