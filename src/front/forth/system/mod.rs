//! The Forth system above the kernel, which is written in Forth and serves build and binary alike.
//!
//! Its words form two groups. Those of the library need no text interpreter, and become C where a
//! program calls them. Those of the compiler run only as threaded code.

mod assembler;
mod words;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::kernel::layout::{Areas, BODY, NAME_BYTES, ORIGIN, TRAITS_FIELD, aligned};
use super::memory::{Image, Memory};
use crate::diagnostic::Result;
use crate::language::Language;

/// The tokens of each file, as `build.rs` has written them.
macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        &[$(include_str!(concat!(env!("OUT_DIR"), "/", $folder, "-", $name, ".fs"))),*]
    };
}

const LIBRARY: &[&str] = files! {
    "library": "core" "bits" "double" "strings" "string-variables" "xchars" "numbers" "format"
    "float" "float-format" "heap" "files" "folders" "blocks" "terminal" "keys" "redirect" "random"
};

const COMPILER: &[&str] = files! {
    "compiler": "input" "dictionary" "modes" "search" "interpreter" "files" "conditional" "define"
    "postpone" "values" "structures" "mini-oof" "control" "locals" "nested" "stacks" "quote" "tools"
    "foreign"
};

const DIALECTS: &[&str] = files! { "dialect": "standard" "card" };

/// What the build needs to know of a word of the system.
pub struct Word {
    pub name: &'static str,
    pub in_compiler: bool,
    /// The stack comment of a colon definition.
    pub comment: &'static str,
    /// Where its definition ends in memory.
    pub end: i64,
    /// The names of the cells of its frame.
    pub locals: Vec<String>,
}

#[derive(Default)]
pub struct System {
    image: Image,
    tokens: HashMap<&'static str, i64>,
    /// By their tokens.
    pub words: HashMap<i64, Word>,
    /// The names of its variables and buffers, by their addresses.
    pub data_names: HashMap<i64, String>,
    /// The addresses of its variables.
    pub variables: HashSet<i64>,
    /// The end of its dictionary, where that of the program starts.
    pub end: i64,
    /// The addresses of `base` and of the variable behind `here`.
    pub base: i64,
    pub here: i64,
}

impl System {
    pub fn assemble(dialect: Language) -> Result<System> {
        let mut assembler = assembler::Assembler::new();
        LIBRARY.iter().try_for_each(|file| assembler.file(file, false))?;
        COMPILER.iter().try_for_each(|file| assembler.file(file, true))?;
        assembler.file(DIALECTS[usize::from(dialect == Language::ForthCard)], false)?;
        assembler.finish()
    }

    /// The token of a word that the system is known to have, hidden or not.
    pub fn xt(&self, name: &str) -> i64 {
        debug_assert!(self.tokens.contains_key(name), "the system has no word {name}");
        self.tokens.get(name).copied().unwrap_or(0)
    }

    /// The address of one of its variables.
    pub fn variable(&self, name: &str) -> i64 {
        self.image.cell(self.xt(name) + BODY)
    }

    /// Puts the system into empty memory, and tells it the bounds of its areas and its modes.
    pub fn load(&self, memory: &mut Memory, areas: Areas, modes: i64) {
        memory.reset(&self.image, ORIGIN..self.end);
        for (name, value) in [
            ("space-start", self.end),
            ("space-end", areas.strings),
            ("strings-top", areas.strings),
            ("strings-end", areas.lines),
            ("lines-start", areas.lines),
            ("lines-end", areas.heap),
            ("heap-start", areas.heap),
            ("modes", modes),
        ] {
            memory.poke(self.variable(name), value);
        }
        memory.commit();
    }
}

fn name_length(memory: &Memory, xt: i64) -> usize {
    memory.peek(xt.wrapping_add(TRAITS_FIELD)) as u8 as usize
}

/// All that comes before a word's body. A name that is too long for the header lies first.
pub fn header_range(memory: &Memory, xt: i64) -> Range<i64> {
    let length = name_length(memory, xt);
    let long_name = if length > NAME_BYTES as usize { aligned(length as i64) } else { 0 };
    xt.wrapping_add(TRAITS_FIELD - long_name)..xt.wrapping_add(BODY)
}

/// The name in a header, if it has one.
pub fn name_of(memory: &Memory, xt: i64) -> Option<String> {
    let length = name_length(memory, xt);
    let start = if length > NAME_BYTES as usize { header_range(memory, xt).start } else { xt + 9 };
    let name = memory.bytes(start, length).filter(|name| !name.is_empty())?;
    Some(String::from_utf8_lossy(name).into_owned())
}
