//! Measures bfc beside plain C, as ratios within one run. `docs/performance.md` has the method.

mod build_time;
mod c_interface;
mod chart;
mod cost;
mod generated;
mod plain_c;
mod run_time;

use std::path::PathBuf;

use bfc::Language;
use clap::{Parser, ValueEnum};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// The languages to measure [default: all]
    languages: Vec<String>,
    /// What to measure
    #[arg(long, value_enum, value_delimiter = ',', default_value = "run,c,hello,growth")]
    parts: Vec<Part>,
    /// One more contender, with `{}` for the program, as in `gforth-fast {} -e bye`
    #[arg(long)]
    peer: Option<String>,
    /// How often each is run; the fastest run counts
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Draw the run times as SVG
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Passed by Cargo
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The time and memory of binaries
    Run,
    /// Calls between Forth and C
    C,
    /// Building and starting a hello world
    Hello,
    /// What ten times the source costs
    Growth,
    /// Very large programs; C's side takes many minutes
    Large,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let is_wanted = |language: &&Language| {
        arguments.languages.is_empty()
            || arguments.languages.iter().any(|name| name == language.name())
    };
    // The two Forth dialects differ in a few words, not in how they are compiled.
    let distinct = Language::ALL.iter().filter(|&&language| language != Language::ForthCard);
    let languages: Vec<Language> = distinct.filter(is_wanted).copied().collect();
    if languages.is_empty() {
        return Err("no such language".into());
    }
    let bench = cost::Bench::new(arguments.runs.max(1))?;
    for part in arguments.parts {
        match part {
            Part::Run => {
                let rows = run_time::measure(&bench, &languages, arguments.peer.as_deref())?;
                if let Some(path) = &arguments.chart {
                    std::fs::write(path, chart::draw(&rows))?;
                }
            }
            Part::C if languages.contains(&Language::Forth) => c_interface::measure(&bench)?,
            Part::C => {}
            Part::Hello => build_time::hello(&bench, &languages)?,
            Part::Growth => build_time::growth(&bench, &languages)?,
            Part::Large => build_time::large(&bench)?,
        }
    }
    Ok(())
}
