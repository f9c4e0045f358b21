//! Deep, large and huge Brainfuck: parts, cold code and tables.

#[path = "../differential/brainfuck_reference.rs"]
mod reference;

use reference::{End, Machine, interpret};

use crate::support::Scratch;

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

#[test]
fn a_huge_extended_program_has_tables_too() {
    let line =
        |number| format!("(f{number}):,$7${{6+7}}|{number}|$8${{6^8}}>{{5,:p6}}:`f{number}`\n");
    let scratch = Scratch::with("prog.bfx", (0..4000).map(line).collect::<String>());
    let c = scratch.emit("prog.bfx", &[]);
    assert!(c.contains("bfc_tape_row") && c.matches("bfc_tape_read(").count() < 2500);
}

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
#[test]
fn a_table_that_runs_long_becomes_machine_code() {
    let scratch = Scratch::with("prog.b", ",[>,]<[.<]");
    let c = scratch.emit("prog.b", &["--most-compiled=0"]);
    let entry = "return bfc_tape_enter(";
    scratch
        .write("prog.c", c.replace(entry, &format!("return bfc_put_byte('!'), {}", &entry[7..])));
    for (flags, mark) in [("-O0", "!"), ("-DBFC_NO_MACHINE_CODE", "")] {
        scratch.command("cc").args([flags, "prog.c", "-o", "prog"]).assert().success();
        let mut run = scratch.command(scratch.path("prog"));
        run.write_stdin("ab".repeat(50)).assert().stdout(mark.to_owned() + &"ba".repeat(50));
    }
}

#[test]
fn the_cold_parts_of_a_large_program_are_optimised_less() {
    let scratch = Scratch::with("prog.b", varied_lines(160));
    let log = scratch.bfc(&["build", "-v", "prog.b"]).output().unwrap().stderr;
    let log = String::from_utf8(log).unwrap();
    let is_cheap = |part| log.lines().find(|line| line.contains(part)).unwrap().contains(" -O1 ");
    assert_eq!((is_cheap("part0.c"), is_cheap("part4.c")), (false, true), "{log}");
}
