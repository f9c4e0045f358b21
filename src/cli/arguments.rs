//! The command line. The comments on its fields are the text of `--help` and of the man page.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::driver::{Source, Target, Toolchain};
use crate::language::Language;
use crate::options::{EndOfInput, Integers, Optimisation, Options, SomFold, TapeOptions};
use crate::pipeline::Stage;

const EXAMPLES: &str = "\
Examples:
  bfc run hello.f                      Build a program and run it
  bfc build life.b -o life             Make an executable
  bfc emit sieve.fs > sieve.c          Print the C
  bfc emit --html gcd.f -o gcd.html    See the source beside the C
  bfc check *.fs                       Look for errors only";

const BUILD_EXAMPLES: &str = "\
Examples:
  bfc build life.b                              Make ./life
  bfc build --static sieve.fs -o bin/sieve      Need no shared library
  bfc build --target x86_64-windows-gnu gcd.f   Make gcd.exe
  bfc build stats.fs --export mean              Make libstats.a and stats.h
  bfc build -g gcd.f && gdb ./gcd               Step through the source";

const RUN_EXAMPLES: &str = "\
Examples:
  bfc run gcd.f -- 12 18                     Pass arguments
  bfc run --cell-bits 16 life.b < cells      Pass standard input
  echo '1 2+.' | bfc run --lang false -      Read the program from a pipe
  bfc run --lang brainfuck -e ',.,.' < in    Give the program as text

A file that starts with `#!/usr/bin/env -S bfc run` runs as a script.";

const EMIT_EXAMPLES: &str = "\
Examples:
  bfc emit gcd.f > gcd.c && cc gcd.c -lm     Build it anywhere
  bfc emit --no-runtime gcd.f                Read the program's part alone
  bfc emit --stage ir gcd.f                  See what the optimiser made
  bfc emit --html gcd.f -o gcd.html          See the source beside the C";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  bfc completions bash > ~/.local/share/bash-completion/completions/bfc
  bfc completions fish > ~/.config/fish/completions/bfc.fish";

/// Compiles FALSE, Falsish, Brainfuck, Forth, $0M and BogusForth to C and to native executables
#[derive(Parser)]
#[command(name = "bfc", version, max_term_width = 100, after_help = EXAMPLES)]
#[command(args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Translate(Box<Action>),
    /// Serve an editor, by the Language Server Protocol on the standard streams
    Lsp(Box<Lsp>),
    /// List the languages and their extensions
    Languages,
    /// Empty the cache of `bfc run` (clean), or print its folder (dir)
    #[command(subcommand)]
    Cache(CacheCommand),
    /// Print completions for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  bfc man > ~/.local/share/man/man1/bfc.1")]
    Man,
}

// The commands that take a program.
#[derive(Subcommand)]
pub enum Action {
    /// Make a standalone executable, or a library for C
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Build a program, unless it is cached, and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Print the program as one self-contained C file
    #[command(after_help = EMIT_EXAMPLES)]
    Emit(Emit),
    /// Report errors and warnings; needs no C compiler
    Check(Check),
}

impl Action {
    pub fn sources(&self) -> Vec<Source> {
        match self {
            Action::Build(Build { input, .. }) | Action::Emit(Emit { input, .. }) => {
                vec![input.source()]
            }
            Action::Run(run) => vec![run.source()],
            Action::Check(Check { files, text, .. }) => {
                files.iter().cloned().map(Source::File).chain(text.source()).collect()
            }
        }
    }
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub input: Input,
    /// The executable [default: FILE's stem], or the library [default: libSTEM.a]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub exporting: Exporting,
    #[command(flatten)]
    pub linking: Linking,
    #[command(flatten)]
    pub translation: Translation,
}

#[derive(Args)]
pub struct Run {
    /// The program, or `-` for standard input
    #[arg(required_unless_present = "lines", allow_negative_numbers = true)]
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<OsString>,
    /// Arguments for the program; put `--` first if one starts with `-`
    #[arg(value_name = "ARG", trailing_var_arg = true, allow_negative_numbers = true)]
    arguments: Vec<OsString>,
    #[command(flatten)]
    text: Text,
    #[command(flatten)]
    pub linking: Linking,
    #[command(flatten)]
    pub translation: Translation,
}

impl Run {
    pub fn source(&self) -> Source {
        self.text
            .source()
            .unwrap_or_else(|| Source::File(self.file.clone().unwrap_or_default().into()))
    }

    /// With `-e`, what stands in the place of the file is the first argument.
    pub fn arguments(&self) -> impl Iterator<Item = &OsString> {
        self.file.iter().filter(|_| !self.text.lines.is_empty()).chain(&self.arguments)
    }
}

#[derive(Args)]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required_unless_present = "lines", conflicts_with = "lines", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    text: Text,
    #[command(flatten)]
    ignored: IgnoredLinking,
    #[command(flatten)]
    pub translation: Translation,
}

#[derive(Args)]
pub struct Lsp {
    /// Some editors pass this to ask for the standard streams
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    pub translation: Translation,
}

// One program, in a file or as text.
#[derive(Args)]
pub struct Input {
    /// The program, or `-` for standard input
    #[arg(required_unless_present = "lines", conflicts_with = "lines")]
    file: Option<PathBuf>,
    #[command(flatten)]
    text: Text,
}

impl Input {
    pub fn source(&self) -> Source {
        self.text.source().unwrap_or_else(|| Source::File(self.file.clone().unwrap_or_default()))
    }
}

#[derive(Args)]
struct Text {
    /// A line of the program, in place of FILE; needs --lang
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    lines: Vec<OsString>,
}

impl Text {
    fn source(&self) -> Option<Source> {
        let lines = Vec::from_iter(self.lines.iter().map(|line| line.as_encoded_bytes()));
        (!lines.is_empty()).then(|| Source::Text(lines.join(&b'\n')))
    }
}

#[derive(Args)]
pub struct Emit {
    #[command(flatten)]
    pub input: Input,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The stage of the translation to print
    #[arg(long, value_enum, default_value = "c")]
    pub stage: Stage,
    /// Leave the runtime out
    #[arg(long)]
    pub no_runtime: bool,
    /// Make a web page that shows the source beside the C
    #[arg(long, conflicts_with = "stage")]
    pub html: bool,
    #[command(flatten)]
    pub exporting: Exporting,
    #[command(flatten)]
    ignored: IgnoredLinking,
    #[command(flatten)]
    pub translation: Translation,
}

#[derive(Args)]
pub struct Exporting {
    /// Make a C library with this Forth word or FALSE variable, and write STEM.h beside it
    #[arg(long = "export", value_name = "NAME", allow_hyphen_values = true)]
    pub names: Vec<String>,
}

#[derive(Clone, Copy, Subcommand)]
pub enum CacheCommand {
    /// Remove every cached executable
    Clean,
    /// Print the folder of the cache
    Dir,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

// How the C becomes an executable.
#[derive(Args)]
pub struct Linking {
    /// Link the C library in, so that the executable needs no other file
    #[arg(long = "static")]
    link_statically: bool,
    /// Build for another machine, such as aarch64-linux-gnu, x86_64-windows-gnu or wasm32-wasi
    #[arg(long, value_name = "TRIPLE")]
    target: Option<Target>,
    /// The C compiler, such as clang or 'zig cc' [default: $CC, or one that is installed]
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandString)]
    cc: Option<String>,
    /// Also write the C to this file
    #[arg(long, value_name = "PATH")]
    pub keep_c: Option<PathBuf>,
}

impl Linking {
    pub fn toolchain(&self) -> Toolchain {
        let link_statically = self.link_statically;
        Toolchain { command: self.cc.clone(), target: self.target, link_statically }
    }
}

// The C is the same for every toolchain. `emit` and `check` take these all the same, so that one
// set of flags serves every command.
#[derive(Args)]
pub struct IgnoredLinking {
    #[arg(long, hide = true)]
    target: Option<Target>,
    #[arg(long, hide = true)]
    cc: Option<String>,
    #[arg(long = "static", hide = true)]
    link_statically: bool,
}

// How the source becomes C, and what is said on the way.
#[derive(Args)]
pub struct Translation {
    /// The language [default: by extension and text]
    #[arg(long, value_name = "NAME", value_parser = language_parser())]
    lang: Option<Language>,
    /// 0 is the plain translation, 1 builds sooner, 2 runs fastest [default: 2, or 0 with -g]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=2))]
    level: Option<u8>,
    /// Let a debugger step through the source
    #[arg(short = 'g')]
    debug: bool,
    /// Show the C compiler's command, and what was not optimised
    #[arg(short, long)]
    pub verbose: bool,
    /// Fail if `bfc check` has a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// How errors and warnings are printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// Also seek included files here, and then along $GFORTHPATH
    #[arg(short = 'I', help_heading = "Forth", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include: Vec<PathBuf>,
    /// The width of a cell
    #[arg(long, help_heading = "Brainfuck", value_name = "BITS", default_value = "8")]
    #[arg(value_parser = PossibleValuesParser::new(["8", "16", "32"])
        .try_map(|bits| bits.parse::<u32>()))]
    cell_bits: u32,
    /// What `,` stores at the end of input
    #[arg(
        long,
        help_heading = "Brainfuck",
        value_enum,
        value_name = "VALUE",
        default_value = "unchanged"
    )]
    eof: EndOfInput,
    /// The number of cells
    #[arg(long, help_heading = "Brainfuck", value_name = "N")]
    #[arg(default_value_t = TapeOptions::default().cells)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    tape_size: u64,
    /// Lets the tests run small programs from tables
    #[arg(long, hide = true, default_value_t = TapeOptions::default().most_compiled)]
    most_compiled: usize,
    /// Whether integers have 64 bits or no limit
    #[arg(long, help_heading = "Falsish", value_enum, value_name = "SIZE", default_value = "64")]
    integers: Integers,
    /// Whether a fold that leaves one value gives it bare or in an array
    #[arg(long, help_heading = "$0M", value_enum, value_name = "FORM", default_value = "bare")]
    som_fold: SomFold,
}

impl Translation {
    pub fn options(&self) -> Options {
        let optimisation = match self.level {
            // The optimiser merges and removes the very lines that one wants to stop at.
            None if self.debug => Optimisation::None,
            Some(0) => Optimisation::None,
            Some(1) => Optimisation::Quick,
            _ => Optimisation::Full,
        };
        let tape = TapeOptions {
            cell_bits: self.cell_bits,
            end_of_input: self.eof,
            cells: self.tape_size,
            most_compiled: self.most_compiled,
        };
        let inherited = env::var_os("GFORTHPATH").unwrap_or_default();
        let inherited =
            env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty());
        Options {
            search_path: self.include.iter().cloned().chain(inherited).collect(),
            language: self.lang,
            optimisation,
            debug: self.debug,
            tape,
            integers: self.integers,
            som_fold: self.som_fold,
            exports: Vec::new(),
        }
    }
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .try_map(|name| Language::named(&name).ok_or("unknown language"))
}
