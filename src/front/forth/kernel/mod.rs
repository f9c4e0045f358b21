//! The kernel: the words that are not written in Forth.
//!
//! One row gives a word's name, its C and its meaning at build time. The machine of the build, the
//! binary's threaded engine and the translation to the stack IR all read these rows.

pub mod floats;
pub mod foreign;
pub mod integers;
pub mod layout;
pub mod memory;
mod moves;
mod names;
mod sandbox;
pub mod world;

use std::sync::LazyLock;

pub use moves::Transfer;
pub use sandbox::{Event, MayStop, Place, Sandbox, Stop};

use crate::stack::ir::{Effects, Primitive, Shuffle};

/// The throw codes, from `crt/forth/codes.h`.
pub mod code {
    include!(concat!(env!("OUT_DIR"), "/forth_codes.rs"));
}

// `Kind`, `Control`, `Common` and `Test`, from the table in `crt/forth/instructions.h`.
include!(concat!(env!("OUT_DIR"), "/forth_instructions.rs"));

#[derive(Clone, Copy)]
pub struct Row {
    /// In parentheses if programs cannot see it.
    pub name: &'static str,
    pub action: Action,
}

#[derive(Clone, Copy)]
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
    Run(fn(&mut dyn Sandbox, Inputs) -> MayStop<Outputs>),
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

/// In the order of their numbers, which for the first ones the engine's table fixes.
static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let mut rows = [
        memory::ROWS,
        names::ROWS,
        moves::ROWS,
        integers::ROWS,
        floats::ROWS,
        world::ROWS,
        foreign::ROWS,
    ]
    .concat();
    let place = |row: &Row| Common::ALL.iter().position(|&(_, name)| name == row.name);
    rows.sort_by_key(|row| place(row).unwrap_or(usize::MAX));
    let control = |&(control, name)| Row { name, action: Action::Control(control) };
    Control::ALL.iter().map(control).chain(rows).collect()
});

/// What each number in a kind field stands for.
pub static BEHAVIOURS: LazyLock<Vec<Option<Behaviour>>> = LazyLock::new(|| {
    let of_rows = rows().map(|(_, row)| Behaviour::Kernel(&row.action));
    let defined = Kind::ALL.iter().map(|&(kind, _)| Behaviour::Defined(kind));
    [None].into_iter().chain(defined.chain(of_rows).map(Some)).collect()
});

/// Every row, after the number that stands for it in a kind field.
pub fn rows() -> impl Iterator<Item = (i64, &'static Row)> {
    (Control::Exit as i64..).zip(ROWS.iter())
}

/// Whether some of a primitive's inputs may be addresses.
pub fn takes_addresses(primitive: &Primitive) -> bool {
    // A throw fails and writes, yet its input is only a code.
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
        !self.name.starts_with('(')
    }
}

const fn compute(name: &'static str, primitive: &'static Primitive, how: Evaluation) -> Row {
    Row { name, action: Action::Compute(primitive, how) }
}

const fn run(
    name: &'static str,
    primitive: &'static Primitive,
    evaluate: fn(&mut dyn Sandbox, Inputs) -> MayStop<Outputs>,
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

const NOTHING: MayStop<Outputs> = Ok([0; 3]);

fn one(value: i64) -> MayStop<Outputs> {
    Ok([value, 0, 0])
}
