//! Random $0M. Every loop and stored block spends the fuel in `Z`, so every program ends.

use crate::grammar::{self, Rule};
use crate::harness::{Program, compare};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("int", 3, &[
        (6, "‹-3..9› "), (1, "‹9223372036854775807|65536› "), (6, "‹I|J› "),
        (7, "‹int›‹int›‹+|-|*|&|^|e<|e>|e&› "), (1, "‹int›‹int›e| "), (2, "‹int›‹int›1 | ‹/|%› "), (2, "‹int›‹(|)|~|!› "), (1, "‹int›‹0..4› # "),
        (3, "‹int›F ~ "), (2, "‹seq›, "), (2, "‹flag›"), (2, "‹flag›{ ‹int›} { ‹int›} ? ~ "), (1, "‹any›‹int›‹int›? "),
        (2, "‹ints›‹int›+ { ‹+|-|e>|‹int›+ +› } * "), (2, "‹ints›‹int›+ _ , ‹int›15 & \\ % = "), (1, "‹char›i "), (1, "‹text›‹text›# "), (1, "‹1..5› , { + } * "),
    ]),
    ("number", 2, &[(3, "‹int›"), (2, "‹0..9›.‹0..99› "), (2, "X "), (1, "‹char›f "), (4, "‹number›‹number›‹+|-|*|e<› "), (1, "‹number›f ‹number›‹/|%|#› ")]),
    ("char", 2, &[(2, "‹97..122› c "), (1, "‹S|N|955 c› "), (1, "‹char›‹(|)|1 +› "), (1, "‹text›\"q\" + 0 = ")]),
    ("text", 3, &[
        (3, "\"‹ab|é€|12|a b,c|›\" "), (3, "T "), (1, "l "), (3, "‹text›‹‹text›|‹number›|‹char››+ 30 < "), (2, "‹any›s 30 > "), (1, "‹text›‹0..2› * 30 < "),
        (2, "‹text›{ ‹)|_|s|; ‹char›› } % "), (1, "‹text›{ ; ‹flag›} , "), (1, "‹text›{ ‹|i -1 *› } $ "), (1, "‹text›‹int›‹<|>› "),
    ]),
    ("ints", 3, &[
        (2, "‹0..5› , "), (3, "A "), (1, "[ ] "), (3, "[ ‹int›‹int›] "), (3, "‹ints›‹‹int›|‹ints››+ 12 < "), (1, "‹int›‹ints›+ 12 > "),
        (3, "‹ints›{ ‹‹int›+|_|;|F ~|_ 2 % { _ } { } ? ~› } % 12 < "), (2, "‹int›7 & , { ‹int›* } % "), (2, "‹ints›{ ‹int›> } , "),
        (1, "‹0..6› , { 2 % } , "), (2, "‹ints›{ ‹|3 %|‹int›^› } $ "), (1, "‹ints›1 + ‹(|)› ; "), (1, "[ ‹ints›~ ] "),
    ]),
    ("array", 2, &[
        (2, "‹ints›"), (3, "B "), (3, "[ ‹any›‹any›] ‹small›"), (3, "‹array›‹any›+ ‹small›"), (2, "‹seq›{ ‹_|‹any›|; ‹any›|s› } % [ ] + ‹small›"),
        (1, "‹array›{ } ‹$|,› "), (2, "‹text›‹S/|N/|\",\" /|S /› "), (1, "[ ‹steps›] ‹small›"), (1, "‹array›G % ‹small›"), (1, "[ ‹number›f 1.5 ] "),
    ]),
    ("small", 1, &[(1, "_ s , 40 > 0 6 ? < ")]),
    ("seq", 2, &[(1, "‹text›"), (2, "‹array›")]),
    ("any", 4, &[
        (3, "‹int›"), (2, "‹number›"), (2, "‹text›"), (2, "V "), (1, "‹char›"), (3, "‹array›"), (1, "‹any›‹any›‹e&|=› "), (1, "‹any›G ~ "),
        (2, "‹array›0 + ‹0 =|( \\ ;|) \\ ;› "), (1, "‹any›‹any›‹any›? "), (1, "‹array›1 + { ‹;|\\|s +› } * s 30 < "),
    ]),
    ("flag", 1, &[(4, "‹number›‹number›‹>|=|<› "), (1, "‹any›! "), (1, "‹text›‹text›‹>|=|<› "), (1, "‹array›‹array›‹>|=|<› ")]),
    ("fuel", 1, &[(1, "Z ( :Z 0 > ")]),
    ("pure", 1, &[(1, "{ ‹1..9› + } "), (4, "{ ‹fuel›{ ‹int›‹+|-|*› } { } ? ~ } "), (2, "{ _ 3 & ‹fuel›e& { ( F ~ ‹int›+ } { } ? ~ } ")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 8, &[
        (5, "‹any›p ; "), (3, "‹int›:‹I|J› ; "), (1, "‹number›:X ; "), (2, "‹text›:T ; "), (2, "‹ints›:A ; "), (2, "‹array›:B ; "), (2, "‹any›:V ; "), (5, "‹any›"),
        (3, "‹any›‹any›‹\\|_ @|1 $|I 1 & $|; ;› "), (3, "‹any›{ ‹steps›} { ‹steps›} ? ~ "), (4, "{ ‹steps›‹fuel›‹any›e& } w "), (3, "H ~ "),
        (1, "{ ‹fuel›{ ‹steps›} { } ? ~ } :H ; "), (1, "‹pure›:F ; "), (1, "A ‹int›+ :A ; T ‹char›+ :T ; "), (1, "‹seq›~ "), (2, "‹rare›"),
    ]),
    ("rare", 6, &[
        (2, "‹any›‹any›‹+|-|/|%|<|>|=|e<|&› p ; "), (2, "‹any›‹i|f|c|(|)|S/|$› "), (2, "‹;|\\|@|3 $› "), (1, "{ 1 } :V ; "), (1, "[ F { 2 * } ] ‹int›1 & = 5 \\ ~ "), (1, "‹seq›{ + } * s , "),
    ]),
];

const PROLOGUE: &str = "40 :Z ; \"\" :T ; [ 1 2 ] :A ; [ ] :B ;\n‹pure›:F ;\n{ ‹fuel›{ ; ‹any›} { } ? ~ } :G ;\n{ ‹fuel›{ ‹steps›} { } ? ~ } :H ; 1 2 3\n";
const EPILOGUE: &str = "I J X T A B V";

#[test]
fn optimised_programs_behave_like_plain_ones() {
    let generate = |dice: &mut _| Program {
        source: grammar::program(RULES, [PROLOGUE, EPILOGUE], dice),
        stdin: "12\nHé\n".into(),
        flags: Vec::new(),
    };
    compare("som", "prog.som", generate, |_| {});
}
