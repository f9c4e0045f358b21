//! Where paths meet.
//!
//! A path that leaves for a meeting point becomes an *edge*: its state, and a mark in the code.
//! Once all edges are known, each gets code that fits its state to the common layout and copies
//! the values that differ into shared locals.

use std::collections::{BTreeMap, HashMap};

use super::layout::Layout;
use super::state::{Operand, Position, State, Value};
use super::walker::{Step, Stopped, Walker};
use crate::source::Span;
use crate::stack::flow::{Body, Label, Place, StmtKind};
use crate::stack::ir::{self, Type};

#[derive(Clone)]
pub struct Edge {
    pub state: State,
    span: Span,
    /// Stands in the code as a label, until the edge's own code replaces it.
    mark: Label,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Break,
    Label(ir::Label),
    Return,
}

/// The positions whose values differ between paths, with their types.
pub type Varying = BTreeMap<Position, Type>;

#[derive(Default)]
pub struct Edges {
    /// Those whose targets have not been reached yet.
    pending: Vec<(Target, Edge)>,
    /// For each mark, the code that fits its edge's state to its target's.
    code: HashMap<Label, Body>,
}

impl Edges {
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// Drops the pending edges from index `first` on.
    pub fn forget_from(&mut self, first: usize) {
        self.pending.truncate(first);
    }

    /// Replaces each edge's mark by its code.
    pub fn splice(&mut self, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            match stmt.kind {
                StmtKind::Label(mark) if self.code.contains_key(&mark) => {
                    body.extend(self.code.remove(&mark).unwrap_or_default());
                }
                _ => {
                    stmt.bodies_mut().for_each(|inner| self.splice(inner));
                    body.push(stmt);
                }
            }
        }
    }
}

impl Walker<'_, '_> {
    /// Ends the current path with an edge.
    pub fn edge(&mut self) -> Edge {
        let mark = self.new_label();
        self.emit(StmtKind::Label(mark));
        self.edges.code.insert(mark, Body::new());
        Edge { state: self.state.clone(), span: self.output.span, mark }
    }

    /// Ends the current path with an edge to a place that the walk has yet to reach.
    pub fn jump(&mut self, target: Target) -> Stopped {
        let edge = self.edge();
        self.edges.pending.push((target, edge));
        Stopped
    }

    /// The edges to `target` among the jumps from index `first` on.
    pub fn arrivals(&mut self, target: Target, first: usize) -> Vec<Edge> {
        self.edges
            .pending
            .extract_if(first.., |jump| jump.0 == target)
            .map(|(_, edge)| edge)
            .collect()
    }

    /// Runs `write` at the end of an edge's path.
    pub fn on_edge<T>(&mut self, edge: &mut Edge, write: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.state, &mut edge.state);
        let (code, result) = self.apart(|walker| {
            walker.output.span = edge.span;
            write(walker)
        });
        std::mem::swap(&mut self.state, &mut edge.state);
        self.edges.code.entry(edge.mark).or_default().extend(code);
        result
    }

    /// Drops the code that an earlier meeting gave to an edge.
    pub fn reset(&mut self, edge: &Edge) {
        self.edges.code.insert(edge.mark, Body::new());
    }

    /// Goes on from where the edges meet.
    pub fn merge(&mut self, mut edges: Vec<Edge>) -> Step {
        let layout = common_layout(&edges).ok_or(Stopped)?;
        self.fit_edges(&mut edges, &layout);
        let (state, varying) = compare(&mut edges).ok_or(Stopped)?;
        self.meet(&mut edges, state, &varying);
        Ok(())
    }

    pub fn fit_edges(&mut self, edges: &mut [Edge], layout: &Layout) {
        edges.iter_mut().for_each(|edge| self.on_edge(edge, |walker| walker.fit(layout)));
    }

    /// Makes `state` current, with a new local at each varying position, which every edge sets.
    pub fn meet(&mut self, edges: &mut [Edge], mut state: State, varying: &Varying) {
        for (position, value) in state.values_mut() {
            if let Some(&ty) = varying.get(&position) {
                *value = self.fresh(ty).0;
                if let Position::Slot(slot) = position {
                    self.name_after(value, slot);
                }
            }
        }
        if !varying.is_empty() {
            edges.iter_mut().for_each(|edge| {
                self.on_edge(edge, |walker| walker.copy_into(&mut state, varying))
            });
        }
        self.state = state;
    }

    /// Sets the locals at the varying positions of `target` to the current values, all at once.
    pub fn copy_into(&mut self, target: &mut State, varying: &Varying) {
        let sources: Vec<Value> =
            self.state.values_mut().into_iter().map(|(_, value)| *value).collect();
        let mut copies = Vec::new();
        for ((position, shared), source) in target.values_mut().into_iter().zip(sources) {
            match shared.operand {
                Operand::Local(local)
                    if varying.contains_key(&position) && source.operand != shared.operand =>
                {
                    copies.push((local, source));
                }
                _ => {}
            }
        }
        // A source that is itself about to be overwritten is first set aside.
        let overwritten: Vec<Operand> =
            copies.iter().map(|&(local, _)| Operand::Local(local)).collect();
        for (_, source) in
            copies.iter_mut().filter(|(_, source)| overwritten.contains(&source.operand))
        {
            *source = self.define(source.expr(), source.ty).unwrap_or(*source);
        }
        for (local, source) in copies {
            let source = self.operand(&source);
            self.emit(StmtKind::assign(Place::Local(local), source));
        }
    }
}

pub fn common_layout(edges: &[Edge]) -> Option<Layout> {
    edges.iter().map(|edge| Layout::of(&edge.state)).reduce(|common, next| common.common(&next))
}

/// A state that covers all the edges, which have one layout, and the positions where they differ.
pub fn compare(edges: &mut [Edge]) -> Option<(State, Varying)> {
    let (first, others) = edges.split_first_mut()?;
    let mut state = first.state.clone();
    let mut varying = Varying::new();
    for edge in others {
        state.widen_knowledge(&edge.state);
        for ((position, mine), (_, theirs)) in
            state.values_mut().into_iter().zip(edge.state.values_mut())
        {
            mine.ty.widen(&theirs.ty);
            if mine.operand != theirs.operand || varying.contains_key(&position) {
                varying.insert(position, mine.ty);
            }
        }
    }
    Some((state, varying))
}
