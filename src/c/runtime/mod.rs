//! Picks the parts of `crt/` that a program uses.
//!
//! Each file is cut into top-level definitions. Those that the program names, and those that
//! they name in turn, are printed in the order of the files' own `#include`s.

mod conditions;
mod definitions;
mod state;
mod tokens;

use std::collections::{HashMap, HashSet};

use definitions::{Definition, is_runtime_name};
pub use state::SHARED;
pub use tokens::{TokenKind, lex, tokens};

/// The name and text of every file of `crt/`.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/crt_files.rs"));

/// A macro that configures the runtime, such as `BFC_INT_BITS`, and its value.
pub type Setting = (&'static str, i64);

/// The paragraphs of `crt/` that one program uses.
pub struct Runtime(Vec<String>);

impl Runtime {
    /// All that a program needs which mentions `names`.
    pub fn for_names(names: HashSet<&str>, settings: &[Setting]) -> Runtime {
        pick(FILES, names, settings)
    }

    pub fn text(&self) -> String {
        self.0.join("\n")
    }

    /// The text for one of several files that are linked together, and must share its variables.
    pub fn text_for_part(&self) -> String {
        self.0.iter().map(|definition| state::shared(definition) + "\n").collect()
    }

    pub fn headers(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|definition| definitions::headers(definition))
    }
}

fn pick(files: &[(&str, &str)], names: HashSet<&str>, settings: &[Setting]) -> Runtime {
    let texts: Vec<(&str, String)> = in_include_order(files)
        .into_iter()
        .map(|(name, text)| (name, conditions::resolve(text, settings)))
        .collect();
    let files: Vec<(&str, Vec<Definition>)> =
        texts.iter().map(|(name, text)| (*name, definitions::split(text))).collect();
    let used = used_names(&files, names);

    let mut parts = Vec::new();
    let macros = settings.iter().filter(|(name, _)| used.contains(name));
    let macros: String = macros.map(|(name, value)| format!("#define {name} {value}\n")).collect();
    parts.extend(Some(macros).filter(|macros| !macros.is_empty()));
    for (name, definitions) in &files {
        let is_used =
            |definition: &Definition| definition.names.iter().any(|name| used.contains(name));
        if definitions.iter().any(is_used) {
            parts.push(format!("/* ---- crt/{name} ---- */\n"));
            // What defines no name, such as an `#include`, serves the whole file.
            let kept = definitions.iter().filter(|kept| kept.names.is_empty() || is_used(kept));
            parts.extend(kept.map(|definition| definition.text.to_owned()));
        }
    }
    Runtime(parts)
}

fn used_names<'a>(
    files: &[(&str, Vec<Definition<'a>>)],
    mut used: HashSet<&'a str>,
) -> HashSet<&'a str> {
    let mut definitions_of: HashMap<&str, Vec<&str>> = HashMap::new();
    for definition in files.iter().flat_map(|(_, definitions)| definitions) {
        for name in &definition.names {
            definitions_of.entry(name).or_default().push(definition.text);
        }
    }
    let mut unread = Vec::from_iter(used.iter().copied());
    while let Some(name) = unread.pop() {
        let named = definitions_of.get(name).into_iter().flatten().flat_map(|text| tokens(text));
        unread.extend(named.filter(|name| is_runtime_name(name) && used.insert(name)));
    }
    used
}

/// Every file after those that it includes.
fn in_include_order<'a>(files: &[(&'a str, &'a str)]) -> Vec<(&'a str, &'a str)> {
    fn visit<'a>(
        name: &str,
        left: &mut Vec<(&'a str, &'a str)>,
        order: &mut Vec<(&'a str, &'a str)>,
    ) {
        if let Some(index) = left.iter().position(|&(file, _)| file == name) {
            let (name, text) = left.remove(index);
            for included in text.lines().filter_map(definitions::local_include) {
                visit(included, left, order);
            }
            order.push((name, text));
        }
    }
    let mut left = files.to_vec();
    let mut order = Vec::new();
    for (name, _) in files {
        visit(name, &mut left, &mut order);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOW: &str = "/* Low. */\n#pragma once\n\n#include <a.h>\n\nstatic int bfc_x;\n\n\
                       static int bfc_unused;\n";
    const HIGH: &str = "/* High. */\n#pragma once\n#include \"low.h\"\n\n\
                        /* Not bfc_unused. */\nstatic int bfc_f(void) {\n\n    return bfc_x;\n}\n";

    #[test]
    fn only_what_is_named_is_kept_and_in_order() {
        let linked = pick(&[("high.h", HIGH), ("low.h", LOW)], ["bfc_f"].into(), &[]);
        let expected = "/* ---- crt/low.h ---- */\n\n#include <a.h>\n\nstatic int bfc_x;\n\n\
                        /* ---- crt/high.h ---- */\n\n\
                        /* Not bfc_unused. */\nstatic int bfc_f(void) {\n\n    return bfc_x;\n}\n";
        assert_eq!(linked.text(), expected);
        assert_eq!(Vec::from_iter(linked.headers()), ["a.h"]);
    }

    #[test]
    #[ignore = "takes half a minute"]
    fn every_definition_brings_all_that_it_needs() {
        let folder = tempfile::tempdir().unwrap();
        for (file, text) in FILES {
            let untagged = [("BFC_TAGGED", 0), ("BFC_TAGGED_STACK", 0)];
            let has_tags = !file.starts_with("forth/") && !file.starts_with("false/");
            let settings = if has_tags { &[] } else { &untagged[..] };
            let mut cc = std::process::Command::new("cc");
            cc.args(["-std=c11", "-fsyntax-only", "-Werror=implicit-function-declaration"]);
            for name in definitions::split(text).iter().filter_map(|one| one.names.first()) {
                // Every program has the start, and with it the usual headers.
                let runtime = Runtime::for_names([name, "bfc_start"].into(), settings);
                std::fs::write(folder.path().join(format!("{name}.c")), runtime.text()).unwrap();
                cc.arg(format!("{name}.c"));
            }
            assert!(cc.current_dir(&folder).status().unwrap().success(), "{file}");
        }
    }

    #[test]
    fn no_name_is_defined_in_two_files() {
        let mut home = HashMap::new();
        for (file, text) in FILES {
            for name in definitions::split(text).into_iter().flat_map(|definition| definition.names)
            {
                assert_eq!(*home.entry(name).or_insert(file), file, "{name} is defined twice");
            }
        }
    }
}
