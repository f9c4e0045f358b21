//! Random Falsish. Every loop and stored lambda spends the fuel in `Z`, so every program ends.

use crate::grammar::{self, Rule};
use crate::harness::{Behaviour, Program, compare};
use crate::support::Scratch;

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("int", 4, &[
        (6, " ‹0..9› "), (6, "‹I|J|m|n›;"), (1, "^"), (1, "§"),
        (7, "‹int›‹int›‹+|-|&|=|>›"), (2, "‹int›‹int›*1023&"), (2, "‹number›‹int›1|/"), (2, "‹int›‹_|~›"),
        (3, "‹int›‹F;!|<Step! ›"), (2, "‹any›`§\\%"), (2, "‹flag›"), (2, "‹flag›[‹int›][‹int›]¿"),
        (2, "‹int›‹int› 2(‡a;b;‹+|-›‹int›+)"), (1, "‹int› 1`} 1(`{%`ß§\\%1(‡a;)a:‡a;)1&"), (1, "<count ;"),
    ]),
    ("number", 2, &[
        (3, "‹int›"), (2, "`‹0..9›.‹0..99› "), (2, "X;"), (4, "‹number›‹number›‹+|-|*›"), (1, "‹number› ‹1..9›`/"), (1, "‹number›_"),
    ]),
    ("text", 3, &[
        (3, "`\"‹ab|é€|12|-3.5||[1]›\""), (3, "‹T|t›;1`}"), (1, "`^"),
        (3, "‹any›‹any› 2`}‹short›"), (2, "‹text›`®"), (1, "‹text›`{`}"), (1, "‹any›`[‹short›"), (1, "[1 2]`]"),
    ]),
    ("short", 1, &[(1, "`§40>[%`\"x\"]?")]),
    ("any", 4, &[(3, "‹int›"), (2, "‹number›"), (3, "‹text›"), (2, "‹V|a|b›;"), (1, "‹flag›[‹any›][‹any›]¿"), (1, "‹any›G;!"), (1, "[ 7]"), (1, "§[§1-‹int›&3&ø][0]¿")]),
    ("flag", 1, &[(4, "‹number›‹number›‹>|=›"), (1, "‹any›‹any›="), (1, "‹text›‹text›>"), (1, "‹flag›~"), (1, "‹flag›‹flag›&"), (1, "‹flag›‹flag›|")]),
    ("fuel", 1, &[(1, "Z;1-$Z:0>")]),
    ("pure", 1, &[(1, "[‹1..9›+]"), (3, "[‹fuel›[‹int›‹+|-›]?]"), (2, "[‹fuel›[1(‡a;3&[a;1-F;!‹int›+][a;]¿)]?]"), (1, "[‹fuel›[m:‹steps›m;]?]")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 8, &[
        (3, "‹number›.32,"), (3, "‹text›,"), (4, "‹int›‹I:|J:|m:|n:|<\"count\" ›"), (1, "‹number›X:"), (2, "‹text›‹T|t›:"),
        (3, "‹any›‹V|a|b›:"), (5, "‹any›"), (5, "§3>[‹$|%|\\|@|£|2ø|3™|2©|1`},|I;3&™|J;1&©›]?"),
        (3, "‹flag›[‹steps›]?"), (1, "‹any›[‹steps›]?"), (3, "‹flag›[‹steps›][‹steps›]¿"), (1, "‹flag›$[%‹steps›1]?0=[‹steps›]?"),
        (4, "[‹fuel›‹flag›&][‹steps›]#"), (3, "‹H|K›;!"), (1, "[‹fuel›[‹steps›]?]‹H|K›:"), (1, "‹pure›F:"),
        (3, "‹any›‹any› ‹0..2›(0<\"count\" ‹steps›)"), (1, "§3&(0<\"count\" ‹steps›)"), (1, "[‹step›` ‹step›]!"), (2, "‹flag›[¶]?"), (3, "‹rare›"),
    ]),
    ("rare", 16, &[
        (2, "`‡"), (2, "®"), (2, "`ß"), (1, "‡"), (1, "‹any›‹any›‹+|>|/|&›"), (1, "‹any›‹.|,|;|ø|`]›"), (1, "‹+|\\|@›"),
        (2, "‹any›‹V|a›$%:"), (2, "‹I|T|b›$%;"), (2, "‹any› 1(0<\"count\" "), (1, ")"), (2, "[‹fuel›]H;#"),
        (2, "`\"I;1+I:¶H;!\"`[!"), (1, "9223372036854775807 ‹int›+"), (1, "‹int›<\"late\" <late ;"), (1, "‹flag›[``]?"),
    ]),
];

const PROLOGUE: &str = "60Z: 0<\"count\" 1 2 3 4 5 6\n‹pure›F:\n[‹fuel›[1(‡0<\"count\" ‹any›)]?]G:\n[3+]<\"Step!\"\n[‹fuel›[‹steps›]?]H:\n[‹fuel›[‹steps›]?]K:\n";
const EPILOGUE: &str = "I;J;X;T;V;a;b;m;`‡";
const INPUT: &str = "12\nHé\n";

#[test]
fn optimised_and_evaluated_programs_behave_like_plain_ones() {
    // It runs its first line of input.
    let evaluator = Scratch::with("run.f", "`^`[!");
    evaluator.build("run.f", &["--lang", "falsish"]);
    let generate = |dice: &mut _| Program {
        source: grammar::program(RULES, [PROLOGUE, EPILOGUE], dice),
        stdin: INPUT.into(),
        flags: Vec::new(),
    };
    compare("falsish", "prog.f", generate, |trial| {
        let stdin = format!("{}\n{INPUT}", trial.program.source.replace('\n', " "));
        let evaluated = Behaviour::of(&evaluator, evaluator.path("prog.bin"), stdin.as_bytes());
        // Its errors lie at the command that ran the text, and its lambdas are only text.
        let essence = |run: &Behaviour| {
            let error = run
                .stderr
                .split_once("error: ")
                .map(|(_, error)| error.replace("found a lambda", "found text"));
            (run.stdout.clone(), run.status, error)
        };
        trial.expect("the evaluator", essence(&evaluated), essence(&trial.plain));
    });
}
