//! Packs memory and lists of numbers into short byte strings. `crt/forth/image.h` unpacks them.

use crate::front::forth::kernel::layout::{CELL, DICTIONARY, ORIGIN};
use crate::front::forth::memory::Image;

/// A cell that occurs this often in a row is stored once.
const MIN_REPEATS: usize = 6;

pub fn push_number(packed: &mut Vec<u8>, number: i64) {
    let is_address = number >> 32 == ORIGIN >> 32;
    // Most addresses lie near the dictionary, and then take three bytes in place of seven.
    let number = if is_address { number - DICTIONARY } else { number };
    // The sign goes lowest, so that a small negative number is short too.
    let mut bits = (number << 1 ^ number >> 63) as u64;
    let mut byte = (bits & 63) as u8 | u8::from(is_address) << 6;
    bits >>= 6;
    while bits != 0 {
        packed.push(byte | 128);
        (byte, bits) = ((bits & 127) as u8, bits >> 7);
    }
    packed.push(byte);
}

/// Runs of cells, each a count, the number of zeros before it, and its cells.
#[derive(Default)]
struct Packer {
    packed: Vec<u8>,
    /// The zeros before `pending`, whose cells wait for their run to end.
    gap: i64,
    pending: Vec<i64>,
}

impl Packer {
    fn run(&mut self, count: i64, cells: &[i64]) {
        let head = [count, std::mem::take(&mut self.gap)];
        head.iter().chain(cells).for_each(|&number| push_number(&mut self.packed, number));
    }

    fn flush(&mut self) {
        let cells = std::mem::take(&mut self.pending);
        if !cells.is_empty() {
            self.run(cells.len() as i64, &cells);
        }
    }

    fn add(&mut self, cell: i64, count: usize) {
        if count < MIN_REPEATS {
            return self.pending.extend(std::iter::repeat_n(cell, count));
        }
        self.flush();
        if cell == 0 { self.gap += count as i64 } else { self.run(-(count as i64), &[cell]) }
    }
}

pub fn image(image: &Image) -> Vec<u8> {
    let mut packer = Packer::default();
    let (mut end, mut repeated, mut count) = (ORIGIN, 0, 0);
    for (address, bytes) in image.pages() {
        let cells = bytes.as_chunks().0.iter().map(|&cell| (i64::from_le_bytes(cell), 1));
        let gap = (address > end).then_some((0, ((address - end) / CELL) as usize));
        for (cell, times) in gap.into_iter().chain(cells) {
            if cell != repeated {
                packer.add(std::mem::replace(&mut repeated, cell), std::mem::take(&mut count));
            }
            count += times;
        }
        end = address + bytes.len() as i64;
    }
    // Memory starts as zeros, so those at the end need no run.
    if repeated != 0 {
        packer.add(repeated, count);
    }
    packer.flush();
    // The NUL that ends a C string is the count that ends the image.
    packer.packed
}

/// The end of the last page of an image.
pub fn end_of(image: &Image) -> i64 {
    image.pages().last().map_or(ORIGIN, |(address, bytes)| address + bytes.len() as i64)
}
