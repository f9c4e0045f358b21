//! What each pass over the tape IR makes of a small program.

use crate::support::Scratch;

/// The optimised IR, without its first line.
fn optimised(source: &str) -> Vec<String> {
    Scratch::with("test.bfx", source)
        .emit("test.bfx", &["--stage", "ir"])
        .lines()
        .skip(1)
        .map(|line| line.trim().to_owned())
        .collect()
}

fn count(source: &str, word: &str) -> usize {
    optimised(source).iter().filter(|line| line.contains(word)).count()
}

/// Leaves the pointer, and every cell, unknown.
const LOST: &str = ",[>,]";

#[test]
fn a_multiply_loop_with_any_odd_step_is_one_product() {
    assert_eq!(optimised(",[->+++<]>."), ["[0] = read(0)", "put_byte(3*[0])"]);
    assert_eq!(optimised(",[--->+<]>."), ["[0] = read(0)", "put_byte(-85*[0])"]);
}

#[test]
fn a_loop_that_may_never_end_stays() {
    for source in ["+[]", "+[--]", ",[-->+<]", ",[>+<[-]+]"] {
        assert_eq!(count(source, "while"), 1, "{source}");
    }
}

#[test]
fn nested_loops_have_a_closed_form() {
    assert_eq!(optimised(",>,<[>[->+>+<<]>>[-<<+>>]<<<-]>>.").last().unwrap(), "put_byte([0]*[1])");
    assert_eq!(count(&format!("{LOST},[>[->+>+<<]>>[-<<+>>]<<<-]>>."), "while"), 1);
}

#[test]
fn known_values_remove_loops_and_merge_output() {
    assert_eq!(optimised(",[-][.,]>|72|.+.d"), ["[0] = read(0)", "print \"HI73\""]);
}

#[test]
fn a_start_without_input_runs_at_build_time_but_not_for_long() {
    assert_eq!(optimised("+>++>+++[.<]"), [r#"print "\x03\x02\x01""#]);
    assert_ne!(count("-[>-[>-[>.<-]<-]<-]", "while"), 0);
}

#[test]
fn a_loop_that_runs_once_is_a_conditional() {
    for source in [",[.[-]]", ",[[-]>+<]>[.-]"] {
        assert_eq!((count(source, "while"), count(source, "if")), (0, 1), "{source}");
    }
}

#[test]
fn a_store_that_is_overwritten_goes() {
    assert_eq!(count(&format!("{LOST}>[-]+++<,[.-]>[-]+[.>]"), "= 3"), 0);
    assert_eq!(count(&format!("{LOST}>[-]+++<,[>.+<-]>[-]+[.>]"), "= 3"), 1);
}

#[test]
fn a_ladder_is_a_minimum() {
    assert_eq!(optimised(",[->+<[->+<[->+<[-]]]]>.").last().unwrap(), "put_byte(min([0], 3))");
}

#[test]
fn a_division_is_a_quotient_in_each_of_its_spellings() {
    for division in [
        ">,<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
        ">>,<<[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]",
        ">,>+<<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]",
        ">,<[>->+<[>]>[<+>-]<<[<]>-]",
        ">>,<<[>+>->+<[>]>[<+>-]<<[<]>-]",
        ">,<[->[->+>>]>[<<+>>[-<+>]>+>>]<<<<<]",
        ">,<[->->+>>+<<<[>>>-]>>>[<+<[-<+>]>>->>>]<<<<<<<]",
        ">>>[-]<<<[->>>+<<[->>-<+<]>>[-<<+>>]<<<]",
    ] {
        assert_ne!(count(&format!("{LOST},{division}>.>.>.>."), "div("), 0, "{division}");
    }
}

#[test]
fn a_count_crosses_an_array_in_one_trip_unless_that_changes_the_way() {
    assert_eq!(count(&format!("{LOST}+[<<[<<<]>>+>[>>>]<-]"), "rounds = copy([0])"), 1);
    assert_eq!(count(&format!("{LOST}+[<<[<<<]+>>>[>>>]<-]"), "rounds"), 0);
}

#[test]
fn letters_that_depend_on_unknown_cells_are_one_text() {
    let source = format!("{LOST}>>[.,]<{}.+.<{}.>+.", "+".repeat(65), "+".repeat(33));
    assert_eq!(optimised(&source).last().unwrap(), r#"put_text("AB!C", "aaba", [1], 0)"#);
}

#[test]
fn a_check_that_another_implies_goes() {
    let checks = |code: &str| count(&format!("{LOST}{code}"), "check") - count(LOST, "check");
    assert_eq!(checks(">>>[>>]"), 1, "the one after the scan");
    assert_eq!(count("(f):>+<.:,[>,]`f`>.", "check"), count(LOST, "check") + 1, "the callee's");
}

#[test]
fn a_straight_run_has_one_check_and_a_known_pointer_none() {
    assert_eq!(count(&format!("{LOST}>+>+>+>+."), "check"), count(LOST, "check") + 1);
    assert_eq!(count(",[>,[>.<-]<-]", "check"), 0);
}

#[test]
fn a_scan_is_checked_once_at_its_end() {
    assert_eq!(optimised(",[>>]")[1..], ["while [0]", "move 2", "check right [0]"]);
}

#[test]
fn a_jump_over_what_follows_a_conditional_is_an_else() {
    let source = ",{5,:d j[3]}hh.";
    assert_eq!((count(source, "else"), count(source, "goto")), (1, 0));
}

#[test]
fn a_function_takes_its_arguments_and_only_the_registers_that_it_reads() {
    let listing = optimised("(f):'$7${6+7}$8:,$6$7$8\"`f`p6");
    assert!(
        listing.contains(&"function 1 `f` (base, slot0, r6) -> r6:".to_owned()),
        "{listing:#?}"
    );
}

#[test]
fn a_function_whose_depth_varies_keeps_the_stack_in_memory() {
    assert_eq!(count("(f):[\"-]':,`f`.", "push("), 1);
    assert_eq!(count("(f):[\"'-]:,`f`.", "push("), 0);
}

#[test]
fn a_function_checks_for_its_arguments_only_if_a_call_may_lack_them() {
    assert_eq!(count("(f):'.:,\"`f`", "need_entries"), 0);
    assert_eq!(count("(f):'.:,\"`f``f`", "need_entries"), 1);
}
