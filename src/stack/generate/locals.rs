//! Where each local is declared, and what it is called.
//!
//! A local is declared in the innermost block that holds all its mentions, as late as possible.

use std::collections::{HashMap, HashSet};

use crate::c::Names;
use crate::stack::flow::{Body, Function, LocalId, Place, Stmt, StmtKind};

/// A statement, by its address.
type Key = *const Stmt;

#[derive(Default)]
pub struct Locals {
    names: HashMap<LocalId, String>,
    /// The locals to declare at, or just before, each statement.
    homes: HashMap<Key, Vec<LocalId>>,
    /// The locals that a jump may carry out of their block and back. They are declared at the top.
    pub hoisted: Vec<LocalId>,
    pub unread_parameters: Vec<LocalId>,
}

impl Locals {
    pub fn of(function: &Function, global_names: &HashSet<String>) -> Locals {
        let mut survey = Survey::default();
        survey.body(&function.body);
        let mut locals = Locals::default();
        let mut names = Names::default();
        let mut name_after = |source_name: &str| {
            // A variable's own name serves, unless a global of another function has it too.
            let name = names.fresh("var", source_name);
            if global_names.contains(&name) { names.fresh("local", source_name) } else { name }
        };
        for (&parameter, letter) in function.parameters.iter().zip('a'..) {
            let name = function
                .local(parameter)
                .name
                .as_deref()
                .map_or(letter.to_string(), &mut name_after);
            locals.names.insert(parameter, name);
            if !survey.extents.get(&parameter).is_some_and(|extent| extent.is_read) {
                locals.unread_parameters.push(parameter);
            }
        }
        let mut temporaries = (1..).map(|number| format!("t{number}"));
        for local in survey.order.into_iter().filter(|local| !function.parameters.contains(local)) {
            let name = function
                .local(local)
                .name
                .as_deref()
                .map(&mut name_after)
                .or_else(|| temporaries.next());
            locals.names.insert(local, name.unwrap_or_default());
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
        self.names.get(&local).map_or("", String::as_str)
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
