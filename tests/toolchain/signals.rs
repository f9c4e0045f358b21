//! A signal ends a program, and loses nothing that it has printed.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::helpers::{listing, wait_until};
use crate::samples::{FORTH, distinct};
use crate::support::{BFC, Scratch};

/// Waits until the process is a binary of ours that has computed for a while.
fn await_spinning(child: &Child) {
    let read = |name| fs::read_to_string(format!("/proc/{}/{name}", child.id())).unwrap();
    let ticks = || read("stat").split(' ').nth(13).unwrap().parse::<u64>().unwrap();
    wait_until(|| read("comm") != "bfc\n");
    let start = ticks();
    wait_until(|| ticks() > start + 1);
}

fn end_by(scratch: &Scratch, mut child: Child, signal: i32) {
    scratch.shell(&format!("kill -{signal} {}", child.id())).assert().success();
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
}

/// What a program that never ends has printed when a signal stops it.
fn printed_until(scratch: &Scratch, command: &mut Command, signal: i32) -> Vec<u8> {
    let child = command.stdout(File::create(scratch.path("log")).unwrap()).spawn().unwrap();
    await_spinning(&child);
    end_by(scratch, child, signal);
    scratch.read("log")
}

#[test]
fn what_was_printed_arrives() {
    for sample in distinct() {
        let scratch = sample.scratch(sample.spinner);
        scratch.build(sample.file, &sample.flags());
        let printed = printed_until(&scratch, &mut scratch.process("./prog.bin"), 15);
        assert_eq!(printed.trim_ascii_end(), b"Hi", "{}", sample.language);
    }
}

#[test]
fn forth_files_are_written_too() {
    let source = r#": m s" kept" w/o create-file throw s" line" rot write-file begin again ; m"#;
    let scratch = FORTH.scratch(source);
    scratch.build(FORTH.file, &[]);
    printed_until(&scratch, &mut scratch.process("./prog.bin"), 15);
    assert_eq!(scratch.read("kept"), b"line");
}

#[test]
fn a_signal_to_bfc_run_reaches_the_program_with_or_without_a_cache() {
    let scratch = FORTH.scratch(FORTH.spinner);
    for cache in ["cache", "cache", "prog.fs/impossible"] {
        let mut run = scratch.process(BFC);
        run.args(["run", FORTH.file]).env("BFC_CACHE_DIR", cache);
        assert_eq!(printed_until(&scratch, &mut run, 15), b"Hi");
    }
    assert!(listing(scratch.temporary_folder()).is_empty());
}

#[test]
fn a_reader_that_takes_nothing_does_not_keep_the_program_alive() {
    let scratch = Scratch::with("flood.f", "[1][65,]#");
    scratch.build("flood.f", &[]);
    let mut child = scratch.process("./prog.bin").stdout(Stdio::piped()).spawn().unwrap();
    let _reader = child.stdout.take();
    let state = || fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
    wait_until(|| state().contains(" S "));
    end_by(&scratch, child, 15);
}
