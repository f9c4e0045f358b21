//! A value that enters a loop as an integer, and becomes a float in it.
//!
//! Such a loop starts each round by testing whether all such values have become floats. From then
//! on a second version runs, which knows that they are.

use super::loops::Site;
use super::state::{Position, State};
use super::versions::{Subject, is_doubtful};
use super::walker::{Step, Walker};
use crate::stack::flow::VariableSet;
use crate::stack::ir::{Kinds, Op, Type, VariableId};

/// How many loops in each other may have such a version. Each doubles the code inside it.
const MAX_NESTED: usize = 2;

/// The values of one loop that become floats.
#[derive(Clone, Default)]
pub struct Floating {
    variables: VariableSet,
    positions: Vec<Position>,
}

/// What the walk of a loop's body has met.
#[derive(Clone, Copy, Default)]
pub struct Mixing {
    /// The variables that were read while they might have been integers or floats.
    pub read: VariableSet,
    /// How many loops in each other have a version for floats.
    nested: usize,
}

impl Walker<'_, '_> {
    /// Starts a round: leaves the loop through its version for floats, if that applies by now.
    pub fn hand_over_to_floats(&mut self, site: Site, body: &[Op]) -> Step {
        let Some(floating) = self.analysis.instances[self.id].floating.get(&site).cloned() else {
            return Ok(());
        };
        let variables = self.program().variable_ids().take(VariableSet::TRACKED);
        let variables = variables.filter(|&variable| floating.variables.may_hold(variable));
        let mut subjects: Vec<_> =
            variables.filter_map(|variable| self.subject(variable)).collect();
        let values = self
            .state
            .values_mut()
            .into_iter()
            .filter(|(position, _)| floating.positions.contains(position));
        subjects.extend(values.map(|(_, value)| (Subject::Operand(value.operand), value.ty)));
        subjects.retain(|(_, ty)| is_doubtful(ty));
        let Some(all_floats) = self.test_kinds(&subjects, Kinds::FLOAT)? else { return Ok(()) };
        self.in_versions(all_floats, |walker, holds| {
            if !holds {
                return Ok(());
            }
            walker.assume_kinds(&subjects, Kinds::FLOAT);
            walker.repeat(body)?;
            Err(walker.leave_loop())
        })
    }

    /// Looks for such values once a loop's types have settled. Says whether it must be walked anew.
    pub fn find_floats(&mut self, site: Site, entry: &State, head: &State) -> bool {
        let is_known = self.analysis.instances[self.id].floating.contains_key(&site);
        if is_known
            || self.is_plain()
            || self.version.distrusts
            || self.mixing.nested >= MAX_NESTED
            || !self.program().dialect.tagged
        {
            return false;
        }
        let is_mixed = |ty: Type| ty.kinds() == Kinds::INT | Kinds::FLOAT;
        let mut floating = Floating::default();
        for index in entry
            .variables
            .indices()
            .filter(|&index| self.mixing.read.may_hold(VariableId(index as u32)))
        {
            let [before, during] =
                [entry, head].map(|state| state.variables.get(index).unwrap_or_default());
            if before.is_within(Kinds::INT) && is_mixed(during) {
                floating.variables |= VariableSet::of(VariableId(index as u32));
            }
        }
        let mut entry = entry.clone();
        let integers =
            entry.values_mut().into_iter().filter(|(_, value)| value.ty.is_within(Kinds::INT));
        let integers: Vec<Position> = integers.map(|(position, _)| position).collect();
        for (position, value) in head.clone().values_mut() {
            let is_read = match position {
                Position::Scoped { index, .. } => {
                    self.mixing.read.may_hold(self.analysis.scoped[index])
                }
                _ => true,
            };
            if is_read && is_mixed(value.ty) && integers.contains(&position) {
                floating.positions.push(position);
            }
        }
        let found = floating.variables != VariableSet::default() || !floating.positions.is_empty();
        if found {
            self.analysis.instances[self.id].floating.insert(site, floating);
        }
        found
    }

    /// Adds what a loop has met to what the code around it had, less what the loop itself settles.
    pub fn leave_mixing(&mut self, site: Site, outer: Mixing) {
        if let Some(floating) = self.analysis.instances[self.id].floating.get(&site) {
            let variables = self.program().variable_ids().take(VariableSet::TRACKED);
            variables
                .filter(|&id| floating.variables.may_hold(id))
                .for_each(|id| self.mixing.read.remove(id));
            self.mixing.nested += 1;
        }
        self.mixing.read |= outer.read;
        self.mixing.nested = self.mixing.nested.max(outer.nested);
    }
}
