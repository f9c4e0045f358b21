//! Random BogusForth. Every loop and stored function spends the fuel in `Z`, so every program ends.

use crate::grammar::{self, Rule};
use crate::harness::{Behaviour, Program, compare};
use crate::support::Scratch;

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("int", 4, &[
        (6, " ‹0..9› "), (1, " ‹2147483647|65536|2147483648› "), (6, " ‹I|J|m›:"), (1, "}"),
        (8, "‹int›‹int›‹+|-|*|a|o|x› "), (2, "‹int›‹int›1o‹/|m› "), (2, "‹int›‹\\|n|~› "), (1, "‹int›‹0..5›^"), (1, "‹int› 3 !"),
        (3, "‹int›‹F:@|twice ›"), (2, "‹text›‹1\\e|u|,› "), (2, "‹flag›"), (2, "‹flag›[‹int›][‹int›]?"), (1, "‹1..9›g "), (1, "‹text›‹int›7a eu "),
    ]),
    ("text", 3, &[
        (3, "\"‹ab|é|12|-3x||a\\n›\""), (3, " ‹S|T›:"), (1, "<"),
        (4, "‹text›‹text›0u 0 40u "), (2, "‹text›‹0..3›e "), (2, "‹text›‹int›3a ‹int›7a u "), (1, "‹flag›[‹text›][‹text›]?"),
    ]),
    ("any", 3, &[(3, "‹int›"), (3, "‹text›"), (2, " V:"), (1, "‹flag›[‹any›][‹any›]?"), (1, "‹text›‹int›e "), (1, "}[}1-‹int›a 3a p ][0]?")]),
    ("flag", 1, &[(4, "‹int›‹int›‹>|=›"), (1, "‹any›‹any›="), (1, "‹text›‹text›>"), (1, "‹flag›~"), (1, "‹flag›‹flag›‹&|l› "), (1, "‹int›‹flag›|")]),
    ("fuel", 1, &[(1, " Z:1-%Z!0>")]),
    ("pure", 1, &[(1, "[‹1..9›+]"), (4, "[‹fuel›[‹int›‹+|-|*›]?]"), (2, "[‹fuel›[%3a [1-F:@‹int›+]?]?]"), (1, "[‹fuel›[m!‹steps› m:]?]")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 6, &[
        (5, "‹any›i "), (4, "‹int› ‹I|J|m›!"), (3, "‹text› ‹S|T›!"), (3, "‹any› V!"), (5, "‹any›"),
        (5, "}3>[‹%|;|$|_|2p|3r|i|I:3a r|J:3a p› ]?"),
        (4, "‹flag›[‹steps›]?"), (3, "‹flag›[‹steps›][‹steps›]?"), (4, "[‹fuel›‹flag›&][‹steps›]#"), (3, " ‹H|K›:@"),
        (1, "[‹fuel›[‹steps›]?]‹H|K›!"), (1, "‹pure›F!"), (1, "‹flag› H:[‹steps›]?"), (1, "‹flag› H:K:?"), (1, "‹any›‹int›7a 3-j "), (3, "‹rare›"),
    ]),
    ("rare", 12, &[
        (3, " :"), (1, ")"), (1, "‹any›‹any›‹+|>|/|u|e|^|k› "), (1, "‹any›‹,|@|p|r|u› "), (1, "‹+|$|_›"), (2, "[‹fuel›]H:#"),
        (2, "[1+]V!"), (2, "[2]"), (1, "‹int›g "), (1, "‹int›‹int› !"), (1, "‹flag›[7q]?"), (2, "\"saved.bf\"y )\"saved.bf\"("),
    ]),
];

const PROLOGUE: &str = "def twice %+\n60Z! \"\"S! \"t\"T! 1 2 3 4 5 6\n‹pure›F!\n[‹fuel›[‹steps›]?]H!\n[‹fuel›[‹steps›]?]K!\n";
const EPILOGUE: &str = " I:J:m:S:T:V: :";

#[test]
fn optimised_and_evaluated_programs_behave_like_plain_ones() {
    let evaluator = Scratch::with("run.bf", "\"prog.bf\"(");
    evaluator.build("run.bf", &["--lang", "bogusforth"]);
    let generate = |dice: &mut _| Program {
        source: grammar::program(RULES, [PROLOGUE, EPILOGUE], dice),
        stdin: b"12\nHi\n".into(),
        flags: Vec::new(),
    };
    compare("bogusforth", "prog.bf", generate, |trial| {
        let evaluated =
            Behaviour::of(&trial.scratch, evaluator.path("prog.bin"), &trial.program.stdin);
        trial.expect("the evaluator", &evaluated, &trial.plain);
    });
}
