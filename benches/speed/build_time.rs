//! Times the compiler itself.

use std::fs;
use std::process::Command;

use bfc::Language;

use crate::cost::{Bench, Job};
use crate::generated::{self, Shape};
use crate::{Result, plain_c};

const C_HELLO: &str = "#include <stdio.h>\nint main(void) { puts(\"Hello\"); return 0; }\n";

/// A start takes so little time that only the best of many is steady.
const STARTS: usize = 200;

pub fn hello(bench: &Bench, languages: &[Language]) -> Result<()> {
    println!("\n| Hello world | Build / `cc -O2` | Start / C | Binary, KB |\n|-|-:|-:|-:|");
    let twin = bench.write("hello.c", C_HELLO)?;
    for &language in languages {
        let source = bench.write("hello", generated::templates(language).hello)?;
        let builds = bench.race(
            &mut [bench.cc(&twin, "twin"), bench.bfc("build", language, &source, "ours")],
            3 * bench.runs,
        )?;
        let start =
            |binary| Job { output: Some(b"Hello\n"), ..Command::new(bench.path(binary)).into() };
        let starts = bench.race(&mut [start("twin"), start("ours")], STARTS)?;
        let [build, start] =
            [builds, starts].map(|costs| costs[1].wall_seconds / costs[0].wall_seconds);
        println!(
            "| {} | {build:.1} | {start:.1} | {} |",
            language.name(),
            fs::metadata(bench.path("ours"))?.len().div_ceil(1024)
        );
    }
    Ok(())
}

pub fn growth(bench: &Bench, languages: &[Language]) -> Result<()> {
    println!("\n| Ten times the source | bfc's time | bfc's memory | Whole build |\n|-|-:|-:|-:|");
    for &language in languages {
        for shape in Shape::ALL {
            let tenfold = |verb, size: usize| -> Result<[Job; 2]> {
                let small = bench.write("small", &generated::program(language, shape, size))?;
                let large =
                    bench.write("large", &generated::program(language, shape, 10 * size))?;
                Ok([small, large].map(|source| bench.bfc(verb, language, &source, "out")))
            };
            // The deepest program then just fits within the limit on nesting.
            let [small, large] = tenfold("emit", 999)?;
            // Turns of equal length: a short one would more often fall in a quiet moment.
            let own = bench.race(&mut [Job { repeats: 10, ..small }, large], bench.runs)?;
            let whole = bench.race(&mut tenfold("build", 200)?, 1)?;
            println!(
                "| {}, {} | {:.1} | {:.1} | {:.1} |",
                language.name(),
                shape.name(),
                own[1].cpu_seconds / own[0].cpu_seconds,
                own[1].peak_megabytes / own[0].peak_megabytes,
                whole[1].cpu_seconds / whole[0].cpu_seconds,
            );
        }
    }
    Ok(())
}

pub fn large(bench: &Bench) -> Result<()> {
    println!("\n| Large program | Seconds | Peak MB |\n|-|-:|-:|");
    let brainfuck = generated::brainfuck(2 << 20);
    let forth = generated::program(Language::Forth, Shape::Definitions, 20_000);
    let jobs = [
        (
            "bfc on 2 MB of Brainfuck",
            bench.bfc("build", Language::Brainfuck, &bench.write("large.b", &brainfuck)?, "out"),
        ),
        (
            "bfc on 20,000 lines of Forth",
            bench.bfc("build", Language::Forth, &bench.write("large.fs", &forth)?, "out"),
        ),
        (
            "`cc -O2` on that Brainfuck as plain C",
            bench.cc(&bench.write("large.c", &plain_c::translate(brainfuck.as_bytes()))?, "out"),
        ),
    ];
    for (name, mut job) in jobs {
        let cost = bench.once(&mut job)?;
        println!("| {name} | {:.0} | {:.0} |", cost.wall_seconds, cost.peak_megabytes);
    }
    Ok(())
}
