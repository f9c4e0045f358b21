//! The C says what the source says, in C's own forms.

use crate::support::{Scratch, block};

/// Each of `expected` is a whole line of the program's section.
#[track_caller]
fn assert_lines(file: &str, source: &str, expected: &[&str]) -> String {
    let c = Scratch::with(file, source).emit(file, &["--no-runtime"]);
    for line in expected {
        assert!(c.lines().any(|one| one.trim() == *line), "no {line}\n{c}");
    }
    c
}

#[test]
fn parameters_and_results_are_named_by_the_stack_comment() {
    let source = ": split ( total parts -- rest each ) /mod ;\n\
        : scale ( times -- ) ( F: size -- area ) s>f f* ;\n\
        : mixed ( r n -- r ) s>f f+ ;\n\
        key key split . .  key s>f key scale  key mixed f.";
    assert_lines(
        "prog.fs",
        source,
        &[
            "static inline void forth_split(bfc_int total, bfc_int parts, bfc_int *rest_out, bfc_int *each_out) {",
            "static inline double forth_scale(bfc_int times, double size) {",
            // The comment does not tell which is the float.
            "static inline double forth_mixed(bfc_int a, double b) {",
        ],
    );
}

#[test]
fn constants_characters_strings_and_throw_codes_are_as_written() {
    let source = "32 constant size  create buffer size allot\n\
        : put ( n -- ) size 1- and buffer + '@' swap c! ;\n\
        : check ( n -- ) $ff > if -24 throw then ;\n\
        : name ( n -- ) s\" north\" rot min type ;\n\
        key put key check key name";
    let c = assert_lines(
        "prog.fs",
        source,
        &[
            "#define CONST_size 32",
            "bfc_store_byte('@', (n & (CONST_size - 1)) + ADDRESS_buffer, AT(2, 46));",
            "if (n > 0xff) {",
            "bfc_forth_place_string(STRING_north, \"north\", 5);",
        ],
    );
    assert!(c.contains("BFC_FORTH_INVALID_NUMBER") && !c.contains("99742"), "{c}");
}

#[test]
fn a_counted_loop_is_a_for_and_a_flag_a_bool() {
    let source = "9 constant rounds\n\
        : vowel? ( char -- flag ) dup 'a' = swap 'e' = or ;\n\
        : count-them ( -- n ) 0 rounds 0 do key dup vowel? if 0> if 1+ then else drop then loop ;\n\
        count-them .";
    assert_lines(
        "prog.fs",
        source,
        &[
            "static inline bool forth_vowel_query(bfc_int character) {",
            "return character == 'a' || character == 'e';",
            "for (bfc_unsigned i = 0; i != CONST_rounds; i++) {",
            "if (forth_vowel_query(key) && key > 0) {",
        ],
    );
}

#[test]
fn arithmetic_is_signed_only_where_it_cannot_overflow() {
    assert_lines("prog.f", "^$100\\>[1+]?.", &["if (byte < 100) {", "byte++;"]);
    let c =
        assert_lines("prog.fs", ": twice ( n -- n ) 2 * 1+ ;  key twice .", &["return n * 2 + 1;"]);
    assert!(c.contains("(bfc_unsigned n)"), "{c}");
    // What is compared stays signed.
    assert_lines(
        "prog.f",
        "^[$0\\>~][$.3+]#%",
        &["for (bfc_int i = bfc_get_byte(); i >= 0; i += 3u) {"],
    );
    assert_lines("prog.fs", ": up ( n -- n ) dup 0> if 1+ then ;  key up .", &["n += 1ull;"]);
}

#[test]
fn an_early_exit_of_the_caller_needs_no_goto() {
    let source =
        ": refuse if drop 0 rdrop then ;  : small dup 2 < refuse dup 9 > refuse ;  key small .";
    let c = assert_lines("prog.fs", source, &["if (a < 2) {", "if (a > 9) {"]);
    assert!(!c.contains("goto"), "{c}");
}

#[test]
fn known_types_choose_typed_helpers() {
    let c = assert_lines("prog.som", "l :L ; L \"-\" / , p L \"GET\" # p", &[]);
    assert!(
        c.contains("bfc_som_split(") && c.contains("bfc_som_find(") && !c.contains(".as."),
        "{c}"
    );
}

#[test]
fn the_program_section_has_the_words_in_order_and_no_library() {
    let source =
        ": first 1 . ;\n: second pad 9 accept pad swap evaluate ;\n: third second first ;\nthird";
    let c = assert_lines("prog.fs", source, &[]);
    let places = [": first", ": second", ": third"].map(|word| c.find(word).unwrap());
    assert!(places.is_sorted() && c.lines().count() < 60, "{c}");
}

#[test]
fn names_that_c_has_taken_are_avoided() {
    let source = ": f ( int errno EOF st_mtime -- char ) + + + ;  key key key key f .";
    assert_prints("prog.fs", source, "abcd", "394 ");
}

#[test]
fn a_long_program_is_cut_between_its_statements() {
    let c = assert_lines("prog.f", &format!("^a:{}", "a;3*7+a:a;.\n".repeat(300)), &[]);
    let parts = Vec::from_iter(
        c.lines().filter(|line| line.starts_with("static") && line.contains("false_part")),
    );
    assert!(parts.len() > 2 && parts[0].contains("false_part("), "{c}");
    assert!(parts.iter().all(|part| part.contains(" void ") && part.ends_with("(void) {")), "{c}");
}

/// The program, built with the optimiser, prints `expected` for `input`.
#[track_caller]
fn assert_prints(file: &str, source: &str, input: &str, expected: &'static str) {
    let scratch = Scratch::with(file, source);
    scratch.build(file, &[]);
    scratch
        .command(scratch.path("prog.bin"))
        .write_stdin(input)
        .assert()
        .success()
        .stdout(expected);
}

#[test]
fn a_loop_reads_a_variable_only_after_the_test_that_changes_it() {
    let source = "variable v  : bump ( -- n ) 1 v +! v @ ;\n\
        : show 0 begin . bump 5 <> while v @ repeat ;  show";
    assert_prints("prog.fs", source, "", "0 1 2 3 4 ");
}

#[test]
fn every_counted_loop_has_its_step_in_its_head_or_its_test() {
    let source = ": up ( n -- )\n  0 do\n    i emit\n  loop ;\n\
        : down ( from -- ) 0 swap do i emit -2 +loop ;\n\
        : walk ( addr u -- ) bounds ?do i c@ emit loop ;\n\
        key up  key down  pad key walk";
    assert_lines(
        "prog.fs",
        source,
        &["} while ((i += 1ull) != n);", "for (;; from -= 2) {", "for (; addr != limit; addr++) {"],
    );
    assert_lines(
        "prog.fs",
        ": squares ( n -- ) 0 do i i * emit loop ;  key squares",
        &["} while (++i != n);"],
    );
    let c = assert_lines("prog.fs", ": up\n9 0 do\ni emit\nloop\ncr\n;  up", &[]);
    let places = ["/* 2: 9 0 do */", "for (", "/* 3: i emit */"].map(|line| c.find(line).unwrap());
    assert!(places.is_sorted(), "{c}");
}

#[test]
fn a_check_that_cannot_fail_is_an_operator() {
    assert_lines("prog.fls", "0[$30\\>][$.1+]#%", &["for (bfc_int i = 0; i < 30; i++) {"]);
    assert_lines("prog.f", "[_5+]f: ^f;!.", &["return -a + 5;"]);
    let source = ": digit ( n -- n ) 255 and 10 mod ;  : floored ( n -- n ) 10 mod ;\n\
        : half ( F: x -- y ) 2e f/ ;\n\
        key digit .  key negate floored .  key s>f half f>s .";
    let lines =
        ["return (n & 255) % 10;", "return bfc_forth_mod(n, 10, AT(1, 62));", "return x / 2.0;"];
    assert_lines("prog.fs", source, &lines);
    assert_prints("prog.fs", source, "aaa", "7 3 48 ");
}

#[test]
fn a_value_that_is_used_once_gets_no_name() {
    let source = ": split ( a b -- rest each ) /mod ;\n\
        : again ( a b -- rest each ) 1+ split ;\n\
        : curve { x -- n } x 2 * 3 - x * 5 + x * 7 + ;\n\
        : later ( a -- ) 3 * cr emit ;\n\
        key key again . .  key curve .  key later";
    let lines = [
        "forth_split(a, b + 1, rest_out, each_out);",
        "return ((x * 2 - 3) * x + 5) * x + 7;",
        "bfc_forth_emit(a * 3);",
    ];
    assert_lines("prog.fs", source, &lines);
}

#[test]
fn a_register_is_declared_where_it_is_set() {
    assert_lines("prog.bfx", ",[ $7 ${7*7} p7 ,]", &["bfc_unsigned r7 = cell0;"]);
}

#[test]
fn a_short_assignment_is_not_used_where_it_would_draw_a_warning() {
    let source = ",$7 ${7&7} p7  ,$9 ${9,9} p9";
    let c = assert_lines("prog.bfx", source, &["r7 = r7 & r7;"]);
    assert!(!c.contains("r9 = r9") && !c.contains("+r9"), "{c}");
}

#[test]
fn cells_fields_and_late_words_appear_by_name() {
    let source = "begin-structure pair  field: .left  field: .right  end-structure\n\
        key constant size  create table size cells allot\n\
        : item ( n -- addr ) size mod cells table + .right ;\n\
        : run ( addr u -- ) $ffffffff and evaluate ;\n\
        : refuse abort ;  key item .  pad 0 run";
    let c = assert_lines("prog.fs", source, &["#define CONST_cell 8"]);
    let names = [
        "LATE_table + BFC_FORTH_BODY",
        "field: .right",
        "0xffffffffLL",
        "(XT_evaluate, ",
        "(BFC_FORTH_ABORT",
    ];
    assert!(names.iter().all(|name| c.contains(name)), "{c}");
    let is_raw = |line: &str| line.contains("BFC_FORTH_ORIGIN") || line.contains("bfc_forth_late(");
    assert!(c.lines().all(|line| line.starts_with("#define") || !is_raw(line)), "{c}");
}

#[test]
fn the_readme_shows_the_c_of_its_word() {
    let readme = include_str!("../../README.md");
    let source = format!("{}pad key bucket .", block(readme, "forth"));
    let c = Scratch::with("prog.fs", &source).emit("prog.fs", &["--no-runtime"]);
    assert!(c.contains(block(readme, "c")), "{c}");
}
