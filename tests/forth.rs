//! What the Forth front end makes of a program, beyond the output that the cases compare.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod support;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use support::{Scratch, block};

const SQUARE: &str = ": square dup * ;\n: main key square . cr ;\nmain\n";

/// The C without the runtime.
fn program_part(source: &str) -> String {
    let c = Scratch::with("prog.fs", source).emit("prog.fs", &[]);
    c[c.find("/* ==== Program").unwrap()..].to_owned()
}

fn has_interpreter(source: &str) -> bool {
    program_part(source).contains("bfc_forth_resume")
}

fn diagnostics(source: &str, flags: &[&str]) -> String {
    Scratch::with("prog.fs", source).diagnostics("prog.fs", flags)
}

fn with_sources(sources: &[&str], show: impl Fn(&str) -> String) -> String {
    sources.iter().map(|source| format!("{source}\n----\n{}\n====\n", show(source))).collect()
}

#[test]
fn words_become_c_functions() {
    let source = "\
variable total  10 constant rounds
: array ( n \"name\" -- ) create cells allot does> ( i -- addr ) swap cells + ;
rounds array squares
: fill-squares ( -- ) rounds 0 do i i * i squares ! loop ;
: weigh { n -- n' } n 3 mod ?dup if n * else n then ;
: main fill-squares key 7 and 0 ?do i squares @ weigh total +! loop total @ emit ;
main";
    insta::assert_snapshot!(with_sources(&[source], program_part));
}

#[test]
fn an_ordinary_binary_is_small_and_holds_no_source() {
    let scratch = Scratch::with("prog.fs", SQUARE);
    scratch.build("prog.fs", &[]).write_stdin("a").assert().success().stdout("9409 \n");
    let binary = String::from_utf8_lossy(&scratch.read("prog.bin")).into_owned();
    assert!(!["square", "dup *", "evaluate"].iter().any(|text| binary.contains(text)));
    assert!(!cfg!(target_os = "linux") || scratch.read("prog.bin").len() < 40 << 10);
}

#[test]
fn only_text_that_depends_on_the_run_needs_the_interpreter() {
    for source in [
        "key . : later 1.5e f. ; later variable v 3 v ! v ?",
        "key constant n  : f n . ;  f",
        "key cells allocate throw value data  : f data ? ;  f",
        ": macro s\" 1+\" evaluate ; immediate  : f key macro . ;  f",
        "2variable name  parse-name x name 2!  key .",
        "defer hook  :noname postpone dup ; is hook  : f key ['] . catch drop ;  f",
        ": bail r> drop ;  : f bail 1 . ;  f  key .",
        ": ?out if rdrop then ;  : f key ?out 1 . ;  f",
        ": f { w^ x } key x ! x ? ;  0 f",
        ": f { x } try key to x iferror drop then endtry x . ;  0 f",
        ": f 50000 0 do i , loop ;  create t f  : g key cells t + ? ;  g",
    ] {
        assert!(!has_interpreter(source), "{source}");
    }
    for source in [
        "quit",
        "create t key allot  variable v",
        "key [if] 1 . [then]",
        ": f key begin dup >r 1- dup 0= until begin r> key = until ; f",
    ] {
        assert!(has_interpreter(source), "{source}");
    }
}

/// Code that is bound runs as C, whose failures name the word that failed. Threaded code can only
/// name the word that the text interpreter is at.
#[test]
fn definitions_that_follow_input_run_natively() {
    let source = "create pad2 key allot  key constant n  variable v\n\
                  : cell-at create , does> @ n + ;  5 cell-at five\n\
                  : inner s\" x\" 2drop five v !  1 n 98 - / . ;\n\
                  : outer inner ;  outer";
    let scratch = Scratch::with("prog.fs", source);
    let failure = scratch.build("prog.fs", &["-O0"]).write_stdin("ab").assert().code(1);
    failure.stderr("prog.fs:3:40: error: division by zero\n  called from prog.fs:4:9\n");
}

#[test]
fn both_levels_report_an_error_where_the_program_names_the_word() {
    for (source, report) in [
        (": f key drop drop 1 ; f", "1:14: error: stack underflow"),
        (": g swap 1+ ; : f key g ; f", "1:5: error: stack underflow"),
        (": f key drop 0 ? ;\nf", "1:16: error: invalid memory address: 0"),
        (": f key drop 1 1 0 */ ;\nf", "1:20: error: division by zero"),
        (": f key drop 0 ['] ? catch drop . . ;\nf", "1:35: error: stack underflow"),
        (
            ": f key 0< if ['] ? else ['] . then 0 swap execute ;\nf",
            "1:44: error: invalid memory address: 0",
        ),
        (": f key drop 0 5 find-name ;\nf", "1:18: error: invalid memory address: 0"),
    ] {
        let scratch = Scratch::with("prog.fs", source);
        for level in ["-O0", "-O2"] {
            let ran = scratch.build("prog.fs", &[level]).assert().append_context("source", source);
            let stderr = String::from_utf8(ran.code(1).get_output().stderr.clone()).unwrap();
            assert_eq!(stderr.lines().next(), Some(&*format!("prog.fs:{report}")), "{level}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn files_that_are_pipes_folders_or_standard_streams() {
    let source = r#": send w/o open-file throw >r s" sent" r@ write-line throw r> close-file throw ;
        s" pipe" send  .( a) s" /dev/stdout" send .( b)
        s" folder" delete-file .  stdin file-size . d.  key emit  stdin file-position . d.
        0. stdin reposition-file . key emit"#;
    let scratch = Scratch::with("prog.fs", source);
    scratch.build("prog.fs", &["-O0"]);
    let line = "mkdir folder; mkfifo pipe; printf xyz > in; echo old > log
        ./prog.bin < in >> log & sleep 0.2; cat pipe; wait; cat log";
    let ran = scratch.command("sh").args(["-c", line]).assert();
    ran.stdout("sent\nold\nasent\nb-533 0 3 x0 1 0 x");
}

#[test]
fn mistakes_in_the_text() {
    let sources = [
        ": twice dupp + ;",
        ": countdown dup if 1- countdown then ;",
        "1 2 ' swpa",
        "vocabulary tools also tools definitions : hidden-tool ; only forth hidden-tool",
        ": f if 1 ;",
        ": f 1 2 +\n3",
        "0 [if] 1 .",
        "1 if 2 then",
        "variable",
        "variable v  1 to v",
        "key . frobnicate",
        "include nowhere.fs",
    ];
    insta::assert_snapshot!(with_sources(&sources, |source| diagnostics(
        source,
        &["--lang", "forth"]
    )));
}

#[test]
fn verbose_builds_say_what_is_not_native() {
    let sources = [
        ": enter >r ;\n: each r@ enter ;\n: f each 1 . ;\n: g key drop f ;\ng",
        ": top sp@ @ ;\n: macro postpone dup ; immediate\n1 top .",
    ];
    let notes = |source: &str| {
        let emitted = Scratch::with("prog.fs", source).bfc(&["emit", "prog.fs", "-v"]).output();
        String::from_utf8(emitted.unwrap().stderr).unwrap()
    };
    insta::assert_snapshot!(with_sources(&sources, notes));
}

#[test]
fn the_build_ends_though_the_program_does_not() {
    for source in [": f begin again ; immediate : g f ;", "include prog.fs"] {
        let scratch = Scratch::with("prog.fs", source);
        scratch.bfc(&["check", "prog.fs", "--lang", "forth"]).assert().success();
    }
}

#[test]
fn control_structures_nest_to_the_limit() {
    let nested = |depth| format!(": f {}{};", "begin ".repeat(depth), "again ".repeat(depth));
    assert_eq!(diagnostics(&nested(10_000), &[]), "");
    assert!(diagnostics(&nested(10_001), &[]).contains("nested too deeply"));
}

#[test]
fn locals_and_the_search_order_have_limits() {
    let source = "\
: locals, 0 do s\" x\" (local) loop ;
: a [ 256 ' locals, catch . ] ;  : b [ 257 ' locals, catch . drop ] ;
: orders only 2 do also loop ;
: try ['] orders catch only forth dup if nip then . ;  32 try 33 try";
    let scratch = Scratch::with("prog.fs", source);
    scratch.build("prog.fs", &["-O0"]).assert().success().stdout("0 -8 0 -49 ");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_prompt_and_forgives_errors() {
    let scratch = Scratch::with("prog.fs", ": double 2* ; quit");
    scratch.build("prog.fs", &["-O0"]);
    let binary = scratch.process(scratch.path("prog.bin"));
    let mut terminal = rexpect::session::spawn_command(binary, Some(60_000)).unwrap();
    for (line, answer) in [
        ("21 double .", "42  ok"),
        ("nonsense", "<stdin>:2:1"),
        (": f", " compiled"),
        ("; 3 .", "3  ok"),
    ] {
        terminal.send_line(line).unwrap();
        terminal.exp_string(answer).unwrap();
    }
    terminal.send_line("bye").unwrap();
    terminal.exp_eof().unwrap();
}

/// Words that steer the compiler and reach into the machine, to be strung together at random.
const RECKLESS_WORDS: &str = ": ; [ ] , c, allot here @ ! +! c! move fill dup drop swap over + - * / 0 1 -1 8 40 \
    $7fffffffffffffff x y ' ['] execute catch throw >r r> r@ exit if else then begin until do loop leave lit branch \
    0branch create does> immediate postpone literal compile, latest >body >count sp rp ip S0 R0 state >in base source \
    evaluate s\" \" key . type { } to value constant variable defer is marker pick roll depth 1e f+ f! allocate free \
    cs-roll recurse hidden :noname alias [if] [then] refill \n";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("BFC_PROGRAMS").map_or(16, |count| count.parse().unwrap()),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_text_breaks_the_build(
        words in vec(select(RECKLESS_WORDS.split(' ').collect::<Vec<_>>()), 0..40),
        start in select(&["", "key ", "key [if] [then] "][..]),
    ) {
        let source = format!("variable x : y 1 ; 1 2 here x 8 {start}{}", words.join(" "));
        let scratch = Scratch::with("prog.fs", source);
        let emitted = scratch.bfc(&["emit", "prog.fs", "--lang", "forth"]).output().unwrap();
        let complaint = String::from_utf8_lossy(&emitted.stderr);
        prop_assert!(matches!(emitted.status.code(), Some(0 | 1)), "{complaint}");
        prop_assert!(!complaint.contains("internal error"), "{complaint}");
    }
}

#[test]
fn the_documented_example_has_the_documented_ast() {
    let page = include_str!("../docs/internals/forth.md");
    let scratch = Scratch::with("prog.fs", block(page, "forth"));
    assert_eq!(scratch.emit("prog.fs", &["--stage", "ast"]), block(page, "text"));
}
