//! Random FALSE. Every loop and stored lambda spends the fuel in `z`, so every program ends.

use crate::grammar::{self, Rule};
use crate::harness::{Program, compare};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("int", 4, &[
        (6, "‹0..9› "), (1, "‹2147483647|65536|2147483648› "), (6, "‹a|b|c|d›;"), (1, "^"),
        (8, "‹int›‹int›‹+|-|*|&|=|>›"), (1, "‹int›‹int›|"), (2, "‹int›‹int›1|/"), (2, "‹int›‹_|~›"),
        (3, "‹int›‹f|g›;!"), (2, "‹int›7&‹ø|O›"), (2, "‹0..5›ø"), (1, "‹int›255&;"), (2, "‹flag›"),
        (2, "‹flag›$[%‹int›1_]?~[‹int›]?"), (1, "‹int›‹pure›!"), (1, "‹int›f;g;‹int›1&ø\\%\\%!"),
    ]),
    ("flag", 1, &[(4, "‹int›‹int›‹>|=›"), (1, "‹flag›~"), (1, "‹flag›‹flag›&"), (1, "‹flag›‹flag›|"), (1, "‹int›")]),
    ("fuel", 1, &[(1, "z;1-$z:0>")]),
    ("pure", 1, &[(1, "[‹1..9›+]"), (4, "[‹fuel›[‹int›‹+|-|*›]?]"), (2, "[‹fuel›[$3&[1-f;!‹int›+]?]?]"), (1, "[‹fuel›[‹steps›]?]")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 4, &[
        (5, "‹int›.32,"), (5, "‹int›‹a|b|c|d›:"), (5, "‹int›"), (6, "‹$|%|\\|@|+|$.|\\-|@@›"),
        (4, "‹flag›[‹steps›]?"), (3, "‹flag›$[‹steps›]?~[‹steps›]?"), (2, "‹flag›$[%‹steps›1]?0=[‹steps›]?"),
        (4, "[‹fuel›‹flag›&][‹steps›]#"), (2, "0[$‹1..4›\\>‹fuel›&][\\‹int›+\\1+]#%"), (3, "‹h|k›;!"),
        (1, "[‹fuel›[‹steps›]?]‹h|k›:"), (1, "‹pure›‹f|g›:"), (1, "‹int›‹int›255&:"), (1, "[‹steps›]!"),
        (1, "[‹fuel›]h;#"), (1, "‹rare›"),
    ]),
    ("rare", 8, &[
        (1, "‹int›‹int›/"), (1, "‹int›ø"), (1, "‹int›!"), (1, "‹int›;"), (2, "‹int›a‹int›12&+:"),
        (2, "b‹int›4&+;"), (2, "‹pure›1000:1000;!"), (1, "%%%%%%"),
    ]),
];

const PROLOGUE: &str = "60z: 1 2 3 4 5 6 7 8 9 10 11 12\n‹pure›f:\n‹pure›g:\n[‹fuel›[‹steps›]?]h:\n[‹fuel›[‹steps›]?]k:\n";
const EPILOGUE: &str = "a;.b;.c;.d;. .32,.32,.32,.32,.32,.";

#[test]
fn optimised_programs_behave_like_plain_ones() {
    let generate = |dice: &mut _| Program {
        source: grammar::program(RULES, [PROLOGUE, EPILOGUE], dice),
        stdin: b"Hi\n".into(),
        flags: Vec::new(),
    };
    compare("false", "prog.f", generate, |_| {});
}
