//! A whole C file: a banner, the runtime that a [`Unit`] uses, the program, then its language's library.

use std::collections::{BTreeSet, HashSet};

use super::escape::comment;
use super::positions::{self, Positions};
use super::runtime::Runtime;
use super::sections::{self, Section};
use super::writer::{self, Line};
use super::{Declaration, Setting, System, Unit, parts};
use crate::source::SourceMap;

pub struct File<'a> {
    pub unit: &'a Unit,
    pub sources: &'a SourceMap,
    pub runtime: Runtime,
    /// The program's section.
    pub lines: Vec<Line>,
    /// The library's section, and the prototypes that the program needs of it.
    library: Vec<Line>,
    prototypes: String,
    pub needs: Needs,
}

/// What a file asks of the toolchain.
pub struct Needs {
    /// The system's headers that it may include.
    pub headers: BTreeSet<String>,
    pub libraries: Vec<&'static str>,
    /// Flags that every C compiler takes.
    pub flags: Vec<&'static str>,
}

impl<'a> File<'a> {
    pub fn new(unit: &'a Unit, sources: &'a SourceMap) -> File<'a> {
        let units = || [unit].into_iter().chain(unit.system.iter().map(|system| &system.unit));
        let runtime = runtime_of(units(), &[], &settings(unit, false));

        let included =
            units().flat_map(|unit| &unit.declarations).filter_map(
                |declaration| match *declaration {
                    Declaration::Include(header) => Some(header),
                    _ => None,
                },
            );
        let needs = Needs {
            headers: runtime.headers().chain(included).map(String::from).collect(),
            // As in the `cc prog.c -lm` that users are told. The linker drops it if it is unused.
            libraries: vec!["m"],
            // Fused multiply-adds would make floats differ by target.
            flags: vec!["-ffp-contract=off"],
        };
        let [program, library] = sections::split(unit);
        let system = unit.system.as_deref().map(|system| Section::whole(&system.unit));
        File {
            unit,
            sources,
            runtime,
            lines: writer::lines(&program, sources),
            library: [&library]
                .into_iter()
                .chain(&system)
                .flat_map(|section| writer::lines(section, sources))
                .collect(),
            prototypes: writer::prototypes(&program, &library),
            needs,
        }
    }

    /// The file as it compiles.
    pub fn text(&self, positions: Positions) -> String {
        let gap = if self.prototypes.is_empty() { "" } else { "\n" };
        let runtime =
            positions::without_source(&(self.runtime.text() + gap + &self.prototypes), positions);
        let library = (!self.library.is_empty())
            .then(|| section("Library") + &positions::text(&self.library, self.sources, positions));
        self.around(&(section("Runtime") + &runtime), positions) + &library.unwrap_or_default()
    }

    /// All that is not the program's section.
    pub fn text_of_runtime(&self) -> String {
        self.runtime.text() + &positions::text(&self.library, self.sources, Positions::None)
    }

    pub fn text_without_runtime(&self, positions: Positions) -> String {
        self.around("", positions)
    }

    fn around(&self, runtime: &str, positions: Positions) -> String {
        let (name, version) = (self.sources.main_name(), env!("CARGO_PKG_VERSION"));
        let banner = comment(&format!("{name}, translated by bfc {version}."));
        let program = positions::text(&self.lines, self.sources, positions);
        format!("{banner}\n{runtime}{}{program}", section("Program"))
    }

    /// About how many lines it has.
    pub fn length(&self) -> usize {
        self.runtime.text().lines().count() + self.lines.len() + self.library.len()
    }

    /// `count` files that link to the same program, together with [`File::system_parts`]. Each comes
    /// with whether all its code is cold.
    pub fn parts(&self, count: usize) -> impl Iterator<Item = (String, bool)> {
        let settings = settings(self.unit, true);
        parts::split(self.unit, count)
            .map(move |(part, is_cold)| (self.part(&part, &[], &settings), is_cold))
    }

    /// The system's own code and its share of the runtime, which take about as long to compile.
    pub fn system_parts(&self) -> Vec<String> {
        let Some(System { unit, entries, own_settings }) = self.unit.system.as_deref() else {
            return Vec::new();
        };
        let mut settings = settings(self.unit, false);
        settings.retain(|(name, _)| !own_settings.contains(name));
        vec![self.part(&Unit::default(), entries, &settings), self.part(unit, &[], &settings)]
    }

    fn part(&self, unit: &Unit, entries: &[&str], settings: &[Setting]) -> String {
        let lines = writer::lines(&Section::whole(unit), self.sources);
        // With the start come the usual headers.
        let entries = [entries, &["bfc_start"]].concat();
        runtime_of([unit].into_iter(), &entries, settings).text_for_part()
            + &positions::text(&lines, self.sources, Positions::None)
    }
}

fn settings(unit: &Unit, system_is_apart: bool) -> Vec<Setting> {
    [&unit.settings[..], &[("BFC_SYSTEM_IS_APART", system_is_apart.into())]].concat()
}

fn runtime_of<'a>(
    units: impl Iterator<Item = &'a Unit>,
    more_names: &[&'a str],
    settings: &[Setting],
) -> Runtime {
    let mut names = HashSet::from_iter(more_names.iter().copied());
    units.for_each(|unit| unit.each_name(&mut |name| _ = names.insert(name)));
    Runtime::for_names(names, settings)
}

fn section(title: &str) -> String {
    format!("\n/* {:=<74} */\n\n", format!("==== {title} "))
}
