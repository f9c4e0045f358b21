//! Which definitions of a Forth program run as C, and in what form.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod support;

use support::Scratch;

/// The lines at which a run ends a definition that has no C.
fn threaded_lines(scratch: &Scratch, input: &str) -> Vec<usize> {
    let mut binary = scratch.command(scratch.path("prog.bin"));
    let ran = binary.env("BFC_THREADED", "1").write_stdin(input).assert().success();
    let notes = String::from_utf8_lossy(&ran.get_output().stderr).into_owned();
    notes.lines().map(|note| note.split(':').nth(1).unwrap().parse().unwrap()).collect()
}

fn built(source: &str) -> Scratch {
    let scratch = Scratch::with("prog.fs", source);
    scratch.build("prog.fs", &["-O0"]);
    scratch
}

fn program_part(source: &str) -> String {
    Scratch::with("prog.fs", source).emit("prog.fs", &["--no-runtime"])
}

#[test]
fn what_is_computed_from_run_time_addresses_still_binds() {
    let scratch = built(
        "create old key allot  create new 8 allot
        : gap [ new old - ] literal ;
        : gap, new old - 2* postpone literal ; immediate
        : main gap gap, + . ;  main",
    );
    assert_eq!(threaded_lines(&scratch, "z"), []);
}

#[test]
fn every_arm_of_a_run_time_condition_binds() {
    let scratch = built(
        "key constant choice
        choice 'a' = [if] : f 1 ; [else] choice 'b' = [if] : f 2 ; [else] : f 3 ; [then] [then]
        : g f [ choice 'c' = ] [if] 1+ [else] 1- [then] ;
        : main g . ;  main",
    );
    for input in ["a", "b", "c"] {
        assert_eq!(threaded_lines(&scratch, input), [], "{input}");
    }
}

#[test]
fn the_text_after_a_usage_message_binds() {
    let scratch = built("key 'a' <> [if] .( usage) bye [then]\n: main 1 . ;  main");
    assert_eq!(threaded_lines(&scratch, "a"), []);
}

#[test]
fn a_threaded_word_costs_only_the_callers_that_it_needs() {
    let scratch = built(
        "create room key allot
        : leaf 1+ ;
        : enter >r ;
        : each 1 leaf r@ enter 2 leaf ;
        : user each . ;
        : outer user ;
        : main ['] outer execute ['] user execute ;  main",
    );
    assert_eq!(threaded_lines(&scratch, "a"), [3, 4, 5]);
}

#[test]
fn a_spent_budget_leaves_later_constants_known() {
    let spenders = "spin ".repeat(12);
    let scratch = built(&format!(
        "create room key allot  : spin 1000000 0 do loop ;  {spenders}
        3 constant three  three 2* constant six
        six 6 = [if] : f six ; [then]  f ."
    ));
    assert_eq!(threaded_lines(&scratch, "a"), []);
}

#[test]
fn floats_are_arguments_and_tail_calls_are_loops() {
    let c = program_part(
        ": power { n f: x } n 0= if 1e exit then n 1- x recurse x f* ;
        : down dup 0= if exit then 1- recurse ;
        : main key down 2e power f>s emit ;  main",
    );
    assert!(c.contains("double forth_power(bfc_unsigned n, double x)"), "{c}");
    assert!(!c.contains("bfc_float_p") && c.matches("forth_down(").count() == 2, "{c}");
}

#[test]
fn searching_and_creating_are_native() {
    let source = ": f key pad c! pad 1 2dup find-name drop nextname create ;  f";
    let c = program_part(source);
    assert!(c.contains("forth_find_name(") && c.contains("forth_create("), "{c}");
    let whole = Scratch::with("prog.fs", source).emit("prog.fs", &[]);
    let (_, library) = whole.split_once("==== Library").unwrap();
    assert!(
        library.contains("bfc_forth_search(") && !library.contains("bfc_forth_execute("),
        "{library}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_engine_is_compiled_once() {
    let scratch = Scratch::with("first.fs", "quit");
    scratch.write("second.fs", "create room key allot  : f 1 . ;  f");
    let compilations = |file: &str| {
        let mut build = scratch.bfc(&["build", file, "-O0", "-v", "-o", "prog.bin"]);
        let built = build.env("BFC_CACHE_DIR", scratch.path("own")).output();
        String::from_utf8_lossy(&built.unwrap().stderr).matches(" -c ").count()
    };
    assert_eq!([compilations("first.fs"), compilations("second.fs")], [3, 1]);
    scratch.command(scratch.path("prog.bin")).write_stdin("a").assert().stdout("1 ");
}
