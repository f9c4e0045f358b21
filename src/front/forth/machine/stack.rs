//! A stack of the build's machine, which can go back to how it was at the last commit.

use crate::front::forth::kernel::{MayStop, Stop, layout};

const STACK_CELLS: usize = layout::STACK_CELLS as usize;

#[derive(Clone)]
pub struct Stack {
    /// Items above the depth stay, since `catch` may uncover them.
    cells: Vec<i64>,
    depth: usize,
    /// How many of the bottom items are untouched since the last commit.
    untouched: usize,
    /// The items above those at the last commit, topmost first.
    saved: Vec<i64>,
    pub floor: Floor,
    /// Whether an item was taken from below a floor that is guessed.
    pub guessed: bool,
    overflow: i64,
    underflow: i64,
}

/// What lies below the items that the build knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Floor {
    Nothing,
    Unknown,
    /// A rehearsal takes this for any unknown item.
    Guessed(i64),
}

impl Stack {
    /// An empty stack that throws these codes.
    pub fn new(overflow: i64, underflow: i64) -> Stack {
        let (cells, saved, floor) = (vec![0; STACK_CELLS], Vec::new(), Floor::Nothing);
        Stack { cells, depth: 0, untouched: 0, saved, floor, guessed: false, overflow, underflow }
    }

    pub fn items(&self) -> &[i64] {
        &self.cells[..self.depth]
    }

    pub fn len(&self) -> usize {
        self.depth
    }

    pub fn untouched(&self) -> usize {
        self.untouched
    }

    #[inline(always)]
    pub fn push(&mut self, item: i64) -> MayStop<()> {
        if self.depth == STACK_CELLS {
            return Err(Stop::Thrown(self.overflow));
        }
        self.cells[self.depth] = item;
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> MayStop<i64> {
        if self.depth == 0 {
            return self.below_floor();
        }
        self.depth -= 1;
        // Saving an item as it is first uncovered spares a copy of the stack at every commit.
        if self.depth < self.untouched {
            self.untouched = self.depth;
            self.saved.push(self.cells[self.depth]);
        }
        Ok(self.cells[self.depth])
    }

    fn below_floor(&mut self) -> MayStop<i64> {
        match self.floor {
            Floor::Nothing => Err(Stop::Thrown(self.underflow)),
            Floor::Unknown => Err(Stop::NeedsRun),
            Floor::Guessed(item) => {
                self.guessed = true;
                Ok(item)
            }
        }
    }

    /// The item `index` below the top and all above it, for a change in place.
    pub fn top_items(&mut self, index: i64) -> MayStop<&mut [i64]> {
        let Some(start) = self.depth.checked_sub((index as usize).saturating_add(1)) else {
            return self.below_floor().and(Err(Stop::NeedsRun));
        };
        self.touch_from(start);
        Ok(&mut self.cells[start..self.depth])
    }

    pub fn set_item(&mut self, index: usize, item: i64) {
        if self.cells[index] != item {
            self.touch_from(index);
            self.cells[index] = item;
        }
    }

    /// The whole depth, which is known only if nothing lies below the floor.
    pub fn whole_depth(&mut self) -> MayStop<usize> {
        if self.floor != Floor::Nothing {
            self.below_floor()?;
        }
        Ok(self.depth)
    }

    pub fn set_depth(&mut self, depth: i64) -> MayStop<()> {
        match usize::try_from(depth) {
            Err(_) => Err(Stop::Thrown(self.underflow)),
            Ok(depth) if depth > STACK_CELLS => Err(Stop::Thrown(self.overflow)),
            Ok(depth) => {
                self.touch_from(depth);
                self.depth = depth;
                Ok(())
            }
        }
    }

    /// Gives up all that is known of the stack.
    pub fn forget(&mut self, floor: Floor) {
        self.touch_from(0);
        (self.depth, self.floor) = (0, floor);
    }

    fn touch_from(&mut self, start: usize) {
        if start < self.untouched {
            self.saved.extend(self.cells[start..self.untouched].iter().rev());
            self.untouched = start;
        }
    }

    pub fn commit(&mut self) {
        self.saved.clear();
        (self.untouched, self.guessed) = (self.depth, false);
    }

    pub fn roll_back(&mut self) {
        self.depth = self.untouched + self.saved.len();
        self.saved.reverse();
        self.cells[self.untouched..self.depth].copy_from_slice(&self.saved);
        self.commit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rolling_back_restores_what_was_popped_and_overwritten() {
        let mut stack = Stack::new(-3, -4);
        [1, 2, 3].into_iter().for_each(|item| stack.push(item).unwrap());
        stack.commit();
        stack.pop().unwrap();
        stack.push(9).unwrap();
        stack.top_items(1).unwrap().fill(7);
        assert_eq!((stack.items(), stack.untouched()), (&[1, 7, 7][..], 1));
        stack.roll_back();
        assert_eq!(stack.items(), [1, 2, 3]);
    }
}
