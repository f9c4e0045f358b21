//! Forth that calls C: the C compiler's part in it, and the files that it depends on.

use crate::helpers::{assert_error, assert_has, listing, stderr, stdout};
use crate::support::Scratch;

pub const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/c");

/// A second line that is at fault, and what the error says of it.
const FAULTS: [(&str, &str); 6] = [
    ("\\c #include <no-such-header.h>", "no-such-header.h"),
    ("\\c #include \"broken.h\"", "broken.h:1"),
    ("\\c static int f(void) { return undeclared; }", "undeclared"),
    ("s\" no-such-library\" add-lib", "cannot find the C library `no-such-library`"),
    ("c-function f absent -- n  f .", "no C library defines `absent`"),
    ("c-function f abs n n -- n  1 2 f .", "too many arguments"),
];

fn assert_faults_are_the_programs(faults: &[(&str, &str)], flags: &[&str]) {
    for (line, message) in faults {
        let scratch = Scratch::with("main.fs", "include sub/binding.fs");
        scratch.write("sub/binding.fs", format!("\\c int absent(void), abs(int);\n{line}\n"));
        scratch.write("sub/broken.h", "int broken( {\n");
        let error = assert_error(scratch.bfc(&["build", "main.fs"]).args(flags), message);
        assert_has(&error, "--> sub/binding.fs:2:");
        assert!(!error.contains("bug"), "{error}");
    }
}

#[test]
fn a_fault_of_the_programs_c_is_reported_at_its_line() {
    assert_faults_are_the_programs(&FAULTS, &["-O0"]);
}

#[test]
#[ignore = "needs clang and tcc"]
fn other_compilers_complaints_are_traced_too() {
    assert_faults_are_the_programs(&FAULTS, &["--cc", "clang", "-g"]);
    // tcc miscounts the lines of a declared word.
    assert_faults_are_the_programs(&FAULTS[..5], &["--cc", "tcc"]);
}

#[test]
#[ignore = "needs clang"]
fn clang_restores_the_stacks_after_a_throw_through_c() {
    let program = "c-callback cb: n -- void  c-funptr call {((void (*)(intptr_t))ptr)} n -- void
        : inner 1 swap throw ;  : outer ['] inner cb: call ;
        : main 5 9 ['] outer catch . drop . depth . ; main";
    Scratch::with("p.fs", program).build("p.fs", &["--cc", "clang"]).assert().stdout("9 5 0 ");
}

#[test]
fn a_name_stays_a_name_on_the_command_line() {
    let scratch = Scratch::with("flags", "-Wl,-Map,made");
    for name in ["m -Wl,-Map,made", "m; touch made", "@flags"] {
        let program = format!("s\" {name}\" 2dup add-incdir 2dup add-libpath add-lib");
        scratch.write("p.fs", program);
        assert_error(&mut scratch.bfc(&["build", "p.fs"]), &format!("C library `{name}`"));
        assert_eq!(listing(scratch.path("")), ["flags", "p.fs"]);
    }
}

#[test]
fn the_build_runs_no_c() {
    let program = "\\c #include <stdio.h>\nc-function create-it fopen s s -- a
        s\" made\" s\" w\" create-it constant file  : main file 0<> . ; main";
    let scratch = Scratch::with("p.fs", program);
    assert_eq!(scratch.diagnostics("p.fs", &[]), "");
    let mut run = scratch.build("p.fs", &["-O0"]);
    assert_eq!(listing(scratch.path("")), ["p.fs", "prog.bin"]);
    run.assert().stdout("-1 ");
    assert!(scratch.path("made").exists());
}

#[test]
fn run_rebuilds_when_a_header_or_a_library_changes() {
    let program = "s\" lib\" add-libpath s\" own\" add-lib\n\\c #include \"outer.h\"
        c-value level LEVEL -- n\nc-function own own -- n\nlevel . own .";
    let scratch = Scratch::with("src/p.fs", program);
    scratch.write("src/outer.h", "#include \"more/inner.h\"\nint own(void);\n");
    let make_library = |value| {
        scratch.write("src/lib/own.c", format!("int own(void) {{ return {value}; }}\n"));
        scratch.shell("cd src/lib && cc -shared -fPIC own.c -o libown.so").assert().success();
    };
    let run = || scratch.bfc(&["run", "-O0", "-v", "src/p.fs"]);
    scratch.write("src/more/inner.h", "#define LEVEL 1\n");
    make_library(7);
    assert_eq!(stdout(&mut run()), "1 7 ");
    assert_has(&stderr(&mut run(), 0), "cached");
    scratch.write("src/more/inner.h", "#define LEVEL 2\n");
    assert_eq!(stdout(&mut run()), "2 7 ");
    make_library(8);
    assert!(!stderr(&mut run(), 0).contains("cached"));
}

#[test]
fn the_first_comment_says_how_to_build_the_c() {
    let program = "s\" m\" add-lib s\" my headers\" add-incdir\n\\c #include <own.h>
        c-function root cbrt r -- r\nc-function unused no_such_function -- n\n27e root f.";
    let scratch = Scratch::with("p.fs", program);
    scratch.write("my headers/own.h", "#include <math.h>\n");
    let c = scratch.emit("p.fs", &[]);
    assert!(c.contains("return cbrt(x1);") && !c.contains("no_such_function"), "{c}");
    scratch.write("p.c", &c);
    let line = c.lines().next().unwrap().split_once("Build with: ").unwrap().1;
    scratch.shell(&format!("{} && ./a.out", line.trim_end_matches("*/"))).assert().stdout("3. ");
}

#[test]
fn an_interpreter_needs_only_the_functions_that_are_called() {
    let program = "\\c long newer(void), labs(long);\nc-function newer newer -- n
        c-function c-abs labs n -- n\npad 80 accept pad swap evaluate";
    let scratch = Scratch::with("p.fs", program);
    let mut run = scratch.build("p.fs", &["-O0"]);
    run.write_stdin("-4 c-abs .").assert().success().stdout("4 ");
    assert_error(run.write_stdin("newer"), "p.fs:2:1: error: no C library defines `newer`");
    scratch.write("p.fs", format!("{program} newer"));
    assert_error(&mut scratch.bfc(&["build", "-O0", "p.fs"]), "--> p.fs:2:1");
}

#[test]
fn lines_of_c_alone_give_up_no_check() {
    let scratch = Scratch::with("p.fs", "\\c #include <stdio.h>\nkey 100000 * abs @ .");
    assert_error(&mut scratch.build("p.fs", &["-O0"]), "invalid memory address: 100000");
}

#[test]
fn a_check_knows_the_effects_of_declared_words() {
    let program = "c-function f f n r -- d\n: g ( n -- n ) ( F: r -- ) f ;";
    let warning = Scratch::with("p.fs", program).diagnostics("p.fs", &[]);
    assert_has(&warning, "the code takes 1 cell with 1 float and gives 2 cells");
}

#[test]
#[ignore = "needs SQLite"]
fn the_notes_example_keeps_its_data_in_sqlite() {
    for flags in [&["-O0"][..], &["-O2"]] {
        let (scratch, file) = (Scratch::new(), format!("{EXAMPLES}/notes.fs"));
        let mut notes = scratch.build(&file, flags);
        notes.write_stdin("add buy milk\nadd it's late\nadd milk the cow\n").assert().stdout("");
        let found = "  1: buy milk\n  3: milk the cow\n3 notes\n";
        notes.write_stdin("find milk\ncount\n").assert().success().stdout(found);
        notes
            .arg("/no/folder")
            .assert()
            .code(1)
            .stdout("SQLite says: unable to open database file\n");
    }
}
