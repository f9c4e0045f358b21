//! What the cases cannot say about the two Brainfucks: messages, the C and terminals.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod support;

use std::time::Duration;

use insta::assert_snapshot;
use support::Scratch;

/// Each source, with what `bfc check` says of it under that file name.
fn reports(file: &str, sources: &[&str]) -> String {
    let report = |source: &&str| {
        format!("---- {source}\n{}\n", Scratch::with(file, source).diagnostics(file, &[]))
    };
    sources.iter().map(report).collect()
}

/// A source above the program's part of its C.
fn translation(file: &str, source: &str, flags: &[&str]) -> String {
    let c = Scratch::with(file, source).emit(file, flags);
    format!("{source}\n{}", &c[c.find("/* ==== Program").unwrap()..])
}

fn stderr_of(file: &str, source: &str, flags: &[&str]) -> String {
    let output = Scratch::with(file, source).build(file, flags).output().unwrap();
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn errors_of_the_classic_language() {
    assert_snapshot!(reports("prog.b", &["+[[-]", "+[-]]"]));
}

#[test]
fn errors_of_the_extension() {
    let sources = [
        "|x|",
        "$a",
        "{5:+}",
        "j{}",
        "j[$1]",
        "()",
        "|9223372036854775808|",
        "+\\abc",
        "/ abc",
        "(abc",
        "`abc",
        "i{abc",
        "i{ }",
        "{1,:+",
        "(f):+",
        "[{1,:]}",
        "+)",
        "+j[2]",
        "j[-1]",
        "[(f):+:]",
        "(f)::(f)::",
        "(print)::`pint`",
        "`f`",
        "(f)i{prog.bfx}",
        "one + two",
    ];
    assert_snapshot!(reports("prog.bfx", &sources));
}

#[test]
fn the_text_tells_the_dialects_apart() {
    let sources = [
        "|72|.",
        "+++ # add 3, print\n.",
        "add |5| to it +.",
        "if {1,2: then",
        "use j{$1} now",
        "(go) then `go`",
        "`go` then (go)",
        "+++ add these, dear c .",
        "+. = ! ? @",
        "+ # no commands",
    ];
    assert_snapshot!(reports("prog.b", &sources));
}

#[test]
fn the_chosen_dialect_is_the_one_that_is_built() {
    let scratch = Scratch::with("prog.b", "|65|.");
    scratch.build("prog.b", &[]).assert().stdout("A");
    scratch.build("prog.b", &["--lang", "brainfuck"]).assert().stdout("\0");
}

const MULTIPLY_AND_SCAN: &str = ",>,<\n[>[->+>+<<]>>[-<<+>>]<<<-]\n>>[.>]<[<]>.";

#[test]
fn c_of_a_classic_program() {
    assert_snapshot!(translation("prog.b", MULTIPLY_AND_SCAN, &[]));
}

#[test]
fn plain_c_of_a_classic_program() {
    assert_snapshot!(translation("prog.b", MULTIPLY_AND_SCAN, &["-O0"]));
}

const FACTORIAL: &str = "(factorial):\n  ' {=1: ^+$6 j[9] }\n  \" -\" `factorial`\n  '$7 ${6*7} $0\n:\n,\" `factorial` p6";

#[test]
fn c_of_a_recursive_function() {
    assert_snapshot!(translation("prog.bfx", FACTORIAL, &[]));
}

#[test]
fn earlier_stages_are_printed() {
    let scratch = Scratch::with("prog.bfx", FACTORIAL);
    let [ast, ir] = ["ast", "ir"].map(|stage| scratch.emit("prog.bfx", &["--stage", stage]));
    assert_snapshot!(format!("{FACTORIAL}\n\n{ast}\n{ir}"));
}

#[test]
fn a_program_carries_only_what_it_uses() {
    let c = Scratch::with("prog.bfx", "\\Hi\\").emit("prog.bfx", &[]);
    for unused in ["bfc_tape[", "bfc_tape_stack", "bfc_input", "bfc_run_deep", "bfc_random"] {
        assert!(!c.contains(unused), "{unused}");
    }
}

#[test]
fn state_lines_show_every_register() {
    for level in ["-O0", "-O2"] {
        let expected = "prog.bfx:1:11: ? ptr=-1 cell=0 $1=7 $2=0 $3=0 $4=0 $5=1 $6=7 $7=0 $8=0 $9=0\n\
                        prog.bfx:2:2: j{1} ptr=2 cell=- $1=7 $2=0 $3=0 $4=0 $5=1 $6=7 $7=0 $8=0 $9=0\n\
                        prog.bfx:2:6: v ptr=1 cell=0 $1=7 $2=0 $3=0 $4=0 $5=1 $6=7 $7=0 $8=0 $9=0\n";
        let source = "|7|$1$6\"< ?>>>\nvj{1}v+";
        assert_eq!(stderr_of("prog.bfx", source, &[level, "--tape-size=2"]), expected);
    }
}

#[cfg(unix)]
#[test]
fn pauses_wait_for_a_line_on_a_terminal() {
    let scratch = Scratch::with("prog.bfx", "\\one\\?\\two\\!\\three\\!,.\\end\\");
    scratch.build("prog.bfx", &[]);
    let command = scratch.process(scratch.path("prog.bin"));
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    let mut pause = || {
        let shown = terminal.exp_string("press Enter to go on ").unwrap();
        terminal.send_line("discarded").unwrap();
        shown
    };
    assert!(pause().starts_with("oneprog.bfx:1:6: ? ptr=0"));
    assert_eq!(pause(), "twopaused; ");
    assert_eq!(pause(), "threepaused; ");
    terminal.send_line("!").unwrap();
    assert_eq!(terminal.exp_eof().unwrap(), "!end");
}

#[test]
fn random_cells_repeat_under_a_seed() {
    let scratch = Scratch::with("prog.bfx", "|16|[>~.<-]");
    scratch.build("prog.bfx", &[]);
    let run = |seed| {
        scratch.command(scratch.path("prog.bin")).env("BFC_SEED", seed).output().unwrap().stdout
    };
    assert_eq!(run("1"), run("1"));
    assert_ne!(run("1"), run("2"));
}

#[test]
fn an_endless_loop_does_not_end() {
    for source in ["+[]", "+[--]", ",+[>+<++++]"] {
        let scratch = Scratch::with("prog.b", source);
        let mut run = scratch.build("prog.b", &[]);
        run.timeout(Duration::from_millis(300)).assert().interrupted();
    }
}

#[test]
fn a_build_does_not_wait_for_a_long_computation() {
    let source = "-[>".repeat(12) + "." + &"<-]".repeat(12);
    assert!(Scratch::with("prog.b", source).emit("prog.b", &[]).contains("bfc_tape_put_byte"));
}

/// Not a case, since at `-O0` it takes billions of rounds.
#[test]
fn the_largest_32_bit_cell_is_printed_in_decimal() {
    let source = ",[-]->[-]>[-]+>[-]+<[>[-<-<<[->+>+<<]>[-<+>]>>]++++++++++>[-]+>[-]>[-]>[-]<<<\
                  <<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]>>-[-<<+>>]<[-]++++++++[-<++++++>]>>[-<<+>>]<<]<[.[-]<]<";
    Scratch::with("prog.b", source)
        .build("prog.b", &["--cell-bits=32"])
        .assert()
        .stdout("4294967295");
}

#[test]
fn the_margin_left_of_cell_zero_has_an_exact_edge() {
    let at = |cells: usize| stderr_of("prog.b", &("<".repeat(cells) + "."), &[]);
    assert_eq!(at(65_536), "");
    assert!(at(65_537).contains("out of range"));
}
