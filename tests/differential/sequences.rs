//! Random programs that cut, join and share long strings and arrays, at both ends and in loops.

use crate::grammar::{self, Rule};
use crate::harness::{Program, compare};

#[rustfmt::skip]
const SOM: &[Rule] = &[
    ("int", 3, &[(4, "‹-1..9› "), (2, "‹10..700› "), (5, "‹I|J› "), (3, "‹int›‹int›‹+|-|&› "), (3, "‹‹ints›|‹text›|‹pairs›|‹words››, "), (2, "‹ints›, 2 / "),
        (2, "‹ints›7 + ‹0 =|( \\ ;|) \\ ;› "), (3, "‹‹ints›|‹0..60› , ›‹stage›‹stage›‹0 + |›{ ‹+|e>|\\ ; |3 * +› } * "), (2, "‹pair›‹~ -|0 =|1 =|( ; ,|{ + } *› "),
        (2, "‹text›‹text›‹=|<|#› "), (1, "‹ints›‹ints›‹=|<› "), (1, "‹pairs›‹pairs›‹=|<› "), (1, "‹words›‹words›‹=|<› ")]),
    ("stage", 2, &[(1, ""), (3, "{ ‹3 *|I +|_|_ :J ;|7 &|100 \\ 90 - /› } % "), (3, "{ ‹2 %|I >|_ :J|3 <› } , "), (1, "{ ‹p|‹int›+› } % 900 < ")]),
    ("ints", 3, &[(7, "‹A|B|C› "), (1, "‹0..400› , "), (1, "[ ] "), (6, "‹ints›‹int›‹<|>› "), (4, "‹ints›‹‹int›|‹ints››+ 900 ‹<|>› "), (2, "‹int›‹ints›+ "),
        (2, "‹ints›1 + ‹(|)› ; "), (2, "‹ints›‹stage›900 < "), (2, "‹int›‹ints›‹ints›? "), (1, "‹pair›"), (1, "‹ints›{ } $ "), (1, "‹ints›_ + 900 > "), (1, "‹ints›F ~ ")]),
    ("text", 2, &[(6, "‹T|U› "), (2, "\"‹ab|é€|a b,c |x|›\" "), (1, "\"‹one two |é ›\" ‹1..200› * "), (6, "‹text›‹int›‹<|>› "), (4, "‹text›‹‹text›|S |955 c |‹int››+ 2000 ‹<|>› "),
        (2, "‹‹int›|97 c ›‹text›+ "), (2, "‹text›\"q\" + ‹(|)› ; "), (2, "‹int›‹text›‹text›? "), (2, "‹words›\"w\" + ‹0 =|( \\ ;|) \\ ;|{ + } *|s› "), (1, "‹text›{ ‹S >|› } , "), (1, "‹text›F ~ ")]),
    ("pair", 1, &[(5, "[ ‹I|J|1› ‹I|J|2› ] "), (2, "[ ‹int›‹int›] "), (1, "[ I J 3 ] "), (4, "‹pairs›[ [ 5 6 ] ] + ‹0 =|( \\ ;|) \\ ;› "), (1, "‹pair›‹pair›‹e<|e>› ")]),
    ("pairs", 1, &[(5, "‹P|Q› "), (4, "‹pairs›[ ‹pair›] + "), (2, "[ ‹pair›] ‹pairs›+ "), (2, "‹ints›{ :J ; [ J ‹I|J 3 %› ] } % "), (3, "‹pairs›‹int›‹<|>› "),
        (1, "‹pairs›‹pairs›+ 300 > "), (2, "‹pairs›{ ‹1 =|0 =|› } ‹$|,› "), (1, "‹pairs›{ ‹4 +|› } % ")]),
    ("words", 1, &[(4, "W "), (5, "‹text›‹S/|S /|\",\" /|\"\" /› "), (2, "‹words›‹int›‹<|>› "), (2, "‹words›‹‹text›|‹words››+ 300 > "), (1, "‹words›{ ‹,|› } ‹$|,› "), (1, "‹words›{ \"!\" + } % ")]),
    ("put", 1, &[(3, "A I < ‹int›+ A A , I - ‹(|› > + :A ; "), (2, "T I < ‹S|955 c|\"z\"|\"zz\"› + T T , I - ( > + :T ; "), (1, "P I < [ ‹pair›] + P P , I - ( > + :P ; "),
        (1, "W I < ‹text›+ W W , I - ( > + :W ; "), (1, "B I < ‹ints›9 < + B J > + 900 < :B ; ")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 9, &[
        (5, "‹ints›:‹A|B|C› ; "), (5, "‹text›:‹T|U› ; "), (3, "‹pairs›:‹P|Q› ; "), (2, "‹words›:W ; "), (3, "‹int›:‹I|J› ; "), (4, "‹put›"), (2, "‹‹int›|‹text›|‹ints›|‹pairs›|‹words››p ; "),
        (3, "‹A I + :A|I B + :B|T I + :T|S U + :U|A 0 + ( :J ; :A|B 0 + ) :J ; :B|J 2 % C I + C ? :C› ; "), (1, "‹[ A 1.5 ] :V|A 0.5 + :V|V T + 9 < :V|[ V A ] 1 > :V› ; "),
        (7, "‹3|40|150› , { :I ; Z ( :Z 0 > { ‹steps›} { } ? ~ } % ; "), (2, "‹ints›‹text›‹steps›:U ; :C ; "), (2, "‹int›{ ‹steps›} { ‹steps›} ? ~ "),
    ]),
];

#[rustfmt::skip]
const FALSISH: &[Rule] = &[
    ("int", 2, &[(3, " ‹0..9› "), (3, "‹I|J›;"), (3, "‹text›`§\\%"), (2, "‹text›‹text›‹=|>›"), (1, "‹int›‹int›‹+|-›")]),
    ("text", 2, &[(7, "‹T|U|t›;"), (2, "`\"‹ab|é€|x|12|›\""), (5, "‹text›‹‹text›|‹int›› 2`}‹short›"), (2, "‹int›‹text› 2`}"), (2, "‹text›‹text›‹text› 3`}‹short›"),
        (2, "‹text›`®"), (3, "‹text›`\"q\"2`}`{\\%1-`}"), (2, "‹text›1(`\"pq\"2`}`{%‹®|\\|§1-™|§1-©›‹%|›§`})"), (2, "‹int›[‹text›][‹text›]¿"), (1, "‹text›`[`]"), (1, "‹text›F;!")]),
    ("short", 1, &[(1, "`§3000>[%`\"x\"]?")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 6, &[
        (6, "‹text›‹T|U|t›:"), (2, "‹int›J:"), (2, "‹‹text›,|‹int›.›10,"), (5, "‹I;T;2`}T:|U;I;2`}U:|`\"é\"t;2`}t:|J;1&[T;`\"y\"2`}][T;]¿T:›"),
        (3, "I;§2>[‹§1-™|§1-©|§2/™|\\%|%%›]?"), (1, "`\"I;T;2`}T:‹J;$3/3*-J:|I;J;+J:|›\"`[!"),
        (7, "0I:[Z;1-$Z:0>‹3|40|150›I;>&][‹steps›I;1+I:]#"), (2, "‹text›V:‹steps›V;U:"), (2, "‹int›[‹steps›][‹steps›]¿"),
    ]),
];

#[rustfmt::skip]
const BOGUSFORTH: &[Rule] = &[
    ("int", 3, &[(3, " ‹0..9› "), (2, " ‹10..700› "), (4, " ‹I|J›:"), (3, "‹text›1\\e "), (2, "‹text›u "), (2, "‹text›‹text›‹=|>›1a "), (1, "‹int›‹int›+"), (2, "‹text›‹int›e ‹text›‹int›e =1a ")]),
    ("text", 2, &[(7, " ‹S|T|U›:"), (2, "\"‹ab|é|x|›\""), (5, "‹text›‹text›0u 0 3000u "), (6, "‹text›‹int›‹int›u "), (3, "‹text›‹int› 3000u "), (3, "‹text›‹int›e "),
        (2, "‹int›[‹text›][‹text›]?"), (1, "‹text› F:@")]),
    ("steps", 1, &[(1, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 6, &[
        (6, "‹text› ‹S|T|U›!"), (2, "‹int› J!"), (2, "‹‹text›|‹int››i ."), (5, " ‹S:\"x\"0u S!|\"y\"T:0u T!|U:1 9999u U!|U:S:I:e 0u U!|J:1a [T:\"z\"0u ][T:]? T!› "),
        (4, " S:0I:u ‹\"#\"|\"##\"|T:J:e ›0u S:I:‹1+|› 9999u 0u S!"), (1, " T:I:e T:0I:u 0u T:I:1+9999u 0u T!"),
        (7, " 0I![Z:1-%Z!0> ‹3|40|150› I:>&][‹steps› I:1+I!]#"), (2, "‹text›‹steps› U!"), (2, "‹int›[‹steps›][‹steps›]?"),
    ]),
];

fn agree(language: &str, rules: &[Rule], prologue: &str, epilogue: &str) {
    let generate = |dice: &mut _| Program {
        source: grammar::program(rules, [prologue, epilogue], dice),
        ..Program::default()
    };
    compare(language, "prog.txt", generate, |_| {});
}

#[test]
fn som() {
    let prologue = "600 :Z ; ‹0..400› , :A :B ; [ ] :C ; \"ab cd\" ‹0..200› * :T :U S/ :W ;\n\
                    ‹0..80› , { :J ; [ J 1 ] } % :P :Q ; [ ] :V ; { ‹_ , ( >|_ 3 < +|› } :F ;\n";
    agree("som", SOM, prologue, "I J A B C T U P Q W V");
}

#[test]
fn falsish() {
    let prologue = "600Z: `\"‹abc|aé›\"‹0..8›[$][1-\\$2`}\\]#%$T:$U:t: [‹`\"!\"2`}|`®|›]F:\n";
    agree("falsish", FALSISH, prologue, "J;T;U;t;`‡");
}

#[test]
fn bogusforth() {
    let prologue = "600Z! \"abc\" ‹0..8›[%][1-$%0u $]#;%S!%T!U! [‹\"!\"0u |1 999u |›]F!\n";
    agree("bogusforth", BOGUSFORTH, prologue, " J:S:T:U: :");
}
