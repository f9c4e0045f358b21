//! Each command and option, with its exit status and messages.

use serde_json::Value;

use crate::helpers::{answer, assert_error, assert_has, listing, stderr, stdout};
use crate::support::{BFC, Scratch};

#[test]
fn build_is_silent_and_names_the_executable_after_the_source() {
    let scratch = Scratch::with("source/answer.f", "6 7*.");
    scratch.bfc(&["build", "source/answer.f"]).assert().success().stdout("").stderr("");
    scratch.command(scratch.path("answer")).assert().success().stdout("42").stderr("");
    assert_eq!(listing(scratch.path("")), ["answer", "source"]);
    assert!(listing(scratch.temporary_folder()).is_empty());
}

#[test]
fn a_dash_reads_the_program_from_standard_input() {
    let scratch = Scratch::new();
    scratch.bfc(&["build", "--lang", "false", "-"]).write_stdin("1 2+.").assert().success();
    scratch.command(scratch.path("a.out")).assert().stdout("3");
    assert_error(scratch.bfc(&["check", "--lang=false", "-"]).write_stdin("1["), "<stdin>:1:2");
    assert_error(scratch.bfc(&["check", "-"]).write_stdin("1"), "--lang");
}

#[test]
fn run_passes_on_input_arguments_and_status() {
    let scratch = Scratch::with("divide.f", "^,b;c;/.");
    let run = |arguments: &[&str]| {
        scratch.bfc(&["run", "divide.f"]).args(arguments).write_stdin("=").assert()
    };
    run(&["--", "-12", "4"]).success().stdout("=-3");
    run(&["12", "-4"]).success().stdout("=-3");
    run(&["--", "1", "0"]).code(1).stdout("=").stderr("divide.f:1:7: error: division by zero\n");
}

#[test]
fn emitted_c_builds_on_its_own() {
    let scratch = Scratch::with("deep.f", "[$[1-f;!1+]?]f: 100000f;!.");
    scratch.shell("$BFC emit deep.f > p.c && cc p.c -lm && ./a.out").assert().stdout("100000");
}

#[test]
fn emit_writes_the_same_c_everywhere() {
    let scratch = answer();
    let c = scratch.emit("answer.f", &[]);
    assert_eq!(scratch.emit("answer.f", &["-o", "-", "--target", "wasm32-wasi"]), c);
    assert_eq!(scratch.emit("answer.f", &["-o", "emitted.c"]), "");
    scratch.build("answer.f", &["--keep-c", "kept.c"]).assert().stdout("42");
    assert_eq!([scratch.read("emitted.c"), scratch.read("kept.c")], [c.as_bytes(); 2]);
}

#[test]
fn emit_shows_the_program_alone_and_the_earlier_stages() {
    let scratch = answer();
    let whole = scratch.emit("answer.f", &[]);
    let alone = scratch.emit("answer.f", &["--no-runtime"]);
    assert!(whole.contains("==== Runtime") && !alone.contains("==== Runtime"));
    assert!(whole.ends_with(alone.split_once('\n').unwrap().1));
    let [ast, ir] = ["ast", "ir"].map(|stage| scratch.emit("answer.f", &["--stage", stage]));
    assert!(ast.contains('7') && !ast.contains("42"), "{ast}");
    assert!(ir.contains("42") && !ir.contains("int main"), "{ir}");
}

#[test]
fn check_reports_every_file_and_needs_no_c_compiler() {
    let scratch = answer();
    scratch.write("open.f", "[");
    scratch.write("closed.f", "]");
    scratch.bfc(&["check", "answer.f"]).env("PATH", "").assert().success().stdout("").stderr("");
    let mut check = scratch.bfc(&["check", "open.f", "missing.f", "closed.f", "answer.f"]);
    let message = assert_error(&mut check, "cannot open `missing.f`: No such file or directory\n");
    assert!(message.contains("open.f:1:1") && message.contains("closed.f:1:1"), "{message}");
}

#[test]
fn json_messages_are_one_object_a_line() {
    let scratch = Scratch::with("open.f", "1\n [2");
    let mut check = scratch.bfc(&["check", "--message-format", "json", "open.f", "missing.f"]);
    let lines = stderr(&mut check, 1);
    let errors: Vec<Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let place = &errors[0]["location"];
    assert_eq!(
        (&place["file"], &place["line"], &place["column"]),
        (&"open.f".into(), &2.into(), &2.into())
    );
    assert_eq!((&errors[1]["severity"], &errors[1]["location"]), (&"error".into(), &Value::Null));
}

#[test]
fn an_error_says_which_language_the_text_was_taken_for() {
    let scratch = Scratch::with("open.f", "1 [2");
    assert_has(&scratch.diagnostics("open.f", &[]), "taken for FALSE; `--lang`");
    assert!(!scratch.diagnostics("open.f", &["--lang", "false"]).contains("taken for"));
}

#[test]
fn an_unknown_extension_lists_the_languages() {
    let scratch = Scratch::with("notes.txt", "1 2+.");
    let message = assert_error(&mut scratch.bfc(&["check", "notes.txt"]), "--lang");
    let languages = stdout(&mut scratch.bfc(&["languages"]));
    assert_eq!(languages.lines().count(), 8);
    languages.lines().for_each(|line| assert_has(&message, line.split(' ').next().unwrap()));
}

#[test]
fn wrong_usage_has_status_2() {
    let scratch = answer();
    for arguments in [
        "",
        "compile answer.f",
        "build",
        "build answer.f -O3",
        "build answer.f --lang cobol",
        "build answer.f --target z80-cpm",
        "build answer.f --cell-bits 7",
        "build answer.f --tape-size 0",
        "run answer.f --target wasm32-wasi",
        "emit answer.f --html --stage ir",
    ] {
        let arguments: Vec<&str> = arguments.split_whitespace().collect();
        assert!(!stderr(&mut scratch.bfc(&arguments), 2).is_empty());
    }
    assert_eq!(listing(scratch.path("")), ["answer.f"]);
}

#[test]
fn help_completions_and_the_man_page_know_the_options() {
    let scratch = Scratch::new();
    let print = |arguments: &[&str]| stdout(&mut scratch.bfc(arguments));
    assert_has(&print(&["--help"]), "Examples:\n  bfc run");
    assert_has(&print(&["build", "--help"]), "Examples:\n  bfc build");
    assert_has(&print(&["--version"]), env!("CARGO_PKG_VERSION"));
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&print(&["completions", shell]), "keep-c");
    }
    for part in [".TH bfc 1", "BFC BUILD", r"\-\-keep\-c", "EXIT STATUS"] {
        assert_has(&print(&["man"]), part);
    }
}

#[test]
fn a_slow_build_shows_its_stage_only_on_a_terminal() {
    let scratch = answer();
    scratch.write_script("slow", r#"while [ ! -e go ]; do sleep 0.1; done; exec cc "$@""#);
    let arguments = ["build", "answer.f", "--cc", "./slow"];
    let mut build = scratch.process(BFC);
    build.args(arguments).env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(build, Some(60_000)).unwrap();
    terminal.exp_string("lines of C with ./slow").unwrap();
    scratch.write("go", "");
    assert!(terminal.exp_eof().unwrap().ends_with("\r\x1b[K"), "the line is erased");

    scratch.write_script("slow", r#"sleep 1.3; exec cc "$@""#);
    scratch.bfc(&arguments).assert().success().stdout("").stderr("");
}
