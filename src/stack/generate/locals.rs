//! Where each local is declared.
//!
//! A local is declared in the innermost block that holds all its mentions, as late as possible.

use std::collections::HashMap;

use crate::c::Names;
use crate::stack::flow::{Body, Function, LocalId, Place, Stmt, StmtKind};

/// A statement, by its address.
type Key = *const Stmt;

#[derive(Default)]
pub struct Locals {
    names: Vec<String>,
    /// The locals to declare at, or just before, each statement.
    homes: HashMap<Key, Vec<LocalId>>,
    /// The locals that a jump may carry out of their block and back. They are declared at the top.
    pub hoisted: Vec<LocalId>,
    pub unread_parameters: Vec<LocalId>,
}

impl Locals {
    pub fn of(function: &Function, source_names: Vec<Option<String>>) -> Locals {
        let mut survey = Survey::default();
        survey.body(&function.body);
        let names = source_names
            .iter()
            .enumerate()
            .map(|(number, name)| Names::local(name.as_deref(), number));
        let mut locals = Locals { names: names.collect(), ..Locals::default() };
        let is_read =
            |local: &LocalId| survey.extents.get(local).is_some_and(|extent| extent.is_read);
        locals.unread_parameters.extend(function.parameters.iter().filter(|local| !is_read(local)));
        for local in survey.order.into_iter().filter(|local| !function.parameters.contains(local)) {
            match &survey.extents[&local] {
                extent if extent.spans_label => locals.hoisted.push(local),
                extent => locals
                    .homes
                    .entry(extent.path[extent.path.len() - 1].1)
                    .or_default()
                    .push(local),
            }
        }
        locals
    }

    pub fn name(&self, local: LocalId) -> &str {
        &self.names[local.0 as usize]
    }

    pub fn declared_at(&self, stmt: &Stmt) -> Vec<LocalId> {
        self.homes.get(&(stmt as Key)).cloned().unwrap_or_default()
    }
}

/// The blocks around a point, each with its statement that holds the point.
type Path = Vec<(*const Body, Key)>;

struct Extent {
    /// Leads to the first mention, as far as the blocks that hold all of them.
    path: Path,
    labels_before: usize,
    spans_label: bool,
    is_read: bool,
}

#[derive(Default)]
struct Survey {
    path: Path,
    labels: usize,
    extents: HashMap<LocalId, Extent>,
    order: Vec<LocalId>,
}

impl Survey {
    fn body(&mut self, body: &Body) {
        for stmt in body {
            self.path.push((body, stmt));
            self.labels += usize::from(matches!(stmt.kind, StmtKind::Label(_)));
            stmt.for_each_read(|place| self.mention(place, true));
            stmt.targets().iter().for_each(|&target| self.mention(target, false));
            stmt.bodies().for_each(|inner| self.body(inner));
            self.path.pop();
        }
    }

    fn mention(&mut self, place: Place, is_read: bool) {
        let Place::Local(local) = place else { return };
        let extent = self.extents.entry(local).or_insert_with(|| {
            self.order.push(local);
            Extent {
                path: self.path.clone(),
                labels_before: self.labels,
                spans_label: false,
                is_read,
            }
        });
        let shared = extent
            .path
            .iter()
            .zip(&self.path)
            .take_while(|(first, here)| first.0 == here.0)
            .count();
        extent.path.truncate(shared);
        extent.spans_label |= self.labels > extent.labels_before;
        extent.is_read |= is_read;
    }
}
