//! A whole C file: a banner, the runtime that a [`Unit`] uses, then the unit.

use std::collections::{BTreeSet, HashSet};

use super::escape::comment;
use super::positions::{self, Positions};
use super::runtime::Runtime;
use super::writer::{self, Line};
use super::{Declaration, Unit, parts};
use crate::source::SourceMap;

pub struct File<'a> {
    pub unit: &'a Unit,
    pub sources: &'a SourceMap,
    pub runtime: Runtime,
    /// The program's section.
    pub lines: Vec<Line>,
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
        let mut names = HashSet::new();
        unit.declarations.iter().for_each(|one| one.each_name(&mut |name| _ = names.insert(name)));
        unit.functions.iter().for_each(|one| one.each_name(&mut |name| _ = names.insert(name)));
        let runtime = Runtime::for_names(names, &unit.settings);

        let included = unit.declarations.iter().filter_map(|declaration| match *declaration {
            Declaration::Include(header) => Some(header),
            _ => None,
        });
        let needs = Needs {
            headers: runtime.headers().chain(included).map(String::from).collect(),
            // As in the `cc prog.c -lm` that users are told. The linker drops it if it is unused.
            libraries: vec!["m"],
            // Fused multiply-adds would make floats differ by target.
            flags: vec!["-ffp-contract=off"],
        };
        File { unit, sources, runtime, lines: writer::lines(unit, sources), needs }
    }

    /// The file as it compiles.
    pub fn text(&self, positions: Positions) -> String {
        let runtime = positions::without_source(&self.runtime.text(), positions);
        self.around(&(section("Runtime") + &runtime), positions)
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
        self.runtime.text().lines().count() + self.lines.len()
    }

    /// `count` files that link to the same program.
    pub fn parts(&self, count: usize) -> impl Iterator<Item = String> {
        let runtime = self.runtime.text_for_part();
        parts::split(self.unit, count).map(move |part| {
            let lines = writer::lines(&part, self.sources);
            runtime.clone() + &positions::text(&lines, self.sources, Positions::None)
        })
    }
}

fn section(title: &str) -> String {
    format!("\n/* {:=<74} */\n\n", format!("==== {title} "))
}
