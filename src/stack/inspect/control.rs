//! Branches, loops and jumps.

use std::collections::{HashMap, HashSet};

use super::state::{Floor, Meeting, State, Value, gather};
use super::walker::{Step, Stopped, Walker};
use crate::source::Span;
use crate::stack::ir::{Block, Constant, Kinds, Label, Op, OpKind};

/// How many rounds of a loop are followed one by one, as long as each is sure to be followed by
/// another and changes the height. `4 0 do i loop` has a fixed effect.
const MAX_COUNTED_ROUNDS: usize = 64;

/// The paths that have jumped, by where they will arrive.
#[derive(Default)]
pub struct Jumps {
    /// For each open loop.
    breaks: Vec<Option<State>>,
    labels: HashMap<Label, Option<State>>,
    /// Those that are jumped to from below. Nothing is known there.
    loop_heads: HashSet<Label>,
    returns: Option<State>,
    last_return: Option<Span>,
}

impl Jumps {
    pub fn within(body: &[Op]) -> Jumps {
        let (mut jumps, mut passed) = (Jumps::default(), HashSet::new());
        for op in body {
            op.walk(&mut |op| match op.kind {
                OpKind::Label(label) => _ = passed.insert(label),
                OpKind::Goto(label) if passed.contains(&label) => {
                    _ = jumps.loop_heads.insert(label)
                }
                _ => {}
            });
        }
        jumps
    }

    pub fn all_returns(&mut self, end: Option<State>) -> Option<State> {
        let place = Meeting::Exits(self.last_return.unwrap_or(Span::NONE));
        end.into_iter().for_each(|end| gather(&mut self.returns, end, place));
        self.returns.take()
    }
}

impl Walker<'_> {
    pub fn jump(&mut self, kind: &OpKind, state: &State) -> Stopped {
        let (jumps, span) = (&mut self.jumps, self.span);
        self.verdicts.pass(span);
        match (kind, jumps.breaks.last_mut()) {
            (OpKind::Break, Some(exits)) => gather(exits, state.clone(), Meeting::Exits(span)),
            (OpKind::Goto(label), _) if jumps.loop_heads.contains(label) => {
                jumps.labels.insert(*label, Some(State::on(Floor::Unknown)));
                self.verdicts.has_other_end = true;
            }
            (OpKind::Goto(label), _) => {
                gather(jumps.labels.entry(*label).or_default(), state.clone(), Meeting::Exits(span))
            }
            _ => {
                // The first of two exits is the early one.
                let place = Meeting::Exits(jumps.last_return.replace(span).unwrap_or(span));
                gather(&mut jumps.returns, state.clone(), place);
            }
        }
        Stopped
    }

    pub fn label(&mut self, label: Label, mut state: Option<State>) -> Option<State> {
        if self.jumps.loop_heads.contains(&label) {
            let mut nothing = State::on(Floor::Unknown);
            // No height from before compares with those from here on.
            (nothing.stack.losses, nothing.floats.losses) = (self.fuel, self.fuel);
            return Some(nothing);
        }
        let arrived = self.jumps.labels.remove(&label).flatten();
        arrived.into_iter().for_each(|path| gather(&mut state, path, Meeting::Branches(self.span)));
        state
    }

    pub fn branch(&mut self, arms: [&Block; 2], state: &mut State, is_copied: bool) -> Step {
        let tested = self.take(1, state)?[0];
        let holds = self.truth(tested)?.as_integer().map(|flag| flag != 0);
        let [then, mut otherwise] =
            [true, false].map(|arm| (holds != Some(!arm)).then(|| state.clone()));
        let copy = otherwise.iter_mut().filter(|_| is_copied && !self.program.dialect.tagged);
        copy.filter_map(|state| state.stack.known.last_mut())
            .for_each(|copy| *copy = Value::constant(Constant::Int(0)));
        self.walk_arms(arms, [then, otherwise], state)
    }

    pub fn branch_on_kind(
        &mut self,
        depth: usize,
        kinds: Kinds,
        arms: [&Block; 2],
        state: &mut State,
    ) -> Step {
        let items = self.take(depth + 1, state)?;
        let starts = [kinds, !kinds].map(|kinds| {
            let tested = Value { ty: items[0].ty.only(kinds), ..items[0] };
            let mut start = Some(state.clone()).filter(|_| !tested.ty.is_empty())?;
            [&tested].into_iter().chain(&items[1..]).for_each(|&item| start.stack.push(item));
            Some(start)
        });
        self.walk_arms(arms, starts, state)
    }

    fn walk_arms(
        &mut self,
        arms: [&Block; 2],
        starts: [Option<State>; 2],
        state: &mut State,
    ) -> Step {
        let mut ends = None;
        for (arm, start) in arms.into_iter().zip(starts) {
            let end = start.and_then(|start| self.block(arm, start));
            end.into_iter().for_each(|end| gather(&mut ends, end, Meeting::Branches(self.span)));
        }
        ends.map(|end| *state = end).ok_or(Stopped)
    }

    pub fn repeat(&mut self, body: &Block, state: &mut State) -> Step {
        let place = Meeting::Rounds(body.last().map_or(self.span, |last| last.span));
        let (mut head, mut counted) = (state.clone(), 0);
        let (mut next, mut exits) = loop {
            match self.round(body, &head) {
                (Some(next), None) if counted < MAX_COUNTED_ROUNDS && is_shifted(&head, &next) => {
                    head = next
                }
                outcome => break outcome,
            }
            counted += 1;
        };
        // Further rounds would take an unevenness for a second one, which may make up for it.
        let mut uneven = None;
        while next.is_some_and(|next| head.merge(&next, place)) {
            let has_lost = |exits: &State| exits.stack.floor == Floor::Unknown;
            if let (Floor::Uneven(found), Floor::Arguments) = (head.stack.floor, state.stack.floor)
            {
                uneven = uneven.or(Some(found).filter(|_| !exits.as_ref().is_some_and(has_lost)));
            }
            (next, exits) = self.round(body, &head);
        }
        *state = exits.ok_or_else(|| self.end())?;
        if let Some(uneven) = uneven {
            state.stack.floor = Floor::Uneven(uneven);
        }
        Ok(())
    }

    /// Gives the state at the start of the next round, and that after the loop.
    fn round(&mut self, body: &Block, head: &State) -> (Option<State>, Option<State>) {
        self.jumps.breaks.push(None);
        let next = self.block(body, head.clone());
        (next, self.jumps.breaks.pop().flatten())
    }
}

fn is_shifted(head: &State, next: &State) -> bool {
    let stacks = [(&head.stack, &next.stack), (&head.floats, &next.floats)];
    stacks.iter().all(|(before, after)| before.is_comparable(after))
        && stacks.iter().any(|(before, after)| before.height != after.height)
}
