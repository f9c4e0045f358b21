//! The sandbox in which the build runs Forth.
//!
//! It has linear memory, bounded fuel and no way to the world but reading source files. Where a
//! program needs more, or needs a value that only the binary will have, the machine stops, and
//! can go back to its last commit.

mod compute;
mod knowledge;
mod run;
mod sandbox;
mod stack;
mod texts;
mod windows;

use std::collections::HashMap;

pub use knowledge::{Frontier, Knowledge, Zone};
pub use stack::{Floor, Stack};
pub use texts::{Text, Texts};
pub use windows::VIEWS;

use super::foreign::Signature;
use super::kernel::layout::{Areas, BODY, FRAMES, TRAITS_FIELD};
use super::kernel::{BEHAVIOURS, Behaviour, Event, MayStop, Place, Stop, code};
use super::memory::Memory;
use super::system::System;

/// How much the build lets a program allocate before it leaves that to the binary.
const BUILD_HEAP_BYTES: i64 = 128 << 20;

/// How far memory reaches past the heap.
const HEAP_STEP_BYTES: i64 = 1 << 20;

/// The fuel that each byte of a new source file brings, which is ample to interpret it.
pub const FUEL_PER_SOURCE_BYTE: i64 = 1000;

#[derive(Clone, Copy, Default)]
struct Registers {
    ip: i64,
    /// The frame of the running definition, or 0, and the end of all frames.
    frame: i64,
    frames_end: i64,
    /// How many words are being performed, one within another.
    nesting: u32,
    place: Place,
}

/// The state of a machine between two tokens, apart from its memory.
pub struct Checkpoint {
    registers: Registers,
    items: [Vec<i64>; 3],
}

/// What a throw restores.
struct Handler {
    registers: Registers,
    depths: [usize; 3],
    source_record: i64,
}

pub struct Machine<'a> {
    pub memory: Memory,
    pub data: Stack,
    pub floats: Stack,
    pub returns: Stack,
    pub knowledge: Knowledge,
    pub texts: Texts<'a>,
    pub fuel: i64,
    /// What was printed, and what happened, since the last commit.
    pub output: Vec<u8>,
    pub events: Vec<Event>,
    /// A throw code and the text that goes with it.
    pub detail: (i64, Vec<u8>),
    /// The modes that the program has asked for, even in a word that was rolled back.
    pub wanted_modes: i64,
    /// Whether output goes to `kept`, for the program to take back as a string.
    is_diverted: bool,
    kept: Vec<u8>,
    behaviours: &'static [Option<Behaviour>],
    registers: Registers,
    committed: Registers,
    handlers: Vec<Handler>,
    keys_rehearsed: usize,
    /// Those of the C functions that have been declared, by their keys.
    signatures: HashMap<i64, Signature>,
}

impl<'a> Machine<'a> {
    /// A machine that is about to start the system on text 0.
    pub fn new(system: &System, texts: Texts<'a>, modes: i64) -> Machine<'a> {
        let areas = Areas::for_source(texts.all[0].bytes.len());
        let mut memory = Memory::new(areas.heap + HEAP_STEP_BYTES);
        system.load(&mut memory, areas, modes);
        let registers =
            Registers { ip: system.xt("start") + BODY, frames_end: FRAMES, ..Registers::default() };
        Machine {
            memory,
            data: Stack::new(code::STACK_OVERFLOW, code::STACK_UNDERFLOW),
            floats: Stack::new(code::FLOAT_OVERFLOW, code::FLOAT_UNDERFLOW),
            returns: Stack::new(code::RETURN_OVERFLOW, code::RETURN_UNDERFLOW),
            knowledge: Knowledge::new(areas, system),
            texts,
            fuel: 0,
            output: Vec::new(),
            events: Vec::new(),
            detail: (0, Vec::new()),
            wanted_modes: modes,
            is_diverted: false,
            kept: Vec::new(),
            registers,
            committed: registers,
            behaviours: &BEHAVIOURS,
            handlers: Vec::new(),
            keys_rehearsed: 0,
            signatures: HashMap::new(),
        }
    }

    pub fn commit(&mut self) {
        self.memory.commit();
        self.stacks().into_iter().for_each(Stack::commit);
        self.committed = self.registers;
        self.output.clear();
        self.kept.clear();
        self.is_diverted = false;
        self.events.clear();
        self.knowledge.seen = Default::default();
    }

    pub fn roll_back(&mut self) {
        self.memory.roll_back();
        self.stacks().into_iter().for_each(Stack::roll_back);
        let first = self.created().next();
        if let Some(first) = first {
            self.knowledge.forget_headers_from(first + TRAITS_FIELD);
        }
        self.registers = self.committed;
        // A commit falls between tokens of the top level, where no `catch` is open.
        self.handlers.clear();
        self.commit();
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint { registers: self.registers, items: self.stacks().map(|one| one.items().into()) }
    }

    pub fn return_to(&mut self, checkpoint: &Checkpoint) {
        for (stack, items) in self.stacks().into_iter().zip(&checkpoint.items) {
            stack.forget(Floor::Nothing);
            items.iter().for_each(|&item| _ = stack.push(item));
        }
        self.registers = checkpoint.registers;
        self.knowledge.unknown = Frontier::default();
        self.commit();
    }

    fn stacks(&mut self) -> [&mut Stack; 3] {
        [&mut self.data, &mut self.floats, &mut self.returns]
    }

    pub fn ip(&self) -> i64 {
        self.registers.ip
    }

    /// The next free address of data space.
    pub fn here(&self) -> i64 {
        let Knowledge { here, data_start, areas, .. } = self.knowledge;
        // The program can store anything there.
        self.memory.peek(here.address).clamp(data_start, areas.strings)
    }

    /// Where the text interpreter is.
    pub fn location(&self) -> Place {
        self.registers.place
    }

    /// Whether anything since the last commit rests on a guess.
    pub fn has_guessed(&self) -> bool {
        self.knowledge.seen.guess || self.data.guessed || self.floats.guessed
    }

    /// Goes on only in a rehearsal.
    pub fn guess(&mut self) -> MayStop<()> {
        self.knowledge.seen.guess = true;
        if self.knowledge.rehearsing { Ok(()) } else { Err(Stop::NeedsRun) }
    }

    /// The tokens of the words that have been made since the last commit.
    pub fn created(&self) -> impl Iterator<Item = i64> {
        self.events
            .iter()
            .filter_map(|event| if let Event::Created(xt) = *event { Some(xt) } else { None })
    }
}
