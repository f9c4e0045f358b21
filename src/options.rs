//! The settings that decide what C a program becomes.

use std::path::PathBuf;

use crate::language::Language;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` leaves the choice to the file's extension and text.
    pub language: Option<Language>,
    pub optimisation: Optimisation,
    /// Whether the C carries `#line` directives that point at the source.
    pub debug: bool,
    pub tape: TapeOptions,
    pub integers: Integers,
    pub som_fold: SomFold,
    /// Where Forth seeks a source file that is neither beside the program nor in the working folder.
    pub search_path: Vec<PathBuf>,
    /// The words or variables that become C functions. With any, the program is a library.
    pub exports: Vec<String>,
}

impl Options {
    /// Whether an error at run time lists the calls that have led to it.
    pub fn lists_calls(&self) -> bool {
        self.debug || self.optimisation == Optimisation::None
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Optimisation {
    /// The plain translation, command by command.
    None,
    /// All of bfc's passes, and a quick C compilation.
    Quick,
    #[default]
    Full,
}

/// The machine that a Brainfuck program runs on.
#[derive(Clone, Copy, Debug)]
pub struct TapeOptions {
    /// 8, 16 or 32.
    pub cell_bits: u32,
    pub end_of_input: EndOfInput,
    /// At least 1.
    pub cells: u64,
    /// How many statements go to the C compiler. The rest become tables.
    pub most_compiled: usize,
}

impl Default for TapeOptions {
    fn default() -> TapeOptions {
        TapeOptions {
            cell_bits: 8,
            end_of_input: EndOfInput::Unchanged,
            cells: 1 << 26,
            // About ten seconds and 300 MB of gcc's.
            most_compiled: 20_000,
        }
    }
}

/// What `,` leaves in the cell when there is no more input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum EndOfInput {
    Unchanged,
    Zero,
    MinusOne,
}

/// What a $0M fold gives when one value is left: the value itself, or an array that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum SomFold {
    #[default]
    Bare,
    Array,
}

/// How large a Falsish integer may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Integers {
    #[default]
    #[value(name = "64")]
    Bits64,
    Big,
}
