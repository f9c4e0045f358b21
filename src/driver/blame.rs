//! Finds, in what a C compiler or linker has said, the line of the program's own C that is at fault.

use crate::c::{self, Foreign};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, Span};

/// How many errors after the first are shown.
const MAX_FURTHER_ERRORS: usize = 9;

/// What linkers say just before the name of a symbol that they lack.
const UNDEFINED: [&str; 3] = ["undefined reference to", "undefined symbol", "referenced from"];

/// `None` if the complaint points at nothing of the program's.
pub fn blame(complaint: &str, foreign: &Foreign, sources: &SourceMap) -> Option<Diagnostic> {
    missing_library(complaint, foreign)
        .or_else(|| missing_symbol(complaint, foreign))
        .or_else(|| errors(complaint, foreign, sources))
}

/// Where the program starts to use C.
pub fn first_place(foreign: &Foreign) -> Option<Span> {
    let libraries = foreign.dependencies.libraries.iter().map(|&(_, span)| span);
    libraries.chain(places(foreign)).next()
}

fn places(foreign: &Foreign) -> impl Iterator<Item = Span> {
    foreign.own_lines().map(|(_, span)| span).chain(foreign.bindings().map(|binding| binding.span))
}

fn missing_library(complaint: &str, foreign: &Foreign) -> Option<Diagnostic> {
    let is_missing = |name: &str| {
        let mut lines =
            complaint.lines().filter(|line| line.contains(" find ") || line.contains("not found"));
        lines.any(|line| {
            [format!("-l{name}:"), format!("-l{name} "), format!("'{name}'")]
                .iter()
                .any(|form| format!("{line} ").contains(form))
        })
    };
    let (name, span) = foreign.dependencies.libraries.iter().find(|(name, _)| is_missing(name))?;
    let hint = "install its development package, or name its folder with `add-libpath`";
    Some(Diagnostic::error(format!("cannot find the C library `{name}`")).at(*span).hint(hint))
}

/// The symbols that a linker says it lacks.
pub fn missing_symbols(complaint: &str) -> impl Iterator<Item = &str> {
    let is_letter = |one: char| one.is_ascii_alphanumeric() || one == '_';
    complaint.lines().filter_map(move |line| {
        let (before, after) = UNDEFINED.iter().find_map(|sign| line.split_once(sign))?;
        // Apple's linker names the symbol first, and with an underscore.
        let text = before.trim_start().strip_prefix("\"_").unwrap_or(after);
        text.split(|one| !is_letter(one)).find(|word| !word.is_empty())
    })
}

fn missing_symbol(complaint: &str, foreign: &Foreign) -> Option<Diagnostic> {
    let symbol = missing_symbols(complaint).next()?;
    let declared = foreign.bindings().find(|one| c::tokens(&one.target).any(|word| word == symbol));
    let written = || foreign.identifiers().find(|&(word, _)| word == symbol).map(|(_, span)| span);
    let span = declared.map(|binding| binding.span).or_else(written)?;
    let error = Diagnostic::error(undefined(symbol)).at(span);
    Some(error.hint("check its spelling, and name its library with `add-lib`"))
}

pub fn undefined(symbol: &str) -> String {
    format!("no C library defines `{symbol}`")
}

fn errors(complaint: &str, foreign: &Foreign, sources: &SourceMap) -> Option<Diagnostic> {
    let lines = Vec::from_iter(complaint.lines());
    let starts = Vec::from_iter((0..lines.len()).filter(|&index| message(lines[index]).is_some()));
    let mut found = starts.iter().enumerate().map(|(number, &index)| {
        let earlier = number.checked_sub(1).map_or(0, |before| starts[before] + 1);
        let later = starts.get(number + 1).copied().unwrap_or(lines.len());
        // An error in a header comes after the line that includes it, and one in a macro before its use.
        let including = lines[earlier..index].iter().rev().filter(|line| line.contains("from "));
        let notes = lines[index + 1..later].iter().filter(|line| line.contains("note: "));
        let own = place_in(lines[index], foreign, sources);
        let span = own
            .or_else(|| including.chain(notes).find_map(|line| place_in(line, foreign, sources)))?;
        Some((span, if own.is_some() { message(lines[index])? } else { lines[index] }))
    });
    let (span, first) = found.next()??;
    let mut error =
        Diagnostic::error(format!("the C compiler rejects this: {first:.300}")).at(span);
    if first.contains("No such file") || first.contains("not found") {
        error = error
            .hint("install the header's development package, or name its folder with `add-incdir`");
    }
    let further = found.flatten().filter(|&(other, _)| other != span).take(MAX_FURTHER_ERRORS);
    Some(further.fold(error, |error, (span, text)| error.also(span, format!("{text:.300}"))))
}

fn message(line: &str) -> Option<&str> {
    // Quoted source is indented.
    Some(line.split_once("error: ").filter(|_| !line.starts_with(' '))?.1)
}

/// The place that a line of the complaint names, if the program has C there.
fn place_in(line: &str, foreign: &Foreign, sources: &SourceMap) -> Option<Span> {
    let head = line.split(": ").next()?;
    places(foreign).find(|span| {
        let file = sources.file(span.file);
        let place = format!("{}:{}", file.path().display(), file.line(span.start as usize));
        head.split_once(&place).is_some_and(|(before, after)| {
            (before.is_empty() || before.ends_with([' ', '/']))
                && !after.starts_with(|one: char| one.is_ascii_digit())
        })
    })
}
