//! What the build knows of memory once it has left some words for the binary to run.
//!
//! Such a word may change any data that exists by then. It cannot change headers or the
//! compiler's own memory, since a word that could is never left behind.

use std::collections::HashSet;
use std::ops::Range;

use crate::front::forth::kernel::layout::{
    Areas, CELL, COMPILER_AREA, DICTIONARY, STEADY_VARIABLES,
};
use crate::front::forth::system::System;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    /// The library's variables and the heap.
    Library,
    /// What is always known, and need not be kept alike in the build and the binary.
    Steady,
    /// What a binary without the text interpreter does not have.
    Compiler,
    Header,
    /// The program's code and data.
    Data,
    Strings,
}

/// How far the two areas that grow had grown at some time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frontier {
    pub data: i64,
    pub strings: i64,
}

impl Frontier {
    /// Whether the address was in use at that time.
    pub fn covers(&self, address: i64, zone: Zone) -> bool {
        match zone {
            // Any step can reach the library, and 0 says that there has been none.
            Zone::Library => self.data != 0,
            Zone::Steady | Zone::Compiler => false,
            Zone::Header | Zone::Data => address < self.data,
            Zone::Strings => address < self.strings,
        }
    }
}

/// A variable of the library that the text interpreter cannot do without.
#[derive(Clone, Copy)]
pub struct TrackedVariable {
    pub address: i64,
    pub is_known: bool,
    /// Whether it was used on the strength of `is_known`.
    pub is_trusted: bool,
}

pub struct Knowledge {
    pub areas: Areas,
    /// Where the program's own definitions start.
    pub data_start: i64,
    /// For each cell from there on, whether it is part of a header.
    header_cells: Vec<bool>,
    /// What lies behind this is unknown, but for two variables that few words change.
    pub unknown: Frontier,
    pub base: TrackedVariable,
    pub here: TrackedVariable,
    /// The constants whose values only the binary will have.
    pub late_constants: HashSet<i64>,
    /// Whether a word that the build has not run may have changed a source file.
    pub files_may_differ: bool,
    /// Whether the machine goes on with a guess where it lacks knowledge.
    pub rehearsing: bool,
    /// From here on, the very address of a word is a guess.
    pub late_start: i64,
    pub seen: Seen,
}

/// What the machine has met since the last commit.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    pub guess: bool,
    /// Whether it used a header or the compiler's memory.
    pub compiler: bool,
    /// The end of the highest access to the program's data.
    pub data_end: i64,
}

impl Knowledge {
    pub fn new(areas: Areas, system: &System) -> Knowledge {
        let track = |address| TrackedVariable { address, is_known: true, is_trusted: false };
        Knowledge {
            areas,
            data_start: system.end,
            header_cells: Vec::new(),
            unknown: Frontier::default(),
            base: track(system.base),
            here: track(system.here),
            late_constants: HashSet::new(),
            files_may_differ: false,
            rehearsing: false,
            late_start: i64::MAX,
            seen: Seen::default(),
        }
    }

    pub fn zone(&self, address: i64) -> Zone {
        if address < STEADY_VARIABLES || address >= self.areas.heap {
            Zone::Library
        } else if address < COMPILER_AREA {
            Zone::Steady
        } else if address < self.data_start || address >= self.areas.lines {
            Zone::Compiler
        } else if address >= self.areas.strings {
            Zone::Strings
        } else if self.header_cells.get(self.cell_index(address)) == Some(&true) {
            Zone::Header
        } else {
            Zone::Data
        }
    }

    fn cell_index(&self, address: i64) -> usize {
        ((address.clamp(DICTIONARY, self.areas.strings) - self.data_start).max(0) / CELL) as usize
    }

    pub fn add_header(&mut self, header: Range<i64>) {
        let cells = self.cell_index(header.start)..self.cell_index(header.end);
        self.header_cells.resize(cells.start, false);
        self.header_cells.resize(cells.end, true);
    }

    pub fn forget_headers_from(&mut self, address: i64) {
        self.header_cells.truncate(self.cell_index(address));
    }

    /// Notes an access to valid addresses, and says whether their content is known.
    pub fn access(&mut self, address: i64, length: i64) -> bool {
        let zone = self.zone(address);
        match zone {
            Zone::Compiler | Zone::Header => {
                self.seen.compiler = true;
                return true;
            }
            Zone::Data => self.seen.data_end = self.seen.data_end.max(address + length),
            Zone::Library | Zone::Steady | Zone::Strings => {}
        }
        if !self.unknown.covers(address, zone) {
            return true;
        }
        // Every number needs `base` and every definition `here`. The planner checks later that no
        // step can have changed them unseen.
        let mut variables = [&mut self.base, &mut self.here].into_iter();
        variables.find(|variable| variable.address == address).is_some_and(|variable| {
            variable.is_trusted = true;
            variable.is_known
        })
    }
}
