//! What a program drops is reused: its peak memory does not grow with the rounds it runs.
#![cfg(unix)]

use std::fs::File;
use std::process::Stdio;

use wait4::Wait4;

use crate::support::Scratch;

/// At the larger count, a leak of one block a round would be 30 MB.
const ROUNDS: [u32; 2] = [100_000, 1_000_000];
const TOLERANCE_BYTES: u64 = 2 << 20;

fn assert_flat(file: &str, source: &str, rounds: [u32; 2]) {
    for level in ["-O0", "-O2"] {
        let scratch = Scratch::with(file, source);
        scratch.write("library.bf", "[\"a\" \"b\" 0u]F! F:@;");
        scratch.build(file, &[level]);
        let [few, many] = rounds.map(|rounds| {
            scratch.write("rounds", format!("{rounds}\n"));
            let mut program = scratch.process(scratch.path("prog.bin"));
            program.stdin(File::open(scratch.path("rounds")).unwrap()).stdout(Stdio::null());
            let finished = program.spawn().unwrap().wait4().unwrap();
            assert!(finished.status.success());
            finished.rusage.maxrss
        });
        assert!(
            many <= few + TOLERANCE_BYTES,
            "at {level} the peak grew from {few} to {many} bytes"
        );
    }
}

#[test]
fn falsish_text() {
    assert_flat("prog.fls", "`^`ßn: [n;][n;`\"long enough\"2`} $T: 1(`®`{`}`[‡) n;1-n:]#", ROUNDS);
}

#[test]
fn bogusforth_strings() {
    assert_flat("prog.bf", "<,N! [N:][\"long \"\"enough\"0u %S! 2 5u \"!\"0u; N:1-N!]#", ROUNDS);
}

#[test]
fn bogusforth_files() {
    assert_flat("prog.bf", "<,N! [N:][\"library.bf\"( N:1-N!]#", [3_000, 30_000]);
}

#[test]
fn som_strings_and_arrays() {
    assert_flat("prog.som", "l i { [ 3 , \"a b\" S/ ] :A { s } % { } $ ( ; ; ( _ } w", ROUNDS);
}

#[test]
fn a_small_part_lets_go_of_its_whole() {
    // Each round keeps 300 bytes of a new megabyte.
    let source = r#"l i , { ; "ab" 500000 * _ 300 < \ , ; } % ,"#;
    assert_flat("prog.som", source, [20, 200]);
}

#[test]
fn a_queue_that_moves_along() {
    assert_flat("prog.som", "l i :M ; 1000 , { ( + M ( :M } w ,", ROUNDS);
}

#[test]
fn falsish_text_that_is_run_once() {
    assert_flat("prog.fls", "`^`ßn: [n;][`\"%\"n;2`}`[! n;1-n:]#", ROUNDS);
}
