//! Picks the parts of `crt/` that a program uses.
//!
//! Each file is cut into top-level definitions. Those that the program names, and those that
//! they name in turn, are printed in the order of the files' own `#include`s.

mod conditions;
mod definitions;
mod tokens;

use std::collections::{HashMap, HashSet};

use definitions::Definition;
pub use tokens::{identifiers, tokens};

/// The name and text of every file of `crt/`.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/crt_files.rs"));

/// The runtime that `program` needs, configured by `settings`.
pub fn used_by(program: &str, settings: &[(&str, i64)]) -> String {
    link(FILES, program, settings)
}

fn link(files: &[(&str, &str)], program: &str, settings: &[(&str, i64)]) -> String {
    let texts: Vec<(&str, String)> = in_include_order(files)
        .into_iter()
        .map(|(name, text)| (name, conditions::resolve(text, settings)))
        .collect();
    let files: Vec<(&str, Vec<Definition>)> =
        texts.iter().map(|(name, text)| (*name, definitions::split(text))).collect();
    let used = used_names(&files, program);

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
    parts.join("\n")
}

fn used_names<'a>(files: &[(&str, Vec<Definition<'a>>)], program: &'a str) -> HashSet<&'a str> {
    let mut definitions_of: HashMap<&str, Vec<&str>> = HashMap::new();
    for definition in files.iter().flat_map(|(_, definitions)| definitions) {
        for name in &definition.names {
            definitions_of.entry(name).or_default().push(definition.text);
        }
    }
    let mut used = HashSet::new();
    let mut unread = vec![program];
    while let Some(text) = unread.pop() {
        for name in identifiers(text).filter(|name| definitions::is_runtime_name(name)) {
            if used.insert(name) {
                unread.extend(definitions_of.get(name).into_iter().flatten());
            }
        }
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
        let linked = link(&[("high.h", HIGH), ("low.h", LOW)], "bfc_f(\"bfc_unused\");", &[]);
        let expected = "/* ---- crt/low.h ---- */\n\n#include <a.h>\n\nstatic int bfc_x;\n\n\
                        /* ---- crt/high.h ---- */\n\n\
                        /* Not bfc_unused. */\nstatic int bfc_f(void) {\n\n    return bfc_x;\n}\n";
        assert_eq!(linked, expected);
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
