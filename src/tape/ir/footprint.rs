//! Bounds on where code moves the pointer, and on which cells it touches.

use super::{Offset, Side};

/// A set with more cells than this counts as all cells, which bounds the cost of a summary.
const MAX_LISTED_CELLS: usize = 48;

/// How far the pointer may move.
#[derive(Clone, Copy, Debug)]
pub struct Drift {
    /// `None` where there is no bound.
    pub least: Option<Offset>,
    pub most: Option<Offset>,
}

impl Default for Drift {
    fn default() -> Drift {
        Drift::by(0)
    }
}

impl Drift {
    pub const UNKNOWN: Drift = Drift { least: None, most: None };

    pub fn by(distance: Offset) -> Drift {
        Drift { least: Some(distance), most: Some(distance) }
    }

    pub fn exact(self) -> Option<Offset> {
        self.least.filter(|_| self.least == self.most)
    }

    pub fn is_zero(self) -> bool {
        self.exact() == Some(0)
    }

    /// Whether the pointer may end up further toward `side` than it was.
    pub fn may_approach(self, side: Side) -> bool {
        let bound = if side == Side::Left { self.least } else { self.most };
        bound.is_none_or(|bound| side.distance(bound) > 0)
    }

    pub fn then(self, next: Drift) -> Drift {
        let sum = |first: Option<Offset>, second: Option<Offset>| Some(first? + second?);
        Drift { least: sum(self.least, next.least), most: sum(self.most, next.most) }
    }

    pub fn or(self, other: Drift) -> Drift {
        Drift {
            least: self.least.zip(other.least).map(|(first, second)| first.min(second)),
            most: self.most.zip(other.most).map(|(first, second)| first.max(second)),
        }
    }

    pub fn repeated(self) -> Drift {
        let [least, most] = Side::BOTH.map(|side| (!self.may_approach(side)).then_some(0));
        Drift { least, most }
    }
}

#[derive(Clone, Debug)]
pub enum CellSet {
    /// Sorted.
    Only(Vec<Offset>),
    All,
}

impl Default for CellSet {
    fn default() -> CellSet {
        CellSet::Only(Vec::new())
    }
}

impl CellSet {
    pub fn contains(&self, cell: Offset) -> bool {
        self.listed().is_none_or(|cells| cells.binary_search(&cell).is_ok())
    }

    pub fn listed(&self) -> Option<&[Offset]> {
        if let CellSet::Only(cells) = self { Some(cells) } else { None }
    }

    pub fn insert(&mut self, cell: Offset) {
        let CellSet::Only(cells) = self else { return };
        match cells.binary_search(&cell) {
            Ok(_) => {}
            Err(index) if cells.len() < MAX_LISTED_CELLS => cells.insert(index, cell),
            Err(_) => *self = CellSet::All,
        }
    }

    pub fn insert_all(&mut self, other: &CellSet, shift: Offset) {
        match other.listed() {
            Some(cells) => cells.iter().for_each(|cell| self.insert(cell + shift)),
            None => *self = CellSet::All,
        }
    }
}
