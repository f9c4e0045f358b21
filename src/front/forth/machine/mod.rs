//! The sandbox in which the build runs Forth.
//!
//! It has linear memory, bounded fuel and no way to the world but reading source files. Where a
//! program needs more, or needs a value that only the binary will have, the machine stops, and
//! can go back to its last commit.

mod compute;
mod knowledge;
mod memory;
mod run;
mod stack;
mod texts;
mod windows;

pub use knowledge::{Frontier, Knowledge, Zone};
pub use memory::{Image, Memory};
pub use stack::{Floor, Stack};
pub use texts::{Place, Text, Texts};

use super::kernel::layout::{Areas, BODY, FRAMES, TRAITS_FIELD};
use super::kernel::{BEHAVIOURS, Behaviour, code};
use super::system::System;

/// How much the build lets a program allocate before it leaves that to the binary.
const BUILD_HEAP_BYTES: i64 = 128 << 20;

/// How much memory may go to being able to undo one word.
const MAX_JOURNAL_BYTES: usize = 128 << 20;

/// How many bytes can be read or written for the fuel of one instruction.
const BYTES_PER_FUEL: i64 = 16;

/// The fuel that each byte of a new source file brings, which is ample to interpret it.
pub const FUEL_PER_SOURCE_BYTE: i64 = 1000;

/// What looking for a file costs.
const FUEL_PER_OPEN: i64 = 2000;

/// What a rehearsal reads from standard input, again and again.
const REHEARSED_INPUT: &[u8] = b"8\n";

pub type Flow<T> = Result<T, Stop>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The text interpreter is about to perform the token on top of the stack.
    Ready,
    /// It has performed it.
    Performed,
    Exit(i64),
    /// An exception that nothing caught.
    Thrown(i64),
    /// The program needs the world, or a value that comes from it.
    NeedsRun,
    OutOfFuel,
}

/// What the system has told the kernel.
#[derive(Debug)]
pub enum Event {
    Created(i64),
    Finished(i64, Place),
    /// The program has been given this token.
    Ticked(i64),
    /// This cell of the newest definition's frame is a local of this name.
    Local(i64, String),
}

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
    behaviours: &'static [Option<Behaviour>],
    registers: Registers,
    committed: Registers,
    handlers: Vec<Handler>,
    keys_rehearsed: usize,
}

impl<'a> Machine<'a> {
    /// A machine that is about to start the system on text 0.
    pub fn new(system: &System, texts: Texts<'a>) -> Machine<'a> {
        let areas = Areas::for_source(texts.all[0].bytes.len());
        let mut memory = Memory::new(areas.heap + BUILD_HEAP_BYTES);
        system.load(&mut memory, areas);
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
            registers,
            committed: registers,
            behaviours: &BEHAVIOURS,
            handlers: Vec::new(),
            keys_rehearsed: 0,
        }
    }

    pub fn commit(&mut self) {
        self.memory.commit();
        self.stacks().into_iter().for_each(Stack::commit);
        self.committed = self.registers;
        self.output.clear();
        self.events.clear();
        self.knowledge.seen = Default::default();
    }

    pub fn roll_back(&mut self) {
        self.memory.roll_back();
        self.stacks().into_iter().for_each(Stack::roll_back);
        if let Some(first) = self.events.iter().find_map(Event::created) {
            self.knowledge.forget_headers_from(first + TRAITS_FIELD);
        }
        self.registers = self.committed;
        self.handlers.clear();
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
        self.memory.peek(here.address).clamp(data_start, areas.strings)
    }

    pub fn place(&self) -> Place {
        self.registers.place
    }

    pub fn locate(&mut self, place: Place) {
        self.registers.place = place;
    }

    /// Whether anything since the last commit rests on a guess.
    pub fn has_guessed(&self) -> bool {
        self.knowledge.seen.guess || self.data.guessed || self.floats.guessed
    }

    /// Goes on only in a rehearsal.
    pub fn guess(&mut self) -> Flow<()> {
        self.knowledge.seen.guess = true;
        if self.knowledge.rehearsing { Ok(()) } else { Err(Stop::NeedsRun) }
    }

    pub fn rehearsed_key(&mut self) -> Flow<i64> {
        self.guess()?;
        self.keys_rehearsed += 1;
        Ok(REHEARSED_INPUT[(self.keys_rehearsed - 1) % REHEARSED_INPUT.len()].into())
    }

    #[inline(always)]
    pub fn burn(&mut self, fuel: i64) -> Flow<()> {
        self.fuel -= fuel;
        if self.fuel < 0 { Err(Stop::OutOfFuel) } else { Ok(()) }
    }

    pub fn note(&mut self, event: Event) -> Flow<()> {
        if let Event::Created(xt) = event {
            let header = super::system::header_range(&self.memory, xt);
            let data_space = self.knowledge.data_start..=self.knowledge.areas.strings;
            if !(data_space.contains(&header.start) && data_space.contains(&header.end)) {
                return Err(Stop::Thrown(code::INVALID_MEMORY));
            }
            self.knowledge.add_header(header);
        }
        self.events.push(event);
        Ok(())
    }

    pub fn open_text(&mut self, name: &[u8], including: i64) -> Option<i64> {
        let known_bytes = self.texts.total_bytes;
        let text = self.texts.open(name, including);
        let gain = (self.texts.total_bytes - known_bytes) as i64 * FUEL_PER_SOURCE_BYTE;
        self.fuel = self.fuel.saturating_add(gain - FUEL_PER_OPEN);
        text.map(|text| text as i64)
    }

    pub fn reserve(&mut self, end: i64) -> Flow<()> {
        if end > self.memory.end() {
            return Err(Stop::NeedsRun);
        }
        self.knowledge.areas.end = self.knowledge.areas.end.max(end);
        Ok(())
    }

    pub fn float_depth(&mut self) -> Flow<i64> {
        Ok(self.floats.whole_depth()? as i64)
    }

    /// Checks an access that the program makes, and gives its length. A count below 1 is none.
    fn admit(&mut self, address: i64, count: i64, reads: bool) -> Flow<usize> {
        let length = usize::try_from(count).unwrap_or(usize::MAX);
        if self.memory.bytes(address, length).is_none() {
            return Err(Stop::Thrown(code::INVALID_MEMORY));
        }
        self.burn(count / BYTES_PER_FUEL)?;
        if !self.knowledge.access(address, count) && reads {
            self.guess()?;
        }
        Ok(length)
    }

    pub fn bytes(&mut self, address: i64, count: i64) -> Flow<&[u8]> {
        if count <= 0 {
            return Ok(&[]);
        }
        let length = self.admit(address, count, true)?;
        Ok(self.memory.bytes(address, length).unwrap_or_default())
    }

    pub fn bytes_mut(&mut self, address: i64, count: i64) -> Flow<&mut [u8]> {
        if count <= 0 {
            return Ok(&mut []);
        }
        let length = self.admit(address, count, false)?;
        if self.memory.journal_bytes() + length > MAX_JOURNAL_BYTES {
            return Err(Stop::OutOfFuel);
        }
        Ok(self.memory.bytes_mut(address, length).unwrap_or_default())
    }

    /// The unsigned number of `size` bytes at an address.
    pub fn fetch(&mut self, address: i64, size: usize) -> Flow<i64> {
        let Some(cell) = self.memory.cell(address) else {
            return Err(Stop::Thrown(code::INVALID_MEMORY));
        };
        if !self.knowledge.access(address, size as i64) {
            self.guess()?;
        }
        Ok((cell as u64 & u64::MAX >> (64 - 8 * size)) as i64)
    }

    pub fn store(&mut self, address: i64, value: i64, size: usize) -> Flow<()> {
        self.bytes_mut(address, size as i64)?.copy_from_slice(&value.to_le_bytes()[..size]);
        Ok(())
    }

    pub fn print(&mut self, address: i64, count: i64) -> Flow<()> {
        let bytes = self.bytes(address, count)?.to_vec();
        self.output.extend(bytes);
        self.burn(count.max(0))
    }
}

impl Event {
    pub fn created(&self) -> Option<i64> {
        match *self {
            Event::Created(xt) => Some(xt),
            _ => None,
        }
    }
}
