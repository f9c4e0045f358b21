//! The linear memory of the build's machine, with a journal of its changes, and copies of it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::kernel::layout::ORIGIN;

const PAGE_BYTES: usize = 4096;

pub struct Memory {
    /// Untouched pages cost nothing: the allocator maps them when they are first written.
    bytes: Vec<u8>,
    written_pages: Vec<bool>,
    /// The ranges of offsets written since the last commit, and what they held, end to end.
    journal: Vec<Range<usize>>,
    overwritten: Vec<u8>,
}

impl Memory {
    /// Zeros from the origin up to `end`.
    pub fn new(end: i64) -> Memory {
        let pages = ((end - ORIGIN) as usize).div_ceil(PAGE_BYTES);
        let (bytes, written_pages) = (vec![0; pages * PAGE_BYTES], vec![false; pages]);
        Memory { bytes, written_pages, journal: Vec::new(), overwritten: Vec::new() }
    }

    pub fn end(&self) -> i64 {
        ORIGIN + self.bytes.len() as i64
    }

    /// Adds zeros up to `end`, and says whether the system had room for them.
    pub fn grow(&mut self, end: i64) -> bool {
        let pages = ((end - ORIGIN) as usize).div_ceil(PAGE_BYTES).max(self.written_pages.len());
        let has_room = self.bytes.try_reserve_exact(pages * PAGE_BYTES - self.bytes.len()).is_ok();
        if has_room {
            self.bytes.resize(pages * PAGE_BYTES, 0);
            self.written_pages.resize(pages, false);
        }
        has_room
    }

    fn offsets(&self, address: i64, length: usize) -> Option<Range<usize>> {
        let start = usize::try_from(address.checked_sub(ORIGIN)?).ok()?;
        Some(start..start.checked_add(length).filter(|&end| end <= self.bytes.len())?)
    }

    pub fn bytes(&self, address: i64, length: usize) -> Option<&[u8]> {
        Some(&self.bytes[self.offsets(address, length)?])
    }

    #[inline(always)]
    pub fn cell(&self, address: i64) -> Option<i64> {
        let offset = usize::try_from(address.wrapping_sub(ORIGIN)).ok()?;
        self.bytes.get(offset..)?.first_chunk().copied().map(i64::from_le_bytes)
    }

    /// The cell, or 0 if there is none at that address.
    pub fn peek(&self, address: i64) -> i64 {
        self.cell(address).unwrap_or(0)
    }

    pub fn bytes_mut(&mut self, address: i64, length: usize) -> Option<&mut [u8]> {
        let offsets = self.offsets(address, length)?;
        self.overwritten.extend_from_slice(&self.bytes[offsets.clone()]);
        self.journal.push(offsets.clone());
        self.written_pages[offsets.start / PAGE_BYTES..offsets.end.div_ceil(PAGE_BYTES)].fill(true);
        Some(&mut self.bytes[offsets])
    }

    pub fn journal_bytes(&self) -> usize {
        self.overwritten.len() + size_of_val(self.journal.as_slice())
    }

    /// Sets a cell that matters only until the next commit, and so need not be undone or copied.
    pub fn set_unjournaled(&mut self, address: i64, value: i64) {
        if let Some(offsets) = self.offsets(address, 8) {
            self.bytes[offsets].copy_from_slice(&value.to_le_bytes());
        }
    }

    /// Sets a cell that is known to exist.
    pub fn poke(&mut self, address: i64, value: i64) {
        if let Some(bytes) = self.bytes_mut(address, 8) {
            bytes.copy_from_slice(&value.to_le_bytes());
        }
    }

    /// The addresses written since the last commit.
    pub fn changes(&self) -> impl Iterator<Item = Range<i64>> {
        self.journal.iter().map(|range| ORIGIN + range.start as i64..ORIGIN + range.end as i64)
    }

    pub fn commit(&mut self) {
        self.journal.clear();
        self.overwritten.clear();
    }

    pub fn roll_back(&mut self) {
        // Newest first, so that a byte written twice ends with its oldest value.
        while let Some(offsets) = self.journal.pop() {
            let start = self.overwritten.len() - offsets.len();
            self.bytes[offsets].copy_from_slice(&self.overwritten[start..]);
            self.overwritten.truncate(start);
        }
    }

    pub fn image(&self) -> Image {
        let mut image = Image::default();
        self.copy_into(&mut image, ORIGIN..self.end());
        image
    }

    /// Copies a range into an image that has only zeros there.
    pub fn copy_into(&self, image: &mut Image, range: Range<i64>) {
        for (page, offsets) in Image::pieces(range.start..range.end.min(self.end())) {
            let start = page as usize * PAGE_BYTES;
            // Reading an untouched page would make the system map it.
            if self.written_pages[page as usize] {
                let address = ORIGIN + (start + offsets.start) as i64;
                image.write(address, &self.bytes[start..][offsets]);
            }
        }
    }

    /// Makes a range what it is in an image, past all undoing.
    pub fn reset(&mut self, image: &Image, range: Range<i64>) {
        for (page, offsets) in Image::pieces(range.start..range.end.min(self.end())) {
            let target = &mut self.bytes[page as usize * PAGE_BYTES..][offsets.clone()];
            match image.0.get(&page) {
                Some(bytes) => target.copy_from_slice(&bytes[offsets]),
                None if self.written_pages[page as usize] => target.fill(0),
                None => continue,
            }
            self.written_pages[page as usize] = true;
        }
    }
}

/// A copy of memory. What is not among its pages is zero.
#[derive(Clone, Default)]
pub struct Image(BTreeMap<i64, Vec<u8>>);

impl Image {
    /// Each page after its address, in order.
    pub fn pages(&self) -> impl Iterator<Item = (i64, &[u8])> {
        self.0.iter().map(|(page, bytes)| (ORIGIN + page * PAGE_BYTES as i64, bytes.as_slice()))
    }

    /// The page and the offsets in it of each piece of a range.
    fn pieces(range: Range<i64>) -> impl Iterator<Item = (i64, Range<usize>)> {
        let (start, end, size) = (range.start - ORIGIN, range.end - ORIGIN, PAGE_BYTES as i64);
        (start / size..(end + size - 1) / size).filter(move |_| start < end).map(move |page| {
            (page, (start - page * size).max(0) as usize..(end - page * size).min(size) as usize)
        })
    }

    pub fn write(&mut self, address: i64, mut bytes: &[u8]) {
        for (page, offsets) in Image::pieces(address..address + bytes.len() as i64) {
            let (piece, rest) = bytes.split_at(offsets.len());
            self.0.entry(page).or_insert_with(|| vec![0; PAGE_BYTES])[offsets]
                .copy_from_slice(piece);
            bytes = rest;
        }
    }

    pub fn read(&self, range: Range<i64>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (page, offsets) in Image::pieces(range) {
            match self.0.get(&page) {
                Some(page) => bytes.extend(&page[offsets]),
                None => bytes.resize(bytes.len() + offsets.len(), 0),
            }
        }
        bytes
    }

    pub fn cell(&self, address: i64) -> i64 {
        self.read(address..address + 8).try_into().map_or(0, i64::from_le_bytes)
    }

    pub fn erase(&mut self, range: Range<i64>) {
        for (page, offsets) in Image::pieces(range) {
            if offsets.len() == PAGE_BYTES {
                self.0.remove(&page);
            } else if let Some(page) = self.0.get_mut(&page) {
                page[offsets].fill(0);
            }
        }
    }
}
