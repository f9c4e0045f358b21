//! A whole C file: a banner, the runtime that a [`Unit`] uses, the program, its language's
//! library, and the C that the program brings.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::escape::comment;
use super::foreign::LENIENCE;
use super::positions::{self, Positions};
use super::runtime::Runtime;
use super::sections::{self, Section};
use super::writer::{self, Line};
use super::{Declaration, Dependencies, Foreign, Setting, System, Unit, parts};
use crate::source::SourceMap;

/// As in the `cc prog.c -lm` that users are told. The linker drops it if it is unused.
const MATHEMATICS: &str = "m";

pub struct File<'a> {
    pub unit: &'a Unit,
    pub sources: &'a SourceMap,
    pub runtime: Runtime,
    /// The program's section.
    pub lines: Vec<Line>,
    /// The library's section, and the prototypes that the program needs of it.
    library: Vec<Line>,
    prototypes: String,
    /// As much of it as is used.
    pub foreign: Option<Foreign>,
    pub needs: Needs,
}

/// What a file asks of the toolchain.
#[derive(Clone)]
pub struct Needs {
    /// The system's headers that it may include.
    pub headers: BTreeSet<String>,
    pub libraries: Vec<String>,
    /// Where the program's own C seeks `"name.h"`, any header, and libraries.
    pub own_folders: Vec<PathBuf>,
    pub header_folders: Vec<PathBuf>,
    pub library_folders: Vec<PathBuf>,
    /// Flags that every C compiler takes.
    pub flags: Vec<&'static str>,
}

impl Needs {
    /// What is left without the program's own C.
    pub fn without_own_c(&self) -> Needs {
        let (own_folders, header_folders, library_folders) = Default::default();
        Needs {
            libraries: vec![MATHEMATICS.into()],
            own_folders,
            header_folders,
            library_folders,
            ..self.clone()
        }
    }
}

impl<'a> File<'a> {
    pub fn new(unit: &'a Unit, sources: &'a SourceMap) -> File<'a> {
        let foreign = unit.foreign.as_ref().map(|foreign| foreign.used_by(unit));
        let bindings = || foreign.iter().flat_map(Foreign::bindings).map(|binding| &binding.unit);
        let units = || {
            [unit]
                .into_iter()
                .chain(unit.system.iter().map(|system| &system.unit))
                .chain(bindings())
        };
        let lenience = Vec::from_iter(foreign.as_ref().map(|_| LENIENCE));
        let runtime = runtime_of(units(), &lenience, &settings(unit, false));

        let included =
            units().flat_map(|unit| &unit.declarations).filter_map(
                |declaration| match *declaration {
                    Declaration::Include(header) => Some(header),
                    _ => None,
                },
            );
        let none = Foreign::default();
        let own = foreign.as_ref().unwrap_or(&none);
        let mut libraries =
            Vec::from_iter(own.dependencies.libraries.iter().map(|(name, _)| name.clone()));
        libraries.push(MATHEMATICS.into());
        libraries.dedup();
        let needs = Needs {
            headers: runtime.headers().chain(included).map(String::from).collect(),
            libraries,
            own_folders: own.own_folders(sources),
            header_folders: Dependencies::paths(&own.dependencies.header_folders, sources),
            library_folders: Dependencies::paths(&own.dependencies.library_folders, sources),
            // Fused multiply-adds would make floats differ by target.
            flags: vec!["-ffp-contract=off"],
        };
        let [program, library] = sections::split(unit);
        let system = unit.system.as_deref().map(|system| Section::whole(&system.unit));
        let called = bindings().filter_map(|binding| binding.functions.last());
        let called = Section { functions: called.collect(), ..Section::default() };
        let prototypes = writer::prototypes(&program, &library)
            + &writer::prototypes(&Section::whole(unit), &called);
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
            prototypes,
            foreign,
            needs,
        }
    }

    /// The file as it compiles.
    pub fn text(&self, positions: Positions) -> String {
        self.generated(positions) + &self.own_c(positions != Positions::None)
    }

    /// The same, but a C compiler finds a fault of the program's own C in its source at any rate.
    pub fn text_for_compiler(&self, positions: Positions) -> String {
        self.generated(positions) + &self.own_c(true)
    }

    /// The name and the text of a library's header.
    pub fn header(&self) -> Option<(String, String)> {
        let header = self.unit.header.as_ref()?;
        Some((
            header.file_name(),
            header.text(&self.banner(&format!(" Link with: {}", self.flags()))),
        ))
    }

    /// Whether it can be cut into parts. Those would share their state with another library's.
    pub fn can_be_parted(&self) -> bool {
        self.foreign.is_none() && self.unit.header.is_none()
    }

    fn own_c(&self, has_directives: bool) -> String {
        let Some(foreign) = &self.foreign else { return String::new() };
        let lines = foreign.lines(self.sources);
        section("The program's own C")
            + &match has_directives {
                true => positions::of_foreign(&lines, self.sources),
                false => positions::text(&lines, self.sources, Positions::None),
            }
    }

    fn flags(&self) -> String {
        let flags = self.foreign.iter().flat_map(|foreign| foreign.dependencies.flags());
        let flags = flags.filter(|flag| flag != "-lm").chain(["-lm".to_owned()]);
        Vec::from_iter(flags).join(" ")
    }

    fn banner(&self, advice: &str) -> String {
        let (name, version) = (self.sources.main_name(), env!("CARGO_PKG_VERSION"));
        comment(&format!("{name}, translated by bfc {version}.{advice}"))
    }

    /// How to build the file, unless `cc prog.c -lm` does.
    fn advice(&self) -> String {
        let file = Path::new(&*self.sources.main_name()).with_extension("c");
        let file = shlex::try_quote(&file.to_string_lossy()).unwrap_or_default().into_owned();
        match (&self.unit.header, &self.foreign) {
            (Some(_), _) => format!(" Build with: cc -shared -fPIC {file} {}", self.flags()),
            (None, Some(_)) => format!(" Build with: cc {file} {}", self.flags()),
            (None, None) => String::new(),
        }
    }

    fn generated(&self, positions: Positions) -> String {
        let gap = if self.prototypes.is_empty() { "" } else { "\n" };
        let runtime =
            positions::without_source(&(self.runtime.text() + gap + &self.prototypes), positions);
        let library = (!self.library.is_empty())
            .then(|| section("Library") + &positions::text(&self.library, self.sources, positions));
        self.around(&(section("Runtime") + &runtime), positions) + &library.unwrap_or_default()
    }

    /// All that is not the program's section.
    pub fn text_of_runtime(&self) -> String {
        let library = positions::text(&self.library, self.sources, Positions::None);
        self.runtime.text() + &library + &self.own_c(false)
    }

    pub fn text_without_runtime(&self, positions: Positions) -> String {
        self.around("", positions) + &self.own_c(positions != Positions::None)
    }

    fn around(&self, runtime: &str, positions: Positions) -> String {
        let banner = self.banner(&self.advice());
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
    let of_file = [
        ("BFC_SYSTEM_IS_APART", system_is_apart.into()),
        ("BFC_WITH_C", (unit.foreign.is_some() || unit.header.is_some()).into()),
        ("BFC_LIBRARY", unit.header.is_some().into()),
    ];
    [&unit.settings[..], &of_file].concat()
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
