//! Parts the program's own C from what it takes of its language's library.

use std::collections::HashSet;

use super::{Declaration, Function, Unit};
use crate::source::FileId;

#[derive(Default)]
pub struct Section<'a> {
    pub declarations: Vec<&'a Declaration>,
    pub functions: Vec<&'a Function>,
}

impl<'a> Section<'a> {
    pub fn whole(unit: &'a Unit) -> Section<'a> {
        Section {
            declarations: Vec::from_iter(&unit.declarations),
            functions: Vec::from_iter(&unit.functions),
        }
    }
}

/// The program, in the order of its source, and the library, which follows it.
pub fn split(unit: &Unit) -> [Section<'_>; 2] {
    let (mut program, mut library) = (Section::default(), Section::default());
    (library.functions, program.functions) =
        unit.functions.iter().partition(|function| function.is_library);
    // Included files come first, an inner lambda before the one around it, and a word's fastest
    // version, which has the shortest name, before the others.
    program.functions.sort_by_key(|function| {
        function.span.map_or((2, FileId::default(), 0, 0), |span| {
            let is_main = span.file == FileId::default();
            (u8::from(is_main), span.file, span.end, function.signature.name.len())
        })
    });

    let mut named = HashSet::new();
    program
        .functions
        .iter()
        .for_each(|function| function.each_name(&mut |name| _ = named.insert(name)));
    // A declaration names only those before it, and a comment goes with the one after it.
    let mut is_own = false;
    for declaration in unit.declarations.iter().rev() {
        is_own = match declaration {
            Declaration::Comment(_) => is_own,
            other => other.name().is_none_or(|name| named.contains(name)),
        };
        if is_own {
            declaration.each_name(&mut |name| _ = named.insert(name));
        }
        if is_own { &mut program } else { &mut library }.declarations.push(declaration);
    }
    [program, library].map(|mut section| {
        section.declarations.reverse();
        section
    })
}

impl Declaration {
    fn name(&self) -> Option<&str> {
        match self {
            Declaration::Define(name, _) | Declaration::Position(name, _) => Some(name),
            Declaration::Object(_, variable, _) => Some(&variable.name),
            _ => None,
        }
    }
}
