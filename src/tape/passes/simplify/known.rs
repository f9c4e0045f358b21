//! The cells whose values are known at one place in a program.

use std::collections::BTreeMap;

use crate::tape::ir::Offset;

/// Beyond this many, the cells farthest from the latest are forgotten. Every loop copies them.
const MAX_KNOWN_CELLS: usize = 48;

#[derive(Clone, Default)]
pub struct Known {
    values: BTreeMap<Offset, u32>,
    /// The first and the last cell that may have been written, if all the others are still zero.
    touched: Option<(Offset, Offset)>,
}

impl Known {
    pub fn blank_tape() -> Known {
        Known { values: BTreeMap::from([(0, 0)]), touched: Some((0, 0)) }
    }

    pub fn get(&self, cell: Offset) -> Option<u32> {
        let untouched = self.touched.is_some_and(|(first, last)| cell < first || cell > last);
        self.values.get(&cell).copied().or(untouched.then_some(0))
    }

    pub fn set(&mut self, cell: Offset, value: Option<u32>) {
        if let Some((first, last)) = self.touched {
            let near = MAX_KNOWN_CELLS as i64 / 2;
            let passed = (cell..first.min(cell + near)).chain((cell - near).max(last) + 1..=cell);
            self.values.extend(passed.map(|zero| (zero, 0)));
            self.touched = Some((first.min(cell), last.max(cell)));
        }
        match value {
            Some(value) => self.values.insert(cell, value),
            None => self.values.remove(&cell),
        };
        while self.values.len() > MAX_KNOWN_CELLS {
            let ends = [self.values.keys().next(), self.values.keys().next_back()];
            let farthest = ends.into_iter().flatten().copied().max_by_key(|end| end.abs_diff(cell));
            farthest.map(|end| self.values.remove(&end));
        }
    }

    /// The same cells, as seen after the pointer has moved.
    pub fn after_move(&self, distance: Offset) -> Known {
        Known {
            values: self.values_from(distance),
            touched: self.touched.map(|(first, last)| (first - distance, last - distance)),
        }
    }

    /// The listed values, by their distance from `origin`.
    pub fn values_from(&self, origin: Offset) -> BTreeMap<Offset, u32> {
        self.values.iter().map(|(cell, &value)| (cell - origin, value)).collect()
    }

    /// What is known where two paths join.
    pub fn common(&self, other: &Known) -> Known {
        let listed = self.values.iter().chain(&other.values).map(|(&cell, &value)| (cell, value));
        let agreed = listed.filter(|&(cell, _)| self.get(cell) == other.get(cell));
        let both = self.touched.zip(other.touched);
        Known {
            values: agreed.collect(),
            touched: both.map(|(one, two)| (one.0.min(two.0), one.1.max(two.1))),
        }
    }
}
