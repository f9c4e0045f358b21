//! The C says what the source says, in C's own forms.

use crate::support::Scratch;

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
    let scratch = Scratch::with(
        "prog.fs",
        ": f ( int errno EOF st_mtime -- char ) + + + ;  key key key key f .",
    );
    scratch.build("prog.fs", &[]);
    scratch.command(scratch.path("prog.bin")).write_stdin("abcd").assert().success().stdout("394 ");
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
