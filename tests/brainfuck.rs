//! What the cases cannot say about the two Brainfucks: messages, the C, terminals and sizes.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

#[path = "differential/brainfuck_reference.rs"]
mod reference;
mod support;

use std::time::Duration;

use insta::assert_snapshot;
use reference::{End, Machine, interpret};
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

#[test]
fn the_margin_left_of_cell_zero_has_an_exact_edge() {
    let at = |cells: usize| stderr_of("prog.b", &("<".repeat(cells) + "."), &[]);
    assert_eq!(at(65_536), "");
    assert!(at(65_537).contains("out of range"));
}

#[test]
fn loops_nest_ten_thousand_deep_and_no_deeper() {
    let nest = |depth: usize| format!(",{}+++.{}", "[>+".repeat(depth), "[-]<[-]]".repeat(depth));
    let scratch = Scratch::with("prog.b", nest(9_999));
    scratch.build("prog.b", &["-O1"]).write_stdin("x").assert().success().stdout("\x04");
    scratch.write("prog.b", nest(10_000));
    assert!(scratch.diagnostics("prog.b", &[]).contains("nested too deeply"));
}

#[test]
fn deep_code_with_jumps_has_no_deep_blocks() {
    let source = format!(",{}j[2]h\\in\\^{}\\out\\", "[{0,:".repeat(200), "}]".repeat(200));
    let scratch = Scratch::with("prog.bfx", source);
    let c = scratch.emit("prog.bfx", &["-O0"]);
    assert!(!c.contains(&" ".repeat(4 * 127)));
    scratch.build("prog.bfx", &["-O0"]).write_stdin("x").assert().stdout("inout");
}

#[test]
fn a_long_chain_of_definitions_runs() {
    let chain: String = (0..1000).map(|link| format!("(f{link}):+`f{}`:\n", link + 1)).collect();
    let scratch = Scratch::with("prog.bfx", chain + "(f1000):d:`f0`");
    scratch.build("prog.bfx", &["-O0", "--cell-bits=16"]).assert().stdout("1000");
}

#[test]
fn identical_pieces_are_one_function_that_reports_each_place() {
    let scratch = Scratch::with("prog.b", ",[>]".to_owned() + &">,.\n".repeat(3000));
    let c = scratch.emit("prog.b", &["--tape-size=2500"]);
    assert!(c.matches("bfc_tape_read(").count() < 600);
    let failed = scratch.build("prog.b", &["--tape-size=2500"]).output().unwrap();
    assert_eq!(failed.stdout.len(), 2499);
    assert!(failed.stderr.starts_with(b"prog.b:2500:2: error"));
}

/// Lines that vary, and each end one cell further on.
fn varied_lines(count: usize) -> String {
    let line = |number: usize| {
        let amount = |modulus| "+".repeat(1 + number * number % 10_007 % modulus);
        let [first, second, third] = [3, 7, 13].map(amount);
        let multiply = format!(">,{first}[->{second}>+<<]>[->>{third}.<<[-]]>[[-]>-<]>.");
        let divide = ",>,<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>.>.[-]<[-]<[-]<<<<";
        format!("{multiply}{divide}{}{}\n", ">".repeat(300), "<".repeat(300))
    };
    (0..count).map(line).collect()
}

fn has_tables(scratch: &Scratch) -> bool {
    scratch.emit("prog.b", &["--tape-size=1500"]).contains("bfc_tape_row")
}

#[test]
fn a_large_program_is_all_functions() {
    assert!(!has_tables(&Scratch::with("prog.b", varied_lines(400))));
}

#[test]
fn a_megabyte_of_source_builds_with_its_cold_parts_as_tables() {
    let source = varied_lines(1600);
    let input: Vec<u8> = (0..5000u32).map(|index| (2 + index * index % 101) as u8).collect();
    let machine = Machine { cell_bits: 8, cells: 1500, margin: 0 };
    let (end, expected) = interpret(source.as_bytes(), &machine, &input, usize::MAX);
    assert_eq!(end, End::OutOfRange);

    let scratch = Scratch::with("prog.b", source);
    assert!(has_tables(&scratch));
    let mut binary = scratch.build("prog.b", &["-O1", "--tape-size=1500"]);
    let failed = binary.write_stdin(input).assert().code(1).stdout(expected);
    assert!(failed.get_output().stderr.starts_with(b"prog.b:1492:"));
}
