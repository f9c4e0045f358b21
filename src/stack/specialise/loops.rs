//! Loops and labels: meeting points that some paths reach only after the walk has passed them.
//!
//! What the jumps back bring is remembered from walk to walk, until it no longer grows.

use std::collections::HashMap;

use super::floats::Mixing;
use super::layout::Layout;
use super::merge::{Edge, Target, Varying, common_layout, compare};
use super::state::State;
use super::versions::Version;
use super::walker::{Step, Stopped, Walker};
use crate::stack::flow::{self, StmtKind};
use crate::stack::ir::{Label, Op, OpKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    /// By the address of its body, which is the same in every walk.
    Loop(usize, Version),
    Label(Label),
}

/// What the jumps back to a site have brought so far.
#[derive(Clone)]
pub struct Head {
    layout: Layout,
    varying: Varying,
    /// Covers their states. Its operands belong to earlier walks.
    state: State,
}

/// How this walk went on from a site.
struct Entered {
    layout: Layout,
    varying: Varying,
    state: State,
}

#[derive(Default)]
pub struct Labels {
    /// The labels passed so far, with the state that a jump back must fit, if they were reached.
    passed: HashMap<Label, Option<Entered>>,
    in_flow: HashMap<Label, flow::Label>,
}

impl Walker<'_, '_> {
    pub fn repeat(&mut self, body: &[Op]) -> Step {
        let site = Site::Loop(body.as_ptr() as usize, self.version);
        let entry = self.edge();
        let (first_jump, first_local) = (self.edges.pending(), self.output.function.locals.len());
        let outer_mixing = self.mixing;
        loop {
            self.reset(&entry);
            self.mixing = Mixing::default();
            let mut entered = self.enter(site, vec![entry.clone()]).ok_or(Stopped)?;
            let (code, settled) = self.apart(|walker| {
                let round =
                    walker.hand_over_to_floats(site, body).and_then(|()| walker.block(body));
                round.is_err() || walker.jump_back(site, &mut entered)
            });
            // The next round must not take this one's labels for passed.
            for op in body {
                op.walk(&mut |op| {
                    if let OpKind::Label(label) = op.kind {
                        self.labels.passed.remove(&label);
                    }
                });
            }
            if settled && !self.find_floats(site, &entry.state, &entered.state) {
                self.leave_mixing(site, outer_mixing);
                let label = self.new_label();
                self.emit(StmtKind::Loop(label, code));
                let exits = self.arrivals(Target::Break, first_jump);
                return self.merge(exits);
            }
            self.edges.forget_from(first_jump);
            self.output.function.locals.truncate(first_local);
        }
    }

    pub fn leave_loop(&mut self) -> Stopped {
        let stopped = self.jump(Target::Break);
        self.emit(StmtKind::Break);
        stopped
    }

    pub fn label(&mut self, label: Label, reached_from_above: bool) -> Step {
        let mut edges = self.arrivals(Target::Label(label), 0);
        if reached_from_above {
            edges.push(self.edge());
        }
        let entered = self.enter(Site::Label(label), edges);
        let step = entered.as_ref().map(|_| ()).ok_or(Stopped);
        self.labels.passed.insert(label, entered);
        if step.is_ok() {
            let label = self.flow_label(label);
            self.emit(StmtKind::Label(label));
        }
        step
    }

    pub fn goto(&mut self, label: Label) -> Stopped {
        let site = Site::Label(label);
        let settled = match self.labels.passed.remove(&label) {
            None => {
                self.jump(Target::Label(label));
                true
            }
            Some(None) => {
                // Only jumps back reach it, so nothing is known of its values but their types.
                let varying = self
                    .state
                    .values_mut()
                    .into_iter()
                    .map(|(position, value)| (position, value.ty))
                    .collect();
                let head =
                    Head { layout: Layout::of(&self.state), varying, state: self.state.clone() };
                self.analysis.instances[self.id].heads.insert(site, head);
                self.labels.passed.insert(label, None);
                false
            }
            Some(Some(mut entered)) => {
                let settled = self.jump_back(site, &mut entered);
                self.labels.passed.insert(label, Some(entered));
                settled
            }
        };
        self.analysis.instances[self.id].stale |= !settled;
        let label = self.flow_label(label);
        self.emit(StmtKind::Goto(label));
        Stopped
    }

    fn flow_label(&mut self, label: Label) -> flow::Label {
        let fresh = self.new_label();
        *self.labels.in_flow.entry(label).or_insert(fresh)
    }

    /// Goes on from a site, in a state that covers the edges and the jumps back seen so far.
    fn enter(&mut self, site: Site, mut edges: Vec<Edge>) -> Option<Entered> {
        self.fetches.forget();
        let head = self.analysis.instances[self.id].heads.get(&site).cloned();
        let head_layout = head.as_ref().map(|head| head.layout.clone());
        let layout = [common_layout(&edges), head_layout]
            .into_iter()
            .flatten()
            .reduce(|a, b| a.common(&b))?;
        self.fit_edges(&mut edges, &layout);
        let (mut state, mut varying) = match (compare(&mut edges), head.as_ref()) {
            (Some(met), _) => met,
            (None, head) => (head?.state.clone(), Varying::new()),
        };
        if let Some(head) = head {
            if head.layout == layout {
                state.widen_knowledge(&head.state);
            }
            for (position, value) in state.values_mut() {
                let known = head.varying.get(&position).or(edges.is_empty().then_some(&value.ty));
                varying.extend(known.map(|ty| (position, ty.join(value.ty))));
            }
        }
        self.meet(&mut edges, state, &varying);
        Some(Entered { layout, varying, state: self.state.clone() })
    }

    /// Ends the current path with a jump back. Says whether the site was ready for its state.
    fn jump_back(&mut self, site: Site, entered: &mut Entered) -> bool {
        // Fitting to the layout may have cost more than it states, so compare with the outcome.
        let outcome = Layout::of(&entered.state);
        let common = outcome.clone().common(&Layout::of(&self.state));
        let layout = if common == outcome {
            entered.layout.clone()
        } else {
            entered.layout.clone().common(&common)
        };
        let mut settled = layout == entered.layout;
        self.fit(&layout);

        let mut varying = entered.varying.clone();
        let mut state = self.state.clone();
        if settled {
            settled &= !entered.state.clone().widen_knowledge(&self.state);
            state.widen_knowledge(&entered.state);
            for ((position, first), (_, again)) in
                entered.state.values_mut().into_iter().zip(self.state.values_mut())
            {
                if let Some(ty) = varying.get_mut(&position) {
                    settled &= !ty.widen(&again.ty);
                } else if first.operand != again.operand {
                    varying.insert(position, first.ty.join(again.ty));
                    settled = false;
                }
            }
            self.copy_into(&mut entered.state, &entered.varying);
        }
        if !settled {
            self.remember(site, Head { layout, varying, state });
        }
        settled
    }

    /// Adds to what is known of a site. A label may be jumped back to more than once in a walk.
    fn remember(&mut self, site: Site, mut head: Head) {
        let heads = &mut self.analysis.instances[self.id].heads;
        if let Some(old) = heads.remove(&site) {
            for (position, ty) in old.varying {
                head.varying.entry(position).or_default().widen(&ty);
            }
            if old.layout == head.layout {
                head.state.widen_knowledge(&old.state);
            } else if old.layout.clone().common(&head.layout) == old.layout {
                head = Head { varying: head.varying, ..old };
            }
        }
        heads.insert(site, head);
    }
}
