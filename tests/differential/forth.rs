//! Forth programs, which are also given to the run-time interpreter and, if it is there, to gforth.

mod code;

use std::process::Command;

use crate::dice::Dice;
use crate::harness::{Program, Trial, compare};
use crate::support::Scratch;
use code::{Code, Word};

/// What every program starts with. `index` and `tame` keep addresses and floats in bounds.
const PRELUDE: &str = "\
variable v0  variable v1  5 value n0  -3 value n1  2variable d0  fvariable f0
0 v0 !  7 v1 !  1. d0 2!  0e f0 f!
create table 17 cells allot  table 17 cells erase
: index 15 and cells table + ;
: tame 1e6 fmin -1e6 fmax ;
: counter create , does> tuck +! @ ;  3 counter c0
: twice, postpone dup postpone + ; immediate
: sum 0 swap 0 ?do + loop ;
create token 0 , 0 ,
defer hook  ' negate is hook
";

/// Lines for the top level. Most make the build give up something: the stack, data or the text.
const INTERLUDES: &[&str] = &[
    "key v0 !",
    "key to n1",
    "key constant k  k .  : n2 k 3 * ;  n2 to n0",
    "key 7 and 1+ constant size  create more size cells allot  size more !  more @ v1 +!",
    "key 1 and [if] : way 1 ; [else] : way 2 ; [then]  way .",
    "v0 @ constant seen  : n3 seen 1+ ;  n3 .",
    "9 v1 !  4 3 index !",
    "' abs is hook",
    ":noname 5 * ; is hook",
    "hex 255 . decimal",
    ".( compiling) cr",
    "s\" v1 @ 1+ v1 !\" evaluate",
    ": bail r> drop ;  : early 1 . bail 2 . ;  : outer early v0 ? ;  outer",
    "3 cells allocate throw constant chunk  v1 @ chunk cell+ !  chunk cell+ ?",
    "marker undo  variable junk  v0 @ junk !  junk ?  undo",
];

/// What only one dialect has, or means in its own way.
struct Dialect {
    name: &'static str,
    /// The count with which `move` copies one cell.
    cell: i64,
    interludes: &'static [&'static str],
}

const STANDARD: Dialect = Dialect {
    name: "forth",
    cell: 8,
    interludes: &["here 11 , v0 @ , constant pair  pair 2@ . ."],
};

const CARD: Dialect = Dialect {
    name: "forth-card",
    cell: 1,
    interludes: &[
        "create pair 11 , v0 @ ,  here @ .  pair 2@ . .",
        "create cubed ] dup dup * * exit [  v1 @ cubed .",
        "parse negate find v0 @ swap execute .  parse nothing find .",
        "parse -12 number . v0 +!  v1 @ not .",
        ": skip parse 2drop ;  skip 1 2 .  >in @ buffer - .",
    ],
};

const FAILURES: &[&str] =
    &["v1 @ 0 and @ .", "v0 @ n0 0 and / .", "v0 @ 1 or abort\" no\"", "begin 1 again", "7 throw"];

fn generate(dice: &mut Dice, dialect: &Dialect) -> Program {
    let mut source = format!("{PRELUDE}{} constant one-cell\n", dialect.cell);
    let interludes = [INTERLUDES, dialect.interludes].concat();
    let mut words: Vec<Word> = Vec::new();
    // Without input, the build would know every result.
    source += if dice.roll(0..=4) > 0 { "key v1 !\n" } else { "" };
    for number in 0..dice.roll(3..=9) {
        let (word, definition) = Code::define(dice, &words, format!("w{number}"));
        source += &definition;
        for _ in 0..dice.roll(0..=2) {
            source += &word.trial(dice);
        }
        if dice.roll(0..=3) == 0 {
            source += &format!("{}\n", dice.pick(&interludes));
        }
        words.push(word);
    }
    source += "v0 ? v1 ? n0 . n1 . d0 2@ d. f0 f@ f>d d. 0 c0 . depth . fdepth .\n";
    source += ": dump-table 16 0 do i index ? loop ;  dump-table cr\n";
    if dice.roll(0..=7) == 0 {
        source += &format!(": fail {} ;  fail .( unreached)\n", dice.pick(FAILURES));
    }
    let stdin = (0..32).map(|_| dice.roll(33..=126) as u8).collect();
    Program { source, stdin, ..Program::default() }
}

/// Compares what was printed, and whether the run failed. gforth adds a newline if it does.
fn expect_of(trial: &Trial, contender: &str, mut command: assert_cmd::Command) {
    let output = command.write_stdin(trial.program.stdin.clone()).output().unwrap();
    let printed = output.stdout.escape_ascii().to_string();
    let [theirs, plain] = [&printed, &trial.plain.stdout].map(|text| text.trim_end_matches("\\n"));
    trial.expect(contender, (theirs, output.status.code()), (plain, trial.plain.status));
}

fn compare_dialect(dialect: &Dialect, with_gforth: bool) {
    let home = Scratch::with("interpreter.fs", "next-arg included");
    home.build("interpreter.fs", &["-O1", "--lang", dialect.name]);
    let generate = |dice: &mut Dice| generate(dice, dialect);
    compare(dialect.name, "prog.fs", generate, |trial| {
        let mut interpreter = trial.scratch.command(home.path("prog.bin"));
        interpreter.arg("prog.fs");
        expect_of(trial, "the interpreter", interpreter);
        if with_gforth {
            let mut gforth = trial.scratch.command("gforth");
            gforth.args(["prog.fs", "-e", "bye"]);
            expect_of(trial, "gforth", gforth);
        }
    });
}

#[test]
fn forth() {
    compare_dialect(&STANDARD, Command::new("gforth").arg("--version").output().is_ok());
}

#[test]
fn forth_card() {
    compare_dialect(&CARD, false);
}
