//! Random programs do the same in a plain interpreter of the text and as optimised IR.
//!
//! The tape is a few cells long on both sides of cell 0, so that many programs meet an edge.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::plain_ir;
use crate::language::Language;
use crate::options::TapeOptions;
use crate::tape::Machine;
use crate::tape::evaluate::{Evaluator, Stop};
use crate::tape::passes;

const STEPS: usize = 40_000;

/// How a run ended, and what it printed.
type Run = (Result<(), Stop>, Vec<u8>);

fn interpret(code: &[u8], machine: Machine, input: &[u8]) -> Run {
    let (mut partner, mut open) = (vec![0; code.len()], Vec::new());
    for (index, command) in code.iter().enumerate() {
        if *command == b'[' {
            open.push(index);
        } else if *command == b']' {
            let start = open.pop().unwrap();
            (partner[start], partner[index]) = (index, start);
        }
    }
    let mut tape = vec![0u32; (machine.margin + machine.cells) as usize];
    let (mut next, mut pointer) = (0, machine.margin);
    let (mut input, mut output) = (input.iter(), Vec::new());
    for _ in 0..STEPS {
        match (code.get(next), tape.get_mut(pointer as usize)) {
            (None, _) => return (Ok(()), output),
            (Some(b'>'), _) => pointer += 1,
            (Some(b'<'), _) => pointer -= 1,
            (_, None) => return (Err(Stop::OutOfRange), output),
            (Some(b'+'), Some(cell)) => *cell = cell.wrapping_add(1) & machine.width.maximum(),
            (Some(b'-'), Some(cell)) => *cell = cell.wrapping_sub(1) & machine.width.maximum(),
            (Some(b'.'), Some(cell)) => output.push(*cell as u8),
            (Some(b','), Some(cell)) => match input.next() {
                Some(&byte) => *cell = byte.into(),
                None => return (Err(Stop::NeedsRun), output),
            },
            (Some(b'['), Some(0)) | (Some(b']'), Some(1..)) => next = partner[next],
            _ => {}
        }
        next += 1;
    }
    (Err(Stop::OutOfFuel), output)
}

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
];

/// Code whose loops mostly count down and come back, which the optimiser has most to say about.
fn code() -> impl Strategy<Value = String> {
    let placed =
        |code: &'static [&str]| (-3..4, select(code)).prop_map(|(offset, code)| at(offset, code));
    let simple = prop_oneof![
        8 => placed(&["+", "-", "++", "+++", "--"]),
        8 => placed(IDIOMS),
        1 => placed(&[".", ","]),
        2 => select(&[">", "<", ">>", "<<", "[>]", "[<]", "[>>]", "[-<<]", "[<+>>]"]).prop_map(str::to_owned),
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

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(3000, |cases| cases.parse().unwrap()),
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
        cells in 3..24u64,
        margin in 0..12i64,
    ) {
        let source = format!("{start}{code}{end}");
        let mut program = plain_ir(&source, Language::Brainfuck, TapeOptions { cell_bits, cells, ..TapeOptions::default() });
        program.machine.margin = margin;
        let (expected_end, expected) = interpret(source.as_bytes(), program.machine, &input);

        passes::optimise(&mut program);
        let endless = expected_end == Err(Stop::OutOfFuel);
        let mut evaluator = Evaluator::new(program.machine, &input, if endless { STEPS / 20 } else { STEPS * 20 });
        let end = evaluator.run(program.functions[0].body.nodes());
        let output = evaluator.output;
        if endless {
            prop_assert!(output.starts_with(&expected) || expected.starts_with(&output), "{source}\n{program}");
        } else {
            prop_assert_eq!((end, output), (expected_end, expected), "{}\n{}", source, program);
        }
    }
}
