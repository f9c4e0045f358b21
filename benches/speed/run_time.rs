//! Times each program of `benches/programs/` beside its twin in C.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use bfc::Language;

use crate::cost::{Bench, Cost, Job};
use crate::{Result, plain_c};

const GFORTH: &str = "gforth-fast -m 64M {} -e bye";

pub struct Row {
    pub language: Language,
    pub program: String,
    /// bfc's time over that of C.
    pub ratio: f64,
}

pub fn measure(bench: &Bench, languages: &[Language], peer: Option<&str>) -> Result<Vec<Row>> {
    println!(
        "\n| Program | C, seconds | bfc / C | Peer / C | C, MB | bfc, MB |\n|-|-:|-:|-:|-:|-:|"
    );
    let mut rows = Vec::new();
    for &language in languages {
        let has_gforth = language == Language::Forth && which::which("gforth-fast").is_ok();
        let peer = peer.or(has_gforth.then_some(GFORTH));
        let mut all_ratios = Vec::new();
        for path in programs(language)? {
            let costs = race(bench, language, &path, peer)?;
            let ratios: Vec<f64> =
                costs[1..].iter().map(|cost| cost.cpu_seconds / costs[0].cpu_seconds).collect();
            let program = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let [c, ours] = [costs[0], costs[1]];
            println!(
                "| {}/{program} | {:.1} | {} | {:.0} | {:.0} |",
                language.name(),
                c.cpu_seconds,
                cells(&ratios),
                c.peak_megabytes,
                ours.peak_megabytes
            );
            rows.push(Row { language, program, ratio: ratios[0] });
            all_ratios.push(ratios);
        }
        let column = |index: usize| geometric_mean(all_ratios.iter().map(|ratios| ratios[index]));
        let means: Vec<f64> = (0..1 + usize::from(peer.is_some())).map(column).collect();
        println!("| **{}**, geometric mean | | {} | | |", language.name(), cells(&means));
    }
    Ok(rows)
}

pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}

/// bfc's ratio, and the peer's if there is one.
fn cells(ratios: &[f64]) -> String {
    format!(
        "{:.1} | {}",
        ratios[0],
        ratios.get(1).map_or(String::new(), |peer| format!("{peer:.1}"))
    )
}

fn programs(language: Language) -> Result<Vec<PathBuf>> {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(language.name());
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        language.extensions().iter().any(|&ours| path.extension().is_some_and(|its| its == ours))
    });
    paths.sort();
    Ok(paths)
}

/// `NAME.in`, as many times over as `NAME.repeat` says if there is one.
fn input_of(bench: &Bench, program: &Path) -> Result<PathBuf> {
    let once = program.with_extension("in");
    let Ok(count) = fs::read_to_string(program.with_extension("repeat")) else { return Ok(once) };
    let (text, repeated) = (fs::read(once)?, bench.path("repeated.in"));
    // Piece by piece, since a child's peak memory starts at its parent's.
    let mut file = fs::File::create(&repeated)?;
    (0..count.trim().parse::<usize>()?).try_for_each(|_| file.write_all(&text))?;
    Ok(repeated)
}

/// The costs of C, of bfc and of the peer.
fn race(
    bench: &Bench,
    language: Language,
    program: &Path,
    peer: Option<&str>,
) -> Result<Vec<Cost>> {
    let twin = match language {
        Language::Brainfuck => bench.write("twin.c", &plain_c::translate(&fs::read(program)?))?,
        _ => program.with_extension("c"),
    };
    bench.once(&mut bench.cc(&twin, "twin"))?;
    bench.once(&mut bench.bfc("build", language, program, "ours"))?;

    let mut commands = vec![Command::new(bench.path("twin")), Command::new(bench.path("ours"))];
    if let Some(peer) = peer {
        let words = shlex::split(peer).unwrap_or_default();
        let mut words = words.iter().map(|word| word.replace("{}", &program.to_string_lossy()));
        let mut command = Command::new(words.next().ok_or("the peer's command is malformed")?);
        command.args(words);
        commands.push(command);
    }
    let (input, output) = (input_of(bench, program)?, fs::read(program.with_extension("out"))?);
    let job = |command| Job {
        repeats: 1,
        command,
        input: Some(input.as_path()).filter(|input| input.exists()),
        output: Some(&output),
    };
    bench.race(&mut commands.into_iter().map(job).collect::<Vec<_>>(), bench.runs)
}
