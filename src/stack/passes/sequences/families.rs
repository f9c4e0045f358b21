//! Finds the arrays whose whole life one function sees.
//!
//! A *family* is a set of locals that are only ever set to a new array, or to each other, perhaps
//! with an element added. It is closed if all else that reads them only measures them, takes an
//! element, or joins them to the end of another array.

use std::collections::{BTreeMap, HashMap, HashSet};

use petgraph::unionfind::UnionFind;

use crate::stack::flow::{Expr, Function, LocalId, Place, Stmt, walk};
use crate::stack::ir::Role;

/// Names a family by one of its locals.
pub type FamilyId = u32;

/// How many statements of each role name a family.
#[derive(Default)]
pub struct Family {
    pub starts: usize,
    pub appends: usize,
    pub collects: usize,
    pub indexes: usize,
    pub visits: usize,
    pub joins: usize,
}

/// The closed families of a function.
#[derive(Default)]
pub struct Families {
    members: HashMap<LocalId, FamilyId>,
    pub all: BTreeMap<FamilyId, Family>,
}

/// The array that a value is a copy of, or has grown from.
pub fn parent(value: &Expr) -> Option<LocalId> {
    match value.role() {
        Role::Appends | Role::Collects { .. } | Role::Renames => value.operands()[0].local(),
        _ => value.local(),
    }
}

/// The index of the operand that an operation reads as a family allows.
fn harmless_operand(value: &Expr) -> Option<usize> {
    match value.role() {
        Role::Joins { append, .. } => append.map(|_| 1),
        Role::Measures | Role::Indexes { .. } | Role::Visits { .. } => Some(0),
        Role::Appends | Role::Collects { .. } | Role::Renames => Some(0),
        _ => None,
    }
}

impl Families {
    pub fn of(function: &Function) -> Families {
        let mut sets = UnionFind::new(function.locals.len());
        let (mut started, mut escaped) = (Vec::new(), function.parameters.clone());
        walk(&function.body, &mut |stmt| match stmt.definition() {
            Some((local, value)) if matches!(value.role(), Role::Starts { .. }) => {
                started.push(local)
            }
            Some((local, value)) if parent(value).is_some() => {
                sets.union(local.0, parent(value).unwrap_or(local).0);
            }
            _ => escaped.extend(stmt.targets().iter().filter_map(Place::local)),
        });
        if started.is_empty() {
            return Families::default();
        }
        walk(&function.body, &mut |stmt| escaped.extend(escaping(stmt)));

        let escaped: HashSet<FamilyId> = escaped.iter().map(|local| sets.find(local.0)).collect();
        let closed =
            started.iter().map(|local| sets.find(local.0)).filter(|id| !escaped.contains(id));
        let all: BTreeMap<_, _> = closed.map(|id| (id, Family::default())).collect();
        let locals =
            (0..function.locals.len() as u32).map(|local| (LocalId(local), sets.find(local)));
        let members = locals.filter(|(_, id)| all.contains_key(id)).collect();
        let mut families = Families { members, all };
        walk(&function.body, &mut |stmt| _ = families.tally(stmt));
        families
    }

    pub fn holding(&self, local: LocalId) -> Option<FamilyId> {
        self.members.get(&local).copied()
    }

    /// The local of a family that a value reads, with that family.
    pub fn read_by(&self, value: &Expr) -> Option<(LocalId, FamilyId)> {
        let local = value.local().or_else(|| value.operands()[harmless_operand(value)?].local())?;
        Some((local, self.holding(local)?))
    }

    /// The family that a statement sets a local of, or else reads.
    pub fn named_by(&self, stmt: &Stmt) -> Option<FamilyId> {
        let set = stmt.definition().and_then(|(local, _)| self.holding(local));
        set.or_else(|| Some(self.read_by(stmt.exprs().first()?)?.1))
    }

    fn tally(&mut self, stmt: &Stmt) -> Option<()> {
        let family = self.all.get_mut(&self.named_by(stmt)?)?;
        match stmt.exprs()[0].role() {
            Role::Starts { .. } => family.starts += 1,
            Role::Appends => family.appends += 1,
            Role::Collects { .. } => family.collects += 1,
            Role::Indexes { .. } => family.indexes += 1,
            Role::Visits { .. } => family.visits += 1,
            Role::Joins { .. } => family.joins += 1,
            _ => {}
        }
        Some(())
    }
}

/// The locals that a statement reads in a way that a closed family does not allow.
fn escaping(stmt: &Stmt) -> Vec<LocalId> {
    let mut locals = Vec::new();
    stmt.for_each_read(|place| locals.extend(place.local()));
    let allowed = stmt.exprs().first().and_then(|value| match parent(value) {
        Some(parent) => stmt.definition().map(|_| parent),
        None => value.operands()[harmless_operand(value)?].local(),
    });
    if let Some(index) = locals.iter().position(|&local| Some(local) == allowed) {
        locals.swap_remove(index);
    }
    locals
}
