//! Gives one name to two locals that are copied to each other and never needed at once.
//!
//! The C compiler would do as much. This is for the reader: `n = n - 1` instead of three names.

use std::collections::{BTreeSet, HashMap};

use super::liveness::{self, Edit, Live, Visitor};
use super::usage::Usage;
use crate::stack::flow::{Body, Expr, Function, LocalId, Place, Repr, Stmt, StmtKind, walk};

pub fn coalesce(function: &mut Function, usage: &Usage) {
    let mut copies = Vec::new();
    walk(&function.body, &mut |stmt| copies.extend(copied(stmt)));
    let candidates = copies.iter().flat_map(|&(target, source)| [target, source]);
    let mut clashes = Clashes(candidates.map(|local| (local, BTreeSet::new())).collect());
    liveness::visit(function, usage, &mut clashes);
    clashes.add_all(&function.parameters, &function.parameters);

    let mut merged: HashMap<LocalId, LocalId> = HashMap::new();
    for (target, source) in copies {
        let (target, source) = (representative(&merged, target), representative(&merged, source));
        // The older local stays, which keeps parameters.
        let (kept, gone) = (target.min(source), target.max(source));
        if kept != gone && !clashes.0[&kept].contains(&gone) && unite(function, kept, gone) {
            let inherited: Vec<LocalId> = clashes.0.remove(&gone).into_iter().flatten().collect();
            clashes.add_all(&[kept], &inherited);
            merged.insert(gone, kept);
        }
    }
    rename(&mut function.body, &merged);
}

fn copied(stmt: &Stmt) -> Option<(LocalId, LocalId)> {
    match (stmt.targets(), &stmt.kind) {
        (
            &[Place::Local(target)],
            &StmtKind::Assign { value: Expr::Read(Place::Local(source), _), .. },
        ) => Some((target, source)),
        _ => None,
    }
}

fn representative(merged: &HashMap<LocalId, LocalId>, mut local: LocalId) -> LocalId {
    while let Some(&kept) = merged.get(&local) {
        local = kept;
    }
    local
}

/// Makes `kept` able to stand for `gone`, if their C types and their names allow.
fn unite(function: &mut Function, kept: LocalId, gone: LocalId) -> bool {
    let gone = function.local(gone).clone();
    let kept = &mut function.locals[kept.0 as usize];
    let alike = kept.shape == gone.shape
        || (kept.shape.repr, gone.shape.repr) == (Repr::Value, Repr::Value);
    let named_apart = kept.name.is_some() && gone.name.is_some() && kept.name != gone.name;
    if alike && !named_apart {
        kept.shape.kinds |= gone.shape.kinds;
        kept.name = kept.name.take().or(gone.name);
    }
    alike && !named_apart
}

fn rename(body: &mut Body, merged: &HashMap<LocalId, LocalId>) {
    body.retain_mut(|stmt| {
        stmt.rename(|place| match place {
            Place::Local(local) => Place::Local(representative(merged, local)),
            variable => variable,
        });
        stmt.bodies_mut().for_each(|inner| rename(inner, merged));
        copied(stmt).is_none_or(|(target, source)| target != source)
    });
}

/// For each local that is part of a copy, the others that hold another value while it is set.
struct Clashes(HashMap<LocalId, BTreeSet<LocalId>>);

impl Clashes {
    fn add_all(&mut self, some: &[LocalId], others: &[LocalId]) {
        for (&one, &other) in
            some.iter().flat_map(|one| others.iter().map(move |other| (one, other)))
        {
            if one != other && self.0.contains_key(&one) && self.0.contains_key(&other) {
                self.0.entry(one).or_default().insert(other);
                self.0.entry(other).or_default().insert(one);
            }
        }
    }
}

impl Visitor for Clashes {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) -> Edit {
        let targets: Vec<LocalId> = stmt.targets().iter().filter_map(Place::local).collect();
        if targets.iter().any(|target| self.0.contains_key(target)) {
            let source = copied(stmt).map(|(_, source)| source);
            let live: Vec<LocalId> =
                after.locals().filter(|&local| Some(local) != source).collect();
            self.add_all(&targets, &live);
            self.add_all(&targets, &targets);
        }
        Edit::Keep
    }
}
