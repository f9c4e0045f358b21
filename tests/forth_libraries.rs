//! Where Forth finds the files that a program includes, and what it says of gforth's parts.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod support;

use support::Scratch;

fn libraries() -> Scratch {
    let scratch = Scratch::with("prog.fs", "require lib.fs  key drop who");
    for folder in ["first", "second"] {
        scratch.write(&format!("{folder}/lib.fs"), format!(": who .\" {folder}\" ;"));
    }
    scratch
}

#[test]
fn the_search_path_has_an_order_that_the_cache_follows() {
    let scratch = libraries();
    let run = |flags: &[&str], path: &str| {
        let mut bfc = scratch.bfc(&[&["run", "-O0"], flags, &["prog.fs"]].concat());
        bfc.env("GFORTHPATH", path).assert().success()
    };
    run(&[], "second").stdout("second");
    run(&["-I", "first"], "second").stdout("first");
    run(&["-I", "empty", "-I", "second"], "first").stdout("second");
    scratch.write("empty/lib.fs", ": who .\" new\" ;");
    run(&["-I", "empty", "-I", "second"], "first").stdout("new");
    scratch.write("lib.fs", ": who .\" beside\" ;");
    run(&["-I", "first"], "second").stdout("beside");
}

#[test]
fn a_binary_carries_its_libraries_and_not_their_folders() {
    let scratch = libraries();
    scratch.write("prog.fs", "key drop  key [if] require lib.fs who [then]");
    let folder = scratch.path("first");
    let mut binary = scratch.build("prog.fs", &["-O0", "-I", folder.to_str().unwrap()]);
    std::fs::remove_dir_all(&folder).unwrap();
    binary.write_stdin("ab").assert().success().stdout("first");
    let bytes = scratch.read("prog.bin");
    assert!(!String::from_utf8_lossy(&bytes).contains(folder.to_str().unwrap()));
}

#[test]
fn only_a_library_takes_the_system_for_gforth() {
    let question = "s\" gforth\" environment? dup . [if] 2drop [then] ";
    let scratch = Scratch::with("prog.fs", format!("{question} require lib.fs"));
    scratch.write("libraries/lib.fs", question);
    scratch.build("prog.fs", &["-O0", "-I", "libraries"]).assert().stdout("0 -1 ");
}

#[cfg(unix)]
#[test]
fn a_file_that_gforth_has_brings_a_hint() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::with("prog.fs", "require objects.fs");
    scratch.write("usr/bin/gforth", "");
    scratch.write("usr/share/gforth/1.0/objects.fs", "");
    std::fs::set_permissions(scratch.path("usr/bin/gforth"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let checked = scratch.bfc(&["check", "prog.fs"]).env("PATH", scratch.path("usr/bin")).output();
    let message = String::from_utf8(checked.unwrap().stderr).unwrap();
    assert!(message.contains("add `-I ") && message.contains("usr/share/gforth/1.0`"), "{message}");
}

#[test]
fn a_word_that_is_left_out_says_so() {
    let message = Scratch::with("prog.gforth", "code x end-code").diagnostics("prog.gforth", &[]);
    assert!(message.contains("leaves out the assembler on purpose"), "{message}");
}

#[test]
fn a_block_file_is_its_blocks_end_to_end() {
    let source = "1 block 1024 -trailing type  2 block 1024 -trailing nip .
        2 block 1024 blank  s\" new\" 2 block swap move update";
    let scratch = Scratch::with("prog.fs", source);
    let stored = format!("{:1024}{:1024}", "zero", "one");
    scratch.write("blocks.fb", &stored);
    scratch.build("prog.fs", &["-O0"]).assert().success().stdout("one0 ");
    assert_eq!(scratch.read("blocks.fb"), format!("{stored}{:1024}", "new").as_bytes());
}
