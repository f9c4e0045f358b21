//! Random programs do the same in a plain interpreter of the text and as optimised IR.
//!
//! The tape is a few cells long on both sides of cell 0, so that many programs meet an edge.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::options::TapeOptions;
use crate::tape::builder::Builder;
use crate::tape::evaluate::{Evaluator, Stop};
use crate::tape::ir::{self, Function, Primitive, Program, Role, Target};
use reference::{End, Machine, interpret};

#[path = "../../../tests/differential/brainfuck_reference.rs"]
mod reference;

const STEPS: usize = 40_000;

/// Runs `code` so many cells away, and comes back.
fn at(offset: i32, code: &str) -> String {
    let [there, back] = if offset < 0 { ["<", ">"] } else { [">", "<"] };
    let distance = offset.unsigned_abs() as usize;
    there.repeat(distance) + code + &back.repeat(distance)
}

const IDIOMS: &[&str] = &[
    "[-]",
    "[-]+",
    "[->+<]",
    "[-<+>]",
    "[->+>+<<]>>[-<<+>>]<<",
    "[->>+<+<]>[-<+>]<",
    "[[-]>+<]",
    "[--->++<]",
    "[-->+<]",
    ">+<[>-]>[->]<<",
    "[->]>[<]<",
    "[->+<[->+<[->+<[-]]]]",
    "[+<->[+<->[+<->]]]",
    "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
    "[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]",
    "[->-[>+>>]>[[-<+>]+>+>>]<<<<<]",
    "<[-]>>>[-]>[-]>[-]<<<<[>->+<[>]>[<+>-]<<[<]>-]",
    "[>->+<[>]>[<+>-]<<[<]>-]",
    "[->[->+>>]>[<<+>>[-<+>]>+>>]<<<<<]",
    "[->>>+<<[->>-<+<]>>[-<<+>>]<<<]",
    "+++++++++++++++++++++++++++++++++.+.>++++++++++.<+.+.",
];

/// A loop that scans out and home, and changes cells on the way.
fn trip() -> impl Strategy<Value = String> {
    let change =
        || (-3..4, select(&["", "+", "-", "+++"])).prop_map(|(offset, code)| at(offset, code));
    let scans = select(&[(">", "<"), ("<", ">"), (">>", "<<"), ("<<", ">>"), ("<<<", ">>>")]);
    (scans, -3..4, change(), change(), select(&[("-", ""), ("", "-")])).prop_map(
        |((out, home), start, near, far, (first, last))| {
            format!(
                "[{first}{near}{}{last}]",
                at(start, &format!("[{out}]{far}{home}[{home}]{out}"))
            )
        },
    )
}

/// Code whose loops mostly count down and come back, which the optimiser has most to say about.
fn code() -> impl Strategy<Value = String> {
    let placed =
        |code: &'static [&str]| (-3..4, select(code)).prop_map(|(offset, code)| at(offset, code));
    let simple = prop_oneof![
            8 => placed(&["+", "-", "++", "+++", "--"]),
            8 => placed(IDIOMS),
            1 => placed(&[".", ","]),
    3 => trip(),
            2 => select(&[">", "<", ">>", "<<", "[>]", "[<]", "[>>]", "[-<<]", "[<+>>]"])
                .prop_map(str::to_owned),
        ];
    let statement = simple.prop_recursive(3, 20, 4, |inner| {
        let ends = select(&[
            ("-", ""),
            ("", "-"),
            ("-", ""),
            ("", "[-]"),
            ("+++", ""),
            ("", ">"),
            ("", "<<"),
            ("", ""),
        ]);
        (-2..3, ends, vec(inner, 1..4)).prop_map(|(offset, (first, last), body)| {
            at(offset, &format!("[{first}{}{last}]", body.concat()))
        })
    });
    vec(statement, 1..6).prop_map(|statements| statements.concat())
}

/// What the optimiser knows at the start: everything, the pointer, or nothing.
const STARTS: &[&str] = &["+++>++>>+<<", ",>,>,>,<<", "<<,>,>,>,>,>,>,<<<<", ",[>,]<,>,>,>,>,<<<"];

fn plain_ir(source: &str, machine: ir::Machine) -> Program {
    let (mut code, span) = (Builder::new(machine.width), Default::default());
    for command in source.chars() {
        match command {
            '+' | '-' => code.increase(if command == '+' { 1 } else { -1 }, span),
            '>' | '<' => code.step(if command == '>' { 1 } else { -1 }, span),
            '.' => code.act(Primitive::PutByte, vec![code.cell()], None, span),
            ',' => code.act(Primitive::Read, vec![code.cell()], Some(Target::Cell(0)), span),
            '[' => code.open(span),
            _ => code.close_loop(span, span),
        }
    }
    Program::new(vec![Function::new(Role::Main, None, code.finish())], machine)
}

fn run_optimised(source: &str, machine: &Machine, input: &[u8], fuel: usize) -> (End, Vec<u8>) {
    let (cell_bits, cells) = (machine.cell_bits, machine.cells as u64);
    let tape = ir::Machine::new(TapeOptions { cell_bits, cells, ..TapeOptions::default() });
    let mut program = plain_ir(source, ir::Machine { margin: machine.margin as i64, ..tape });
    super::run(&mut program, super::OPTIMISING).unwrap();
    let mut evaluator = Evaluator::new(program.machine, input, fuel);
    let end = match evaluator.run(program.functions[0].body.nodes()) {
        Ok(()) => End::Finished,
        Err(Stop::OutOfRange) => End::OutOfRange,
        Err(Stop::OutOfFuel) => End::OutOfSteps,
        Err(Stop::NeedsRun) => End::OutOfInput,
    };
    (end, evaluator.output)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(1500, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_optimised_ir_agrees_with_the_text(
        start in select(STARTS),
        code in code(),
        end in select(&["", ".<.<.>>>.>.>.>."]),
        input in vec(prop_oneof![4 => 0..3u8, 4 => 0..12u8, 1 => any::<u8>()], 24),
        cell_bits in select(&[8, 8, 8, 16, 32]),
        cells in 3..24usize,
        margin in 0..12usize,
    ) {
        let source = format!("{start}{code}{end}");
        let machine = Machine { cell_bits, cells, margin };
        let expected = interpret(source.as_bytes(), &machine, &input, STEPS);
        let cut_short = expected.0 == End::OutOfSteps;
        let steps = if cut_short { STEPS / 20 } else { STEPS * 20 };
        let got = run_optimised(&source, &machine, &input, steps);
        if cut_short {
            let agree = got.1.starts_with(&expected.1) || expected.1.starts_with(&got.1);
            prop_assert!(agree, "{source}");
        } else {
            prop_assert_eq!(got, expected, "{}", source);
        }
    }
}
