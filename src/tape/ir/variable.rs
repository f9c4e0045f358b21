//! The state of the machine that lives in C locals.

use std::ops::Sub;

use derive_more::{BitAnd, BitOr, BitOrAssign};

/// How many stack entries a function may keep in locals.
pub const MAX_SLOTS: u8 = 32;

/// How many cells a program may use and still do without a tape.
pub const MAX_PINNED_CELLS: u8 = 32;

/// It displays as its name, in C too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display(rename_all = "lowercase")]
pub enum Variable {
    #[display("p")]
    Pointer,
    /// `$5`, the number of entries on the stack.
    #[display("sp")]
    Depth,
    /// `$1` to `$4` and `$6` to `$9`.
    #[display("r{_0}")]
    Register(u8),
    /// A cell of a pinned program.
    #[display("cell{_0}")]
    Cell(u8),
    /// Holds a value between two operations of one command.
    Spare,
    /// The lowest depth since the function was called.
    Mark,
    /// The depth at which a function that keeps its entries in slots was called.
    Base,
    /// How many rounds of a loop are being done at once.
    Rounds,
    /// What those rounds add to a cell.
    Gain,
    #[display("slot{_0}")]
    Slot(u8),
}

impl Variable {
    pub const COUNT: usize = (FIRST_SLOT + MAX_SLOTS) as usize;

    /// `$1` to `$9`.
    pub fn register(number: u8) -> Variable {
        if number == 5 { Variable::Depth } else { Variable::Register(number) }
    }

    /// Whether it is as wide as a cell, rather than 64 bits.
    pub fn is_narrow(self) -> bool {
        matches!(
            self,
            Variable::Register(1..=4) | Variable::Cell(_) | Variable::Rounds | Variable::Gain
        )
    }

    /// Its place among all variables, which `crt/tape/steps.h` also counts.
    pub fn index(self) -> usize {
        self.bit().into()
    }

    fn bit(self) -> u8 {
        match self {
            Variable::Pointer => 0,
            Variable::Depth => 5,
            Variable::Register(number) => number,
            Variable::Cell(number) => FIRST_CELL + number,
            Variable::Spare => SPARE,
            Variable::Mark => MARK,
            Variable::Base => BASE,
            Variable::Rounds => ROUNDS,
            Variable::Gain => GAIN,
            Variable::Slot(number) => FIRST_SLOT + number,
        }
    }

    fn from_bit(bit: u8) -> Variable {
        match bit {
            0 => Variable::Pointer,
            1..FIRST_CELL => Variable::register(bit),
            FIRST_CELL..SPARE => Variable::Cell(bit - FIRST_CELL),
            SPARE => Variable::Spare,
            MARK => Variable::Mark,
            BASE => Variable::Base,
            ROUNDS => Variable::Rounds,
            GAIN => Variable::Gain,
            _ => Variable::Slot(bit - FIRST_SLOT),
        }
    }
}

const FIRST_CELL: u8 = 10;
const SPARE: u8 = FIRST_CELL + MAX_PINNED_CELLS;
const MARK: u8 = SPARE + 1;
const BASE: u8 = SPARE + 2;
const ROUNDS: u8 = SPARE + 3;
const GAIN: u8 = SPARE + 4;
const FIRST_SLOT: u8 = SPARE + 5;

/// A set of variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, BitAnd, BitOr, BitOrAssign)]
pub struct Variables(u128);

impl Variables {
    pub const ALL: Variables = Variables((1 << Variable::COUNT) - 1);

    /// Those that all functions share. Of the others each call of a function has its own.
    pub const GLOBAL: Variables = Variables((1 << SPARE) - 1);

    /// Those that a state line shows: the pointer and `$1` to `$9`.
    pub const SHOWN: Variables = Variables((1 << FIRST_CELL) - 1);

    pub fn iter(self) -> impl Iterator<Item = Variable> + Clone {
        let end = (u128::BITS - self.0.leading_zeros()) as u8;
        (0..end).filter(move |bit| self.0 >> bit & 1 == 1).map(Variable::from_bit)
    }
}

impl From<Variable> for Variables {
    fn from(variable: Variable) -> Variables {
        Variables(1 << variable.bit())
    }
}

impl FromIterator<Variable> for Variables {
    fn from_iter<I: IntoIterator<Item = Variable>>(variables: I) -> Variables {
        variables.into_iter().fold(Variables::default(), |set, variable| set | variable.into())
    }
}

impl Sub for Variables {
    type Output = Variables;

    fn sub(self, other: Variables) -> Variables {
        Variables(self.0 & !other.0)
    }
}
