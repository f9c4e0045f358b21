//! What a piece of code touches, and so whether it may change places with another.

use std::collections::HashSet;

use super::super::mentions::Access;
use super::super::usage::Usage;
use crate::stack::arithmetic;
use crate::stack::flow::{Body, Expr, LocalId, Place, Stmt, StmtKind, VariableSet, walk};
use crate::stack::ir::{Constant, Effects, Role};

#[derive(Default)]
pub struct Footprint {
    reads: HashSet<LocalId>,
    writes: HashSet<LocalId>,
    variables: Access,
    /// Whether it may fail, run for ever, or deal with anything but locals and variables.
    is_observable: bool,
}

impl Footprint {
    pub fn of(code: &[Stmt], usage: &Usage) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add(code, usage);
        footprint
    }

    pub fn add(&mut self, code: &[Stmt], usage: &Usage) {
        walk(code, &mut |stmt| {
            stmt.for_each_read(|place| match place {
                Place::Local(local) => _ = self.reads.insert(local),
                Place::Variable(variable) => self.variables.reads |= VariableSet::of(variable),
            });
            self.writes.extend(stmt.targets().iter().filter_map(Place::local));
            self.variables.writes |= stmt.targets().iter().filter_map(Place::variable).collect();
            stmt.exprs().iter().for_each(|expr| self.variables.add(usage.hidden(expr)));
            self.is_observable |= is_observable(stmt);
        });
    }

    /// Whether the order in which the two run, or take turns, could make a difference.
    pub fn conflicts_with(&self, other: &Footprint) -> bool {
        let disturbs = |a: &Footprint, b: &Footprint| {
            !a.writes.is_disjoint(&b.reads)
                || !a.writes.is_disjoint(&b.writes)
                || a.variables.writes.meets(b.variables.reads | b.variables.writes)
        };
        (self.is_observable && other.is_observable)
            || disturbs(self, other)
            || disturbs(other, self)
    }
}

fn is_observable(stmt: &Stmt) -> bool {
    match &stmt.kind {
        // Collecting fails only for want of room, which fusing needs less of.
        StmtKind::Assign { value, .. } => {
            let is_pure = value.own_effects() == Effects::empty() && value.is_removable();
            !is_pure && !matches!(value.role(), Role::Collects { .. })
        }
        StmtKind::Loop(_, body) => counted_round(body).is_none(),
        StmtKind::If { .. } | StmtKind::Switch { .. } | StmtKind::Break => false,
        _ => true,
    }
}

/// What follows the test of a loop that counts up to a fixed limit, and is left in no other way.
pub fn counted_round(body: &Body) -> Option<&[Stmt]> {
    let [comparison, exit, round @ ..] = &body[..] else { return None };
    let (flag, less) = comparison.definition()?;
    let StmtKind::If { test, then, otherwise } = &exit.kind else { return None };
    let is_exit = test.local() == Some(flag)
        && then.is_empty()
        && matches!(otherwise[..], [Stmt { kind: StmtKind::Break, .. }]);
    less.primitive()
        .filter(|primitive| is_exit && primitive.is(&arithmetic::LESS) && !leaves(round))?;
    let (index, limit) = (less.operands()[0].local()?, &less.operands()[1]);

    let writes = |place: Place| {
        let mut count = 0;
        walk(round, &mut |stmt| count += usize::from(stmt.targets().contains(&place)));
        count
    };
    let only_value = |local: LocalId| {
        let definition =
            round.iter().filter_map(Stmt::definition).find(|(target, _)| *target == local);
        Some(definition.filter(|_| writes(Place::Local(local)) == 1)?.1)
    };
    let step = only_value(only_value(index)?.local()?)?;
    let counts = step.primitive()?.is(&arithmetic::ADD)
        && step.operands()[0].local() == Some(index)
        && matches!(step.operands()[1], Expr::Constant(Constant::Int(1)));
    let is_fixed = limit.place().is_none_or(|place| place.local().is_some() && writes(place) == 0);
    (counts && is_fixed).then_some(round)
}

/// Whether any path through a part of a loop's body jumps out of it.
fn leaves(code: &[Stmt]) -> bool {
    code.iter().any(|stmt| match stmt.kind {
        StmtKind::Break => true,
        StmtKind::Loop(..) => false,
        _ => stmt.bodies().any(|body| leaves(body)),
    })
}
