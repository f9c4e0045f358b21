//! Cuts a very long C file into several that link to the same program, so that they can be
//! compiled at once and each in little memory.
//!
//! Each part is the file less the functions of the other parts. What holds state becomes a weak
//! symbol, of which the linker keeps one. That is GNU C, and hides some facts from the optimiser.

mod items;

use std::collections::{HashMap, HashSet};

use items::{Item, Kind, items};

use super::runtime::identifiers;
use super::writer::section;

const SHARED: &str = "__attribute__((weak, visibility(\"hidden\"))) ";

/// A function of up to so many lines that calls no other is copied to the parts that call it, where
/// it can be inlined.
const MAX_COPIED_LINES: usize = 16;

/// Where a function of the program is defined.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    /// In one part, which alone names it.
    Private(usize),
    Exported(usize),
    Copied,
}

/// `c` as `count` files.
pub fn split(c: &str, count: usize) -> Vec<String> {
    let (runtime, program) = c.split_at(c.find(&section("Program")).unwrap_or(c.len()));
    let runtime: String = items(runtime).iter().map(shared).collect();
    let program = items(program);

    let parts = deal(&program, count);
    let mut named = vec![HashSet::new(); count];
    let mut named_by_all: HashSet<&str> = identifiers(&runtime).collect();
    for item in &program {
        match item.kind {
            Kind::Function(name) if parts.contains_key(name) => {
                named[parts[name]].extend(identifiers(item.text));
            }
            Kind::Prototype(_) => {}
            _ => named_by_all.extend(identifiers(item.text)),
        }
    }

    let mut homes = HashMap::new();
    for item in &program {
        let Kind::Function(name) = item.kind else { continue };
        let Some(&part) = parts.get(name) else { continue };
        let is_leaf =
            || identifiers(item.text).all(|other| other == name || !parts.contains_key(other));
        let home = if named_by_all.contains(name) {
            Home::Exported(part)
        } else if named.iter().filter(|names| names.contains(name)).count() == 1 {
            Home::Private(part)
        } else if item.text.lines().count() <= MAX_COPIED_LINES && is_leaf() && !item.is_unique() {
            Home::Copied
        } else {
            Home::Exported(part)
        };
        homes.insert(name, home);
    }

    let write_part = |part: usize| {
        let is_named = |name: &str| named[part].contains(name) || named_by_all.contains(name);
        let texts = program.iter().map(|item| in_part(item, part, &homes, &is_named));
        runtime.clone() + &texts.collect::<String>()
    };
    (0..count).map(write_part).collect()
}

/// The part of each function. Neighbours, which tend to call each other, stay together.
fn deal<'c>(program: &[Item<'c>], count: usize) -> HashMap<&'c str, usize> {
    let functions = program.iter().filter_map(|item| match item.kind {
        Kind::Function(name) if item.text.ends_with("\n}\n") => Some((name, item.text.len())),
        _ => None,
    });
    let part_bytes = functions.clone().map(|(_, bytes)| bytes).sum::<usize>() / count + 1;
    let dealt = functions.scan(0, |offset, (name, bytes)| {
        Some((name, std::mem::replace(offset, *offset + bytes) / part_bytes))
    });
    dealt.collect()
}

/// What stands for `item` in one part.
fn in_part(
    item: &Item,
    part: usize,
    homes: &HashMap<&str, Home>,
    is_named: &dyn Fn(&str) -> bool,
) -> String {
    let (Kind::Function(name) | Kind::Prototype(name)) = item.kind else { return shared(item) };
    let is_definition = matches!(item.kind, Kind::Function(_));
    match homes.get(name) {
        None => shared(item),
        // Directives may follow a prototype in its text.
        Some(_) if is_definition && !is_named(name) => String::new(),
        Some(Home::Private(_) | Home::Copied) => item.text.to_owned(),
        Some(&Home::Exported(home)) if is_definition && home != part => {
            let head = item.text.split_once(" {\n").map_or(item.text, |(head, _)| head);
            with_linkage(head, "") + ";\n"
        }
        Some(Home::Exported(_)) => with_linkage(item.text, ""),
    }
}

/// An item that every part has.
fn shared(item: &Item) -> String {
    if item.is_unique() { with_linkage(item.text, SHARED) } else { item.text.to_owned() }
}

/// Puts `linkage` in place of the `static` of the first line, or before that line.
fn with_linkage(text: &str, linkage: &str) -> String {
    match text.split_once("static ").filter(|(before, _)| !before.contains('\n')) {
        Some((before, after)) => [before, linkage, after.trim_start_matches("inline ")].concat(),
        None => [linkage, text].concat(),
    }
}
