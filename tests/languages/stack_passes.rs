//! What each pass of the stack back end does to a small program, read from the listing of the flow IR.

use bfc::Language::{self, BogusForth, False, Falsish, Som};

use crate::support::Scratch;

#[track_caller]
fn check(language: Language, source: &str, present: &[&str], absent: &[&str]) {
    let listing =
        Scratch::with("test", source).emit("test", &["--stage", "ir", "--lang", language.name()]);
    for text in present {
        assert!(listing.contains(text), "`{text}` is missing from\n{listing}");
    }
    for text in absent {
        assert!(!listing.contains(text), "`{text}` is in\n{listing}");
    }
}

const MEMORY: &[&str] = &["push(", "pop(", "take(", "open_stack("];

#[test]
fn shuffles_and_constants_vanish() {
    check(False, "1 2 3@\\$%*+.", &["put_decimal(5)"], &["mul", "add", "push("]);
}

#[test]
fn effects_are_inferred_through_mutual_recursion() {
    check(
        False,
        "[$[1-o;!~]?]e: [$[1-e;!~]?]o: ^e;!.",
        &["e#1(%0)  ( int -- int )", "o#0(%0)"],
        MEMORY,
    );
}

#[test]
fn the_halves_of_an_if_else_may_be_uneven() {
    check(False, "[$0>$[%%1 2 1_]?~[$]?]f: ^f;!+.", &["( int -- int int )"], MEMORY);
}

#[test]
fn only_the_uneven_part_goes_to_memory() {
    check(False, "[$*]s: ^[$][$s;!\\1-]#", &["( int -- int )", "push("], &["pop("]);
}

#[test]
fn a_choice_among_lambdas_is_a_switch_of_direct_calls() {
    check(BogusForth, "[1+][2*] <,p 5$@i", &["switch", "( int -- int )"], &["call_lambda"]);
}

#[test]
fn a_balanced_stack_and_its_variables_never_exist() {
    check(Falsish, "[2(‡a;b;*)]M: ^^M;!.", &["( int int -- int )"], &["open_s", "@a"]);
}

#[test]
fn a_lambda_is_specialised_for_each_type() {
    check(
        Falsish,
        "[$+]D: ^D;!. `1.5D;!.",
        &["( int -- int )", "( float -- float )"],
        &["falsish_add"],
    );
}

#[test]
fn a_loop_over_a_number_from_text_has_a_version_for_integers() {
    check(Falsish, "`^`ßn: [n;0>][n;1-n:]#", &["is int", "checked_sub", "falsish_sub"], MEMORY);
}

#[test]
fn a_loop_that_nothing_marks_has_no_mark() {
    check(Falsish, "[1][¶]# 0[$9\\>][1+]#.", &["loop"], &["mark", "undefined"]);
}

#[test]
fn a_variable_that_is_set_again_gives_up_its_value() {
    check(Som, "\"\" :T ; { T \"x\" + :T ; } :F ; F ~ F ~ T", &["concatenate(move(@T)"], &[]);
}

#[test]
fn no_variable_is_stored_into_itself() {
    check(BogusForth, "[I:I! I:i]F! <,I! F:@ F:@", &["put_decimal(@I)"], &["@I = @I"]);
}

#[test]
fn reading_a_variable_counts_no_reference() {
    check(Som, "l :T ; { T , } :F ; F ~", &["length(@T)"], &["retain", "release"]);
}

#[test]
fn a_range_a_filter_a_map_and_a_sum_are_one_loop() {
    check(Som, "l i , { 3 % } , { 2 * } % { + } *", &["mul("], &["array", "collect", "som_range("]);
}

#[test]
fn two_stages_that_may_fail_stay_apart() {
    check(Som, "l i , { 9 \\ / } % { 9 \\ / } % { + } *", &["collect_int(", "int_at("], &[]);
}

#[test]
fn a_pair_that_is_taken_apart_is_not_built() {
    check(Som, "[ l i l i ] :P ; P 1 = P ~ - *", &["sub("], &["array", "index"]);
}

#[test]
fn a_stored_pair_has_no_block_of_its_own() {
    check(Som, "l i , { :I ; [ I I ) ] } % p", &["append_pair("], &["new_array(2)"]);
}

#[test]
fn two_ends_joined_around_an_element_replace_it() {
    check(
        Som,
        "l i , :A ; l i :I ; A I < 7 + A A , I - ( > +",
        &["replace("],
        &["head(", "retain"],
    );
}

#[test]
fn a_part_that_is_only_compared_is_lent() {
    check(BogusForth, "<T! T:2 5u T:7 5u=i", &["LEND("], &["substring(", "retain"]);
}

#[test]
fn a_loop_reads_the_header_of_what_it_indexes_once() {
    check(Som, "l i , :A ; 9 , { A \\ = } % { + } *", &["PIN("], &[]);
}

#[test]
fn a_variable_that_turns_float_gets_a_loop_of_bare_doubles() {
    check(Falsish, "0x: [^0>][x;`0.5*1+x:]# x;.", &["is float"], &["falsish_mul", "falsish_add"]);
}

#[test]
fn a_loop_after_text_has_run_keeps_its_numbers_bare() {
    check(BogusForth, "\"a\"( 0i! [9i:>][i:1+i!]# i:i", &["i_bare"], &[]);
}

#[test]
fn an_unused_result_goes_but_its_error_stays() {
    check(False, "^$1+%1\\/%", &["div(1, "], &["add("]);
}

#[test]
fn only_calls_that_may_recurse_are_guarded() {
    check(False, "[1+]f: [f;!f;!]g: ^g;!.", &[], &["enter"]);
    check(False, "[$[1-f;!]?]f: ^f;!.", &["enter()", "leave()"], &[]);
}

#[test]
fn a_long_lambda_is_cut_into_parts_that_pass_their_values() {
    check(
        False,
        &format!("^{}.", "^+".repeat(2000)),
        &["part#9(", "( int int -- int int )"],
        MEMORY,
    );
}
