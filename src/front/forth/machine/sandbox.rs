//! The machine as the kernel's words see it. Every access is checked, costs fuel, and stops the
//! machine where the build does not know what the binary would find.

use super::{BUILD_HEAP_BYTES, FUEL_PER_SOURCE_BYTE, HEAP_STEP_BYTES, Machine};
use crate::front::forth::foreign::{Item, Signature};
use crate::front::forth::kernel::foreign::{Declaration, Subject};
use crate::front::forth::kernel::{Event, MayStop, Place, Sandbox, Stop, code};
use crate::front::forth::system::header_range;

/// How much memory may go to being able to undo one word.
const MAX_JOURNAL_BYTES: usize = 128 << 20;

/// How many bytes can be read or written for the fuel of one instruction.
const BYTES_PER_FUEL: i64 = 16;

/// What looking for a file costs.
const FUEL_PER_OPEN: i64 = 2000;

/// What a rehearsal reads from standard input, again and again.
const REHEARSED_INPUT: &[u8] = b"8\n";

pub const INVALID_MEMORY: Stop = Stop::Thrown(code::INVALID_MEMORY);

impl Machine<'_> {
    /// Checks an access to at least one byte, and gives its length.
    fn admit(&mut self, address: i64, count: i64, reads: bool) -> MayStop<usize> {
        let length = usize::try_from(count).unwrap_or(usize::MAX);
        self.memory.bytes(address, length).ok_or(INVALID_MEMORY)?;
        self.burn(count / BYTES_PER_FUEL)?;
        // Writing needs no knowledge of what was there.
        if !self.knowledge.access(address, count) && reads {
            self.guess()?;
        }
        Ok(length)
    }
}

impl Sandbox for Machine<'_> {
    fn fetch(&mut self, address: i64, size: usize) -> MayStop<i64> {
        let cell = self.memory.cell(address).ok_or(INVALID_MEMORY)?;
        if !self.knowledge.access(address, size as i64) {
            self.guess()?;
        }
        Ok((cell as u64 & u64::MAX >> (64 - 8 * size)) as i64)
    }

    fn bytes(&mut self, address: i64, count: i64) -> MayStop<&[u8]> {
        let length = if count > 0 { self.admit(address, count, true)? } else { 0 };
        Ok(self.memory.bytes(address, length).unwrap_or_default())
    }

    fn bytes_mut(&mut self, address: i64, count: i64) -> MayStop<&mut [u8]> {
        if count <= 0 {
            return Ok(&mut []);
        }
        let length = self.admit(address, count, false)?;
        if self.memory.journal_bytes() + length > MAX_JOURNAL_BYTES {
            return Err(Stop::OutOfFuel);
        }
        Ok(self.memory.bytes_mut(address, length).unwrap_or_default())
    }

    fn reserve(&mut self, end: i64) -> MayStop<()> {
        // No failure: the binary may well get that much.
        let (start, limit) = (self.knowledge.areas.heap, self.memory.end());
        let is_near_limit = end > limit - HEAP_STEP_BYTES / 2;
        if end > start + BUILD_HEAP_BYTES
            || is_near_limit && !self.memory.grow(end + HEAP_STEP_BYTES)
        {
            return Err(Stop::NeedsRun);
        }
        self.knowledge.areas.end = self.knowledge.areas.end.max(end);
        Ok(())
    }

    #[inline(always)]
    fn burn(&mut self, fuel: i64) -> MayStop<()> {
        self.fuel -= fuel;
        if self.fuel < 0 { Err(Stop::OutOfFuel) } else { Ok(()) }
    }

    fn float_depth(&mut self) -> MayStop<i64> {
        Ok(self.floats.whole_depth()? as i64)
    }

    fn print(&mut self, bytes: &[u8]) {
        if self.is_diverted { &mut self.kept } else { &mut self.output }.extend(bytes);
    }

    fn divert(&mut self, target: i64) -> MayStop<()> {
        if target > 0 {
            self.guess()?;
        }
        self.is_diverted = target != 0;
        Ok(())
    }

    fn kept(&mut self) -> &mut Vec<u8> {
        &mut self.kept
    }

    fn key(&mut self) -> MayStop<i64> {
        self.guess()?;
        self.keys_rehearsed += 1;
        Ok(REHEARSED_INPUT[(self.keys_rehearsed - 1) % REHEARSED_INPUT.len()].into())
    }

    fn guess_call(&mut self, key: i64) -> MayStop<()> {
        self.guess()?;
        let (takes, gives) = self.signatures.get(&key).ok_or(Stop::NeedsRun)?.items();
        for item in takes {
            if item == Item::Float {
                self.floats.pop()?
            } else {
                self.data.pop()?
            };
        }
        // Most C functions give 0 for success, or else memory that may be used.
        let spare_memory = self.memory.end() - HEAP_STEP_BYTES / 2;
        gives.into_iter().try_for_each(|item| match item {
            Item::Number => self.data.push(0),
            Item::Address => self.data.push(spare_memory),
            Item::Float => self.floats.push(0),
        })
    }

    fn open_text(&mut self, name: &[u8], including: i64, places: i64) -> MayStop<Option<i64>> {
        if self.knowledge.files_may_differ {
            return Err(Stop::NeedsRun);
        }
        let known_bytes = self.texts.total_bytes;
        let text = self.texts.open(name, including, places);
        let gain = (self.texts.total_bytes - known_bytes) as i64 * FUEL_PER_SOURCE_BYTE;
        self.fuel = self.fuel.saturating_add(gain - FUEL_PER_OPEN);
        Ok(text.map(|text| text as i64))
    }

    fn text_name(&self, text: i64) -> String {
        self.texts.get(text).map(|text| text.name.clone()).unwrap_or_default()
    }

    fn line_number(&self, place: Place) -> i64 {
        let span = self.texts.span(place);
        self.texts.sources.file(span.file).line(span.start as usize) as i64
    }

    fn want_modes(&mut self, modes: i64) {
        self.wanted_modes |= modes;
    }

    fn text_line(&self, text: i64, offset: i64) -> Option<Vec<u8>> {
        self.texts.line(text, offset)
    }

    fn place(&mut self) -> &mut Place {
        &mut self.registers.place
    }

    fn note(&mut self, event: Event) -> MayStop<()> {
        if let Event::Created(xt) = event {
            // A program can move `here` anywhere, but the dictionary follows only data space.
            let header = header_range(&self.memory, xt);
            let data_space = self.knowledge.data_start..=self.knowledge.areas.strings;
            if !(data_space.contains(&header.start) && data_space.contains(&header.end)) {
                return Err(INVALID_MEMORY);
            }
            self.knowledge.add_header(header);
        }
        if let Event::Declared(Declaration { subject: Subject::Word(form), text, number }, _) =
            &event
        {
            let signature = Signature::read(*form, &String::from_utf8_lossy(text));
            self.signatures.extend(signature.map(|signature| (*number, signature)));
        }
        self.events.push(event);
        Ok(())
    }

    fn explain(&mut self, code: i64, detail: Vec<u8>) {
        self.detail = (code, detail);
    }
}
