//! Sets of variables, small enough to copy at every branch.

use std::ops::BitOr;

use crate::stack::ir::VariableId;

/// The first `TRACKED` variables are told apart. One more bit stands for all the others.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, derive_more::BitOr, derive_more::BitOrAssign,
)]
pub struct VariableSet(u128);

impl VariableSet {
    pub const TRACKED: usize = 127;
    pub const ALL: VariableSet = VariableSet(u128::MAX);

    pub fn is_tracked(variable: VariableId) -> bool {
        (variable.0 as usize) < VariableSet::TRACKED
    }

    pub fn of(variable: VariableId) -> VariableSet {
        VariableSet(1 << variable.0.min(VariableSet::TRACKED as u32))
    }

    pub fn may_hold(self, variable: VariableId) -> bool {
        self.meets(VariableSet::of(variable))
    }

    pub fn meets(self, other: VariableSet) -> bool {
        self.0 & other.0 != 0
    }

    /// An untracked variable stays, since its bit stands for others too.
    pub fn remove(&mut self, variable: VariableId) {
        if VariableSet::is_tracked(variable) {
            self.0 &= !VariableSet::of(variable).0;
        }
    }
}

impl FromIterator<VariableId> for VariableSet {
    fn from_iter<I: IntoIterator<Item = VariableId>>(variables: I) -> VariableSet {
        variables.into_iter().map(VariableSet::of).fold(VariableSet::default(), BitOr::bitor)
    }
}
