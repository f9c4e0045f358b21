//! Random extended Brainfuck. Every call, backward jump and loop that does not count down spends
//! the fuel in `$9`, by the 1 in `$4`, so every program ends.
//!
//! `|` parts the alternatives of a template, so `¦` stands for it here.

use crate::dice::Dice;
use crate::grammar::{self, Rule};
use crate::harness::{Program, compare, compare_tables};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("source", 1, &[(1, "‹0|1|1|2|3|4|6|6|7|8›")]),
    ("target", 1, &[(1, "‹0|1|1|2|3|6|6|7|8›")]),
    ("value", 3, &[(4, "‹0..4›"), (4, "$‹source›"), (1, "‹-1|255|256|65535|-9223372036854775808›")]),
    ("test", 1, &[(1, "{‹‹value›,‹value›|‹value›,|,‹value›|‹value›=‹value›|‹value›=|=‹value›|!‹value›|!0|0=0›:")]),
    // Exactly one instruction, for jumps to count.
    ("one", 7, &[
        (5, "‹+|-|^|¦‹value›¦|s|~›"), (3, "$‹target›"), (3, "$‹+|-|*|&|¦|^|!›"), (1, "‹²|³›"),
        (4, "${‹target›‹+|-|*|&|¦|^›‹source›}"), (2, "${‹‹source›,‹target›|!‹target››}"),
        (4, "‹d|h|.|p‹source›|\\ \\›"),
    ]),
    ("push", 1, &[(1, "‹\"|r\"|e\"›")]),
    ("pop", 1, &[(1, "‹'|r'|e'›")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (2, "‹step›‹step›‹step›")]),
    ("fuel", 1, &[(1, "${9-4}^{,$9:")]),
    ("step", 4, &[
        (8, "‹one›‹one›"), (3, "‹>‹one›<|>>‹one›<<›"), (1, "^,"), (1, "^,[->‹+|++|¦$1¦›‹>-<|›<]"),
        (4, "‹test›‹steps›}"), (3, "‹test›‹steps›j[3]}‹one›‹one›"), (2, ">‹steps›<"),
        (3, "‹fuel›+}[‹steps›‹fuel›‹+|¦$1¦›}]"), (5, "‹push›‹steps›‹pop›"),
        (4, "‹`f`|‹push›`g`|‹push›‹push›`h`›"), (1, "^¦‹1..9›¦‹$/|$%|$7${6/7}|$7${8%7}›"),
        (4, "‹rare›"),
    ]),
    ("rare", 8, &[
        (3, "‹>|<|>>|[>]|_|j{‹0..9›}|j{$1}|j[]›"), (2, "‹push›"), (2, "‹pop›"), (2, "‹=|;|&|p5›"),
        (1, "‹^¦‹0..6›¦$5|${5-4}|${5+4}›"), (1, "${‹target›‹/|%›‹source›}"), (1, "‹?|v‹one›v|!|‹test›@}›"),
        (2, "‹‹one›‹one›‹fuel›j[-5]}|‹test›j[4]}‹test›‹one›‹one›‹one›}|^+[‹test›j[4]}‹one›^]|^j[2][‹one›^]›"),
    ]),
];

const PROLOGUE: &str = "(f):‹fuel›‹steps›}:\n(g):‹pop›‹fuel›‹steps›}:\n(h):‹pop›‹one›‹pop›‹fuel›‹steps›}‹|‹push››:\n\
                        +$4^¦40¦$9,$1\",$2\",$3\",$6\",$7>,<\n";
const EPILOGUE: &str = "d>d>dp1p2p3p6p7p8";

#[test]
fn optimised_programs_behave_like_plain_ones() {
    let generate = |dice: &mut Dice| Program {
        source: grammar::program(RULES, [PROLOGUE, EPILOGUE], dice).replace('¦', "|"),
        stdin: (0..20).map(|_| dice.roll(0..=12) as u8).collect(),
        flags: vec![
            format!("--cell-bits={}", dice.pick(&[8, 8, 16, 32])),
            format!("--tape-size={}", dice.pick(&[4, 8, 300, 300])),
        ],
    };
    compare("brainfuck-ext", "prog.bfx", generate, |trial| compare_tables(trial, "prog.bfx"));
}
