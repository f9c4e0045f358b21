//! Random classic Brainfuck, on short tapes. A plain interpreter picks the programs that end, and
//! is a third opinion on what they print.

use crate::brainfuck_reference::{End, Machine, interpret};
use crate::dice::Dice;
use crate::grammar::{self, Rule};
use crate::harness::{Program, compare, compare_tables};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("add", 1, &[(1, "‹+|-|+|-|++|+++|--|+++++›")]),
    ("idiom", 7, &[
        (3, "[-]‹|+|++›"), (4, "[‹-|-|+|---|--›>‹add›‹>‹add›<|›<]"), (2, "[-<‹add›>]"),
        (2, "[->+>+<<]>>[-<<+>>]<<"), (2, "[[-]>‹add›<]"), (2, "‹>>[-]<[-]+<[>-]>[->]<<|[->]>[<]<›"),
        (2, "‹[->+<[->+<[->+<[-]]]]|[+<->[+<->[+<->]]]|>>[-]>[-]>[-]>[-]<<<<<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]›"),
        (2, "‹>[-]+++>[-]>[-]>[-]>[-]<<<<<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]|>>[-]<[-]+++++<[>->+<[>]>[<+>-]<<[<]>-]›"),
        (2, "‹[<<[<<]>‹add›>[>>]<<-]|[->[>>]<‹add›<[<<]>]|[>[>]>‹add›<<[<]-]|[<<[<<<]>>‹add›>[>>>]<-]›"),
        (2, "‹+[->+]|-[+<-]|++[-->>++]|+[-<<<+]›"), (1, "++++++++++++++++++++++++++++++++++++++++.+.>++++++++++.<+.+."),
    ]),
    ("simple", 4, &[(4, "‹add›"), (5, "‹idiom›"), (1, "."), (1, ",")]),
    ("steps", 1, &[(2, "‹step›"), (2, "‹step›‹step›"), (1, "‹step›‹step›‹step›")]),
    ("step", 5, &[
        (3, "‹simple›"), (4, "‹>‹simple›<|>>‹simple›<<|>>>‹simple›<<<›"), (2, "‹<‹simple›>|<<‹simple›>>›"),
        (1, "‹>|<|>>|>>>›"), (1, "[‹>|<|>>|<<|>>>|<<<|>>>>|<<<<|>>>>>>>>>|->|-<<|<+>>›]‹|<|>›"),
        (5, "‹|,›[-‹>‹steps›<|>>‹steps›<<|<‹steps›>›]"), (2, "‹|,›[>‹steps›<-]"), (2, "[‹steps›[-]]"),
        (1, "[‹steps›‹>|<|>>›]"), (1, "[[-]>+<]>[->‹steps›<]<"), (2, ">‹steps›<"),
    ]),
];

/// After the first start the pointer is known; after the others it is not, nor the length of a scan.
const PROLOGUE: &str = "‹,>,>,>,>,<<|,[>,]<,>,>,>,<<|+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,+>,[<]<<›\n";
const EPILOGUE: &str = ".<.<.>>>.>.>.>.";

const STEPS: usize = 200_000;

/// A program, and the machine that it runs on.
fn candidate(dice: &mut Dice) -> (Program, Machine) {
    let source = grammar::program(RULES, [PROLOGUE, EPILOGUE], dice);
    let stdin = (0..200).map(|_| *dice.pick(&[1, 2, 3, 9, 9, 255])).collect::<Vec<i64>>();
    let stdin = stdin.into_iter().map(|most| dice.roll(0..=most) as u8).collect();
    let (cell_bits, cells) = (*dice.pick(&[8, 8, 16, 32]), *dice.pick(&[7, 9, 12, 25, 28, 100]));
    let flags = vec![format!("--cell-bits={cell_bits}"), format!("--tape-size={cells}")];
    (Program { source, stdin, flags }, Machine { cell_bits, cells, margin: 1 << 16 })
}

#[test]
fn optimised_programs_behave_like_plain_ones() {
    let expected = std::cell::RefCell::new((None, String::new()));
    let generate = |dice: &mut Dice| loop {
        let (program, machine) = candidate(dice);
        let (end, output) = interpret(program.source.as_bytes(), &machine, &program.stdin, STEPS);
        if matches!(end, End::Finished | End::OutOfRange) {
            let status = i32::from(end == End::OutOfRange);
            expected.replace((Some(status), output.escape_ascii().to_string()));
            break program;
        }
    };
    compare("brainfuck", "prog.b", generate, |trial| {
        let plain = (trial.plain.status, trial.plain.stdout.clone());
        trial.expect("the interpreter", expected.take(), plain);
        compare_tables(trial, "prog.b");
    });
}
