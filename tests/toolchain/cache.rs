//! `bfc run` builds again exactly when it has to.

use std::fs;

use crate::helpers::{answer, assert_has, listing, stderr, stdout};
use crate::support::{BFC, Scratch};

impl Scratch {
    /// Runs `bfc run` through a compiler that leaves a mark, and says whether it was needed.
    #[track_caller]
    fn run_builds(&self, arguments: &str, printed: &str) -> bool {
        if !self.path("marking").exists() {
            self.write_script("marking", r#"touch mark; exec cc "$@""#);
        }
        let mut run = self.shell(&format!("CC=./marking {}", arguments.replace("run", "$BFC run")));
        assert_eq!(stdout(&mut run), printed);
        fs::remove_file(self.path("mark")).is_ok()
    }
}

#[test]
fn the_key_covers_the_source_the_options_and_the_compiler() {
    let scratch = answer();
    assert!(scratch.run_builds("run answer.f", "42"));
    scratch.write("answer.f", "6 7*.");
    assert!(!scratch.run_builds("run answer.f", "42"));
    assert!(scratch.run_builds("run -O0 answer.f", "42"));
    assert!(scratch.run_builds("CFLAGS=-O1 run answer.f", "42"));
    assert!(!scratch.run_builds("run answer.f", "42"));
    scratch.write_script("marking", r#"touch mark; exec cc "$@" # A new release."#);
    assert!(scratch.run_builds("run answer.f", "42"));
    scratch.write("answer.f", "6 8*.");
    assert!(scratch.run_builds("run answer.f", "48"));
}

#[test]
fn the_key_covers_the_compiler_behind_a_wrapper_and_the_files_that_flags_name() {
    let scratch = answer();
    scratch.shell("mkdir links real").assert().success();
    scratch.write_script("links/own-cc", r#"exec "$PWD/real/own-cc" "$@""#);
    scratch.write_script("real/own-cc", r#"exec cc "$@""#);
    scratch.write("first.h", "");
    let line = "PATH=$PWD/links:$PWD/real:$PATH CFLAGS='-include first.h' $BFC run -v answer.f";
    let is_cached = || stderr(scratch.shell(line).env("CC", "own-cc"), 0).contains("cached:");
    assert_eq!([is_cached(), is_cached()], [false, true]);
    scratch.write_script("real/own-cc", r#"exec cc "$@" # A new release."#);
    assert!(!is_cached());
    scratch.write("first.h", "#define NEW");
    assert!(!is_cached());
}

#[test]
fn the_key_covers_bfc_itself() {
    let scratch = answer();
    assert!(scratch.run_builds("run answer.f", "42"));
    scratch.shell("cp $BFC other && CC=./marking ./other run answer.f").assert().stdout("42");
    assert!(scratch.path("mark").exists());
}

#[test]
fn a_changed_include_is_noticed() {
    let scratch = Scratch::with("main.bfx", "(a)i{part.bfx}`a`");
    scratch.write("part.bfx", "(a):+.:");
    assert!(scratch.run_builds("run main.bfx", "\x01"));
    assert!(!scratch.run_builds("run main.bfx", "\x01"));
    scratch.write("part.bfx", "(a):++.:");
    assert!(scratch.run_builds("run main.bfx", "\x02"));
}

#[test]
fn warnings_are_repeated_from_the_cache() {
    let scratch = Scratch::with("odd.fls", "1. é");
    let first = stderr(&mut scratch.bfc(&["run", "odd.fls"]), 0);
    assert_has(&first, "warning");
    assert_eq!(stderr(&mut scratch.bfc(&["run", "odd.fls"]), 0), first);
}

#[test]
fn a_damaged_entry_is_rebuilt() {
    let scratch = answer();
    assert!(scratch.run_builds("run answer.f", "42"));
    for damage in ["echo >> $(ls *.exe)", "chmod -x *.exe", "rm *.exe", "echo [ > $(ls *.json)"] {
        scratch.shell(&format!("cd $BFC_CACHE_DIR && {damage}")).assert().success();
        assert!(scratch.run_builds("run answer.f", "42"), "{damage}");
    }
    assert!(!scratch.run_builds("run answer.f", "42"));
}

#[test]
fn the_least_recently_used_entry_makes_room() {
    let scratch = Scratch::new();
    (1..=3).for_each(|number| scratch.write(&format!("{number}.f"), format!("{number}.")));
    scratch.build("1.f", &[]);
    let room_for_two = scratch.read("prog.bin").len() * 5 / 2;
    let builds = [1, 2, 1, 3, 1, 2].map(|number| {
        let line = format!("BFC_CACHE_BYTES={room_for_two} run {number}.f");
        scratch.run_builds(&line, &number.to_string())
    });
    assert_eq!(builds, [true, true, false, true, false, true]);
}

#[test]
fn clean_removes_all_entries_and_no_other_file() {
    let scratch = answer();
    scratch.bfc(&["cache", "clean"]).assert().success();
    assert!(scratch.run_builds("run answer.f", "42"));
    fs::write(scratch.cache_folder().join("notes.json"), "").unwrap();
    scratch.bfc(&["cache", "clean"]).assert().success();
    assert_eq!(listing(stdout(&mut scratch.bfc(&["cache", "dir"])).trim_end()), ["notes.json"]);
}

#[test]
fn parallel_runs_share_the_cache_even_while_it_is_cleaned() {
    let scratch = answer();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                scratch.bfc(&["run", "answer.f"]).assert().success().stdout("42");
                scratch.command(BFC).args(["cache", "clean"]).assert().success();
                scratch.bfc(&["run", "answer.f"]).assert().success().stdout("42");
            });
        }
    });
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let scratch = answer();
    let mut run = scratch.bfc(&["run", "answer.f"]);
    run.env("BFC_CACHE_DIR", "answer.f/cache").assert().success().stdout("42");
    assert!(listing(scratch.temporary_folder()).is_empty());
}
