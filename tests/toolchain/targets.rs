//! What must hold with every C compiler and on every target, beside the cases.

use crate::helpers::{assert_error, assert_has, stderr};
use crate::samples::SAMPLES;

/// Builds the recursion of two languages twice, and runs it through `runner`.
fn check(flags: &[&str], runner: &str) {
    for sample in SAMPLES.iter().filter(|sample| ["false", "forth"].contains(&sample.language)) {
        let scratch = sample.scratch(sample.recursion.unwrap());
        let [first, second] = [(); 2].map(|()| {
            scratch.build(sample.file, flags);
            scratch.read("prog.bin")
        });
        assert!(first == second && first.len() < 40_000, "{} bytes", first.len());
        let mut run = scratch.shell(&format!("{runner} ./prog.bin 1>&2"));
        assert_has(&assert_error(&mut run, "stack overflow"), "100000");
    }
}

#[test]
#[ignore = "needs clang, tcc and ccache"]
fn other_compilers() {
    for compiler in ["clang", "tcc", "ccache gcc", "ccache clang"] {
        check(&["--cc", compiler], "");
    }
}

#[test]
#[ignore = "needs g++ and ccache"]
fn a_wrapper_shows_its_compiler_and_a_cplusplus_compiler_is_named_as_such() {
    let scratch = SAMPLES[0].scratch(SAMPLES[0].recursion.unwrap());
    let mut wrapped = scratch.shell("PATH=/usr/lib/ccache:$PATH $BFC build -v prog.f");
    assert_has(&stderr(&mut wrapped, 0), "-fno-math-errno");
    let message = assert_error(scratch.bfc(&["build", "prog.f"]).env("CC", "g++"), "compiles C++");
    assert!(!message.contains("bug"), "{message}");
}

#[test]
#[ignore = "needs musl-gcc"]
fn musl() {
    check(&["--target", "x86_64-unknown-linux-musl"], "");
    let scratch = SAMPLES[0].scratch("1.");
    let mut build = scratch.bfc(&["build", "prog.f", "--target=x86_64-linux-musl", "--cc=gcc"]);
    assert_error(&mut build, "does not build for");
}

#[test]
#[ignore = "needs cross compilers and qemu"]
fn other_processors() {
    check(&["--target", "aarch64-linux-gnu"], "qemu-aarch64 -L /usr/aarch64-linux-gnu");
    check(&["--target", "powerpc-linux-gnu"], "qemu-ppc -L /usr/powerpc-linux-gnu");
}

#[test]
#[ignore = "needs MinGW"]
fn every_language_builds_for_windows() {
    for sample in &SAMPLES {
        let scratch = sample.scratch(sample.hello);
        let mut build = scratch.bfc(&["build", sample.file, "--target", "x86_64-pc-windows-gnu"]);
        build.args(sample.flags()).assert().success();
        assert!(scratch.read("prog.exe").starts_with(b"MZ"));
    }
}
