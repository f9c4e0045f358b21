//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::language::Language;
use crate::options::{EndOfInput, Optimisation, Options, SomFold, TapeOptions};

/// Compiles FALSE, Falsish, Brainfuck, Forth, $0M and BogusForth to native executables
#[derive(Parser)]
#[command(name = "bfc", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a standalone executable
    Build {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// The executable [default: FILE's stem]
        #[arg(short, value_name = "OUT")]
        output: Option<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
    /// Build a program and run it
    Run {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// Arguments for the program
        #[arg(last = true, value_name = "ARG")]
        arguments: Vec<OsString>,
        #[command(flatten)]
        common: Common,
    },
    /// Print the program as one self-contained C file
    Emit {
        /// The program, or `-` for standard input
        file: PathBuf,
        /// Write to a file instead of standard output
        #[arg(short, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Print an earlier stage of the translation
        #[arg(long, value_enum, default_value = "c")]
        stage: EmitStage,
        /// Leave the runtime out
        #[arg(long)]
        no_runtime: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Report errors and warnings; needs no C compiler
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
    /// List the languages and their extensions
    Languages,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EmitStage {
    Ast,
    Ir,
    C,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Args)]
pub struct Common {
    /// The language [default: by extension and text]
    #[arg(long, value_name = "NAME", value_parser = language_parser())]
    lang: Option<Language>,
    /// 0 is the plain translation, 1 builds sooner, 2 runs fastest
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(0..=2))]
    level: u8,
    /// Let a debugger step through the source
    #[arg(short = 'g')]
    debug: bool,
    /// Show the C compiler's command, and what was not optimised
    #[arg(short, long)]
    pub verbose: bool,
    /// How errors and warnings are printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// The width of a cell
    #[arg(long, help_heading = "Brainfuck", value_name = "BITS", default_value = "8", value_parser = PossibleValuesParser::new(["8", "16", "32"]).try_map(|bits| bits.parse::<u32>()))]
    cell_bits: u32,
    /// What `,` stores at the end of input
    #[arg(long, help_heading = "Brainfuck", value_enum, default_value = "unchanged")]
    eof: EndOfInput,
    /// The number of cells
    #[arg(long, help_heading = "Brainfuck", value_name = "N", default_value_t = TapeOptions::default().cells, value_parser = clap::value_parser!(u64).range(1..))]
    tape_size: u64,
    /// What a fold gives when one value is left
    #[arg(long, help_heading = "$0M", value_enum, default_value = "bare")]
    som_fold: SomFold,
}

impl Common {
    pub fn options(&self) -> Options {
        let optimisation = match self.level {
            0 => Optimisation::None,
            1 => Optimisation::Quick,
            _ => Optimisation::Full,
        };
        let tape = TapeOptions {
            cell_bits: self.cell_bits,
            end_of_input: self.eof,
            cells: self.tape_size,
        };
        Options {
            language: self.lang,
            optimisation,
            debug: self.debug,
            tape,
            som_fold: self.som_fold,
        }
    }
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name())).try_map(
        |name| {
            Language::ALL
                .iter()
                .copied()
                .find(|language| language.name() == name)
                .ok_or("unknown language")
        },
    )
}
