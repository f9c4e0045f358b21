//! Finds, for each statement, the places whose values will still be read.
//!
//! A read counts only if its own result is needed, so that a value which merely circles a loop
//! is dead.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::usage::Usage;
use crate::stack::flow::{Body, Function, Label, LocalId, Place, Stmt, StmtKind, VariableSet};

#[derive(Clone, PartialEq)]
pub struct Live {
    locals: FixedBitSet,
    pub variables: VariableSet,
}

impl Live {
    pub fn holds(&self, place: Place) -> bool {
        match place {
            Place::Local(local) => self.locals.contains(local.0 as usize),
            Place::Variable(variable) => self.variables.may_hold(variable),
        }
    }

    pub fn locals(&self) -> impl Iterator<Item = LocalId> {
        self.locals.ones().map(|index| LocalId(index as u32))
    }

    fn insert(&mut self, place: Place) {
        match place {
            Place::Local(local) => self.locals.insert(local.0 as usize),
            Place::Variable(variable) => self.variables |= VariableSet::of(variable),
        }
    }

    pub fn remove(&mut self, place: Place) {
        match place {
            Place::Local(local) => self.locals.remove(local.0 as usize),
            Place::Variable(variable) => self.variables.remove(variable),
        }
    }

    fn add(&mut self, other: &Live) {
        self.locals.union_with(&other.locals);
        self.variables |= other.variables;
    }
}

/// What a visitor wants done at a statement.
pub enum Edit {
    Keep,
    Remove,
    /// Puts these after it.
    Follow(Body),
}

/// Is shown each statement, last first, once all is known.
pub trait Visitor {
    /// A statement without bodies, and what is live after it.
    fn statement(&mut self, _stmt: &mut Stmt, _after: &Live) -> Edit {
        Edit::Keep
    }

    /// One arm of a condition, with what is live before the test and at the start of the arm.
    fn arm(&mut self, _arm: &mut Body, _before: &Live, _at_start: &Live) {}
}

/// Whether a statement has no other effect than to set places that are not live.
pub fn is_dead(stmt: &Stmt, after: &Live) -> bool {
    let StmtKind::Assign { targets, value } = &stmt.kind else { return false };
    !targets.iter().any(|&target| after.holds(target)) && value.is_removable()
}

/// Shows `function` to `visitor`, and gives what is live at its start.
pub fn visit(function: &mut Function, usage: &Usage, visitor: &mut dyn Visitor) -> Live {
    let after_return = usage.after_return(function.origin);
    visit_with_exit(function, usage, after_return, visitor)
}

pub fn visit_with_exit(
    function: &mut Function,
    usage: &Usage,
    after_return: VariableSet,
    visitor: &mut dyn Visitor,
) -> Live {
    let nothing = Live {
        locals: FixedBitSet::with_capacity(function.locals.len()),
        variables: VariableSet::default(),
    };
    let mut sweep = Sweep {
        usage,
        after_return,
        nothing: nothing.clone(),
        at_label: HashMap::new(),
        changed: true,
    };
    while std::mem::take(&mut sweep.changed) {
        sweep.body(&mut function.body, nothing.clone(), &nothing, &mut None);
    }
    sweep.body(&mut function.body, nothing.clone(), &nothing, &mut Some(visitor))
}

/// `edits` are by index, last first. A body without any stays where it is in memory.
fn apply(mut edits: Vec<(usize, Edit)>, body: &mut Body) {
    if edits.is_empty() {
        return;
    }
    let old = std::mem::replace(body, Body::with_capacity(body.len()));
    for (index, stmt) in old.into_iter().enumerate() {
        match edits.pop_if(|(at, _)| *at == index).map_or(Edit::Keep, |(_, edit)| edit) {
            Edit::Keep => body.push(stmt),
            Edit::Remove => {}
            Edit::Follow(more) => body.extend([stmt].into_iter().chain(more)),
        }
    }
}

struct Sweep<'a> {
    usage: &'a Usage,
    after_return: VariableSet,
    nothing: Live,
    /// What is live at each label and at the head of each loop.
    at_label: HashMap<Label, Live>,
    changed: bool,
}

type MaybeVisitor<'a> = Option<&'a mut dyn Visitor>;

impl Sweep<'_> {
    /// What is live before `body`, given what is live after it and after the loop around it.
    fn body(
        &mut self,
        body: &mut Body,
        mut live: Live,
        after_loop: &Live,
        visitor: &mut MaybeVisitor,
    ) -> Live {
        let mut edits = Vec::new();
        for (index, stmt) in body.iter_mut().enumerate().rev() {
            match &mut stmt.kind {
                StmtKind::If { .. } | StmtKind::Switch { .. } => {
                    live = self.condition(stmt, &live, after_loop, visitor)
                }
                StmtKind::Loop(label, inner) => {
                    live = self.body(inner, self.at(*label), &live, visitor);
                    self.note(*label, &live);
                }
                _ => {
                    live = self.after_jump(stmt, after_loop).unwrap_or(live);
                    let shown = visitor.as_mut().map(|visitor| (visitor, live.clone()));
                    self.step_back(stmt, &mut live);
                    match shown.map(|(visitor, after)| visitor.statement(stmt, &after)) {
                        None | Some(Edit::Keep) => {}
                        Some(edit) => edits.push((index, edit)),
                    }
                }
            }
        }
        apply(edits, body);
        live
    }

    fn condition(
        &mut self,
        stmt: &mut Stmt,
        after: &Live,
        after_loop: &Live,
        visitor: &mut MaybeVisitor,
    ) -> Live {
        let at_starts: Vec<Live> = stmt
            .bodies_mut()
            .map(|arm| self.body(arm, after.clone(), after_loop, visitor))
            .collect();
        let mut before = self.nothing.clone();
        at_starts.iter().for_each(|at_start| before.add(at_start));
        self.step_back(stmt, &mut before);
        if let Some(visitor) = visitor {
            stmt.bodies_mut()
                .zip(&at_starts)
                .for_each(|(arm, at_start)| visitor.arm(arm, &before, at_start));
        }
        before
    }

    /// What is live where a jump lands.
    fn after_jump(&self, stmt: &Stmt, after_loop: &Live) -> Option<Live> {
        let only = |variables| Live { variables, ..self.nothing.clone() };
        match stmt.kind {
            StmtKind::Break => Some(after_loop.clone()),
            StmtKind::Goto(label) => Some(self.at(label)),
            StmtKind::Return(_) => Some(only(self.after_return)),
            StmtKind::Fail(_) | StmtKind::Unreachable => Some(only(self.usage.after_failure)),
            _ => None,
        }
    }

    fn step_back(&mut self, stmt: &Stmt, live: &mut Live) {
        if let StmtKind::Label(label) = stmt.kind {
            self.note(label, live);
        }
        if !is_dead(stmt, live) {
            stmt.targets().iter().for_each(|&target| live.remove(target));
            stmt.for_each_read(|place| live.insert(place));
            stmt.exprs().iter().for_each(|expr| {
                expr.walk(&mut |expr| live.variables |= self.usage.hidden(expr).reads)
            });
        }
    }

    fn at(&self, label: Label) -> Live {
        self.at_label.get(&label).unwrap_or(&self.nothing).clone()
    }

    fn note(&mut self, label: Label, live: &Live) {
        self.changed |= self.at_label.insert(label, live.clone()).as_ref() != Some(live);
    }
}
