//! The kernel: the words that are not written in Forth.
//!
//! One row gives a word's name, its C and its meaning at build time. The machine of the build, the
//! binary's threaded engine and the translation to the stack IR all read these rows.

mod control;
pub mod floats;
pub mod integers;
pub mod layout;
pub mod memory;
pub mod world;

use std::sync::LazyLock;

pub use control::{Control, Transfer};

use super::machine::{Flow, Machine};
use crate::stack::ir::{Effects, Primitive, Shuffle};

/// The throw codes that the kernel and the build know.
pub mod code {
    pub const STACK_OVERFLOW: i64 = -3;
    pub const STACK_UNDERFLOW: i64 = -4;
    pub const RETURN_OVERFLOW: i64 = -5;
    pub const RETURN_UNDERFLOW: i64 = -6;
    pub const INVALID_MEMORY: i64 = -9;
    pub const DIVISION_BY_ZERO: i64 = -10;
    pub const OUT_OF_RANGE: i64 = -11;
    pub const UNDEFINED: i64 = -13;
    pub const COMPILE_ONLY: i64 = -14;
    pub const NO_NAME: i64 = -16;
    pub const UNMATCHED: i64 = -22;
    pub const NOT_A_VALUE: i64 = -32;
    pub const UNCLOSED: i64 = -39;
    pub const FLOAT_OVERFLOW: i64 = -44;
    pub const FLOAT_UNDERFLOW: i64 = -45;
    pub const NESTED_TOO_DEEPLY: i64 = -52;
    pub const NO_SUCH_FILE: i64 = -514;
}

/// What a defined word does. Its number, or that of a row, is in the word's kind field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Colon = 1,
    Create,
    Does,
    Constant,
    Value,
    Defer,
    Alias,
}

const KINDS: [Kind; 7] =
    [Kind::Colon, Kind::Create, Kind::Does, Kind::Constant, Kind::Value, Kind::Defer, Kind::Alias];

pub struct Row {
    /// In parentheses if programs cannot see it.
    pub name: &'static str,
    pub action: Action,
}

pub enum Action {
    Control(Control),
    Shuffle(Shuffle),
    FloatShuffle(Shuffle),
    Transfer(Transfer),
    Compute(&'static Primitive, Evaluation),
    /// A primitive that folds, and the second of its two inputs.
    ComputeWith(&'static Primitive, i64),
}

/// The inputs of a computation, deepest first. A float is its bits.
pub type Inputs = [i64; 4];
pub type Outputs = [i64; 3];

/// What a computation does at build time.
#[derive(Clone, Copy)]
pub enum Evaluation {
    /// What the primitive folds to.
    Fold,
    Run(fn(&mut Machine, Inputs) -> Flow<Outputs>),
    Float(fn(f64, f64) -> f64),
    FloatTest(fn(f64, f64) -> bool),
    /// Only the binary can do it. A rehearsal goes on with these outputs.
    Later(Outputs),
}

#[derive(Clone, Copy)]
pub enum Behaviour {
    Defined(Kind),
    Kernel(&'static Action),
}

const TABLES: [&[Row]; 6] =
    [control::ROWS, memory::ROWS, control::MOVES, integers::ROWS, floats::ROWS, world::ROWS];

/// What each number in a kind field stands for.
pub static BEHAVIOURS: LazyLock<Vec<Option<Behaviour>>> = LazyLock::new(|| {
    let of_rows = rows().map(|(_, row)| Behaviour::Kernel(&row.action));
    [None]
        .into_iter()
        .chain(KINDS.map(Behaviour::Defined).into_iter().chain(of_rows).map(Some))
        .collect()
});

/// Every row, after the number that stands for it in a kind field.
pub fn rows() -> impl Iterator<Item = (i64, &'static Row)> {
    (KINDS.len() as i64 + 1..).zip(TABLES.into_iter().flatten())
}

/// Whether some of a primitive's inputs may be addresses.
pub fn takes_addresses(primitive: &Primitive) -> bool {
    let is_throw = [&world::THROW, &world::RAISE].iter().any(|throw| throw.code == primitive.code);
    let uses_memory = primitive.effects.intersects(Effects::READS | Effects::WRITES);
    let runs_words = primitive.effects.contains(Effects::CALLS);
    primitive.effects.contains(Effects::FAILS)
        && uses_memory
        && !is_throw
        && !runs_words
        && !primitive.inputs.is_empty()
}

impl Row {
    pub fn is_public(&self) -> bool {
        !self.name.starts_with('(') || self.name == "(bye)"
    }
}

const fn compute(name: &'static str, primitive: &'static Primitive, how: Evaluation) -> Row {
    Row { name, action: Action::Compute(primitive, how) }
}

const fn run(
    name: &'static str,
    primitive: &'static Primitive,
    evaluate: fn(&mut Machine, Inputs) -> Flow<Outputs>,
) -> Row {
    compute(name, primitive, Evaluation::Run(evaluate))
}

/// A C function on so many cells that gives so many.
const fn on_cells(name: &'static str, inputs: usize, outputs: usize) -> Primitive {
    use crate::stack::ir::{Input, Output};
    const INPUTS: &[Input] = &[Input::INT; 4];
    const OUTPUTS: &[Output] = &[Output::INT; 3];
    Primitive::call(name, INPUTS.split_at(inputs).0, OUTPUTS.split_at(outputs).0)
}

const NOTHING: Flow<Outputs> = Ok([0; 3]);

fn one(value: i64) -> Flow<Outputs> {
    Ok([value, 0, 0])
}

#[cfg(test)]
mod tests {
    use super::layout::*;
    use super::*;

    #[test]
    fn the_runtime_has_the_same_layout() {
        let header = include_str!("../../../../crt/forth/layout.h");
        let addresses = [
            ("MESSAGES", MESSAGES),
            ("SOURCE_RECORD", SOURCE_RECORD),
            ("ON_ABORT", ON_ABORT),
            ("LATEST", LATEST),
            ("SP", SP),
            ("RP", RP),
            ("IP", IP),
            ("S0", S0),
            ("R0", R0),
            ("FRAMES", FRAMES),
            ("DICTIONARY", DICTIONARY),
        ];
        let addresses =
            addresses.map(|(name, at)| format!("{name} (BFC_FORTH_ORIGIN + {:#x})", at - ORIGIN));
        let others = [
            format!("ORIGIN INT64_C({ORIGIN:#x})"),
            format!("STACK_CELLS {STACK_CELLS}"),
            format!("BODY {BODY}"),
            format!("KIND_FIELD ({KIND_FIELD})"),
            format!("EXTRA_FIELD ({EXTRA_FIELD})"),
            format!("NATIVE_FIELD ({NATIVE_FIELD})"),
        ];
        for definition in addresses.iter().chain(&others) {
            assert!(header.contains(&format!("#define BFC_FORTH_{definition}\n")), "{definition}");
        }
    }

    #[test]
    fn the_engine_counts_the_same_kinds() {
        let engine = include_str!("../../../../crt/forth/engine.h");
        let list = engine.split("enum {").nth(1).and_then(|rest| rest.split('}').next()).unwrap();
        let number_in_c = |name: &str| {
            list.split(',').position(|item| item.trim() == name).map(|at| at as i64 + 1)
        };
        let number =
            |name: &str| rows().find(|(_, row)| row.name == name).map(|(number, _)| number);
        for (word, name) in [
            ("exit", "EXIT"),
            ("(loop)", "LOOP"),
            ("catch", "CATCH"),
            ("@", "FETCH"),
            ("+!", "ADD_STORE"),
        ] {
            assert_eq!(number(word), number_in_c(&format!("BFC_FORTH_{name}")), "{word}");
        }
    }
}
