//! Calls. A callee's outcome on unknown arguments is found once. Where the arguments matter, a
//! *probe* also walks a short way into it.

use super::Outcome;
use super::effects::{Effect, Mark};
use super::faults::Fault;
use super::state::{Floor, State, Value};
use super::walker::{Step, Walker};
use crate::source::Span;
use crate::stack::ir::{Constant, Effects, Kinds, LambdaId, OpKind, Program, Scope, Shuffle, Type};

/// How many walks may wait for their callee's, to spare our own stack.
const MAX_NESTED_WALKS: usize = 200;

/// How many operations a probe may take, with all that it calls.
const PROBE_FUEL: usize = 400;

/// How often a lambda that calls itself is walked before its effect must have settled.
const MAX_TRIES: usize = 3;

pub struct Calls {
    outcomes: Vec<Option<Outcome>>,
    /// The lambdas whose outcome is being sought, and what the last is taken to do if it calls itself.
    open: Vec<LambdaId>,
    assumed: Outcome,
    has_assumed: bool,
    probed: Vec<LambdaId>,
    /// The fuel that open probes have put aside.
    spared: usize,
}

impl Calls {
    pub fn new(program: &Program) -> Calls {
        let (open, assumed, has_assumed, probed, spared) = Default::default();
        Calls {
            outcomes: vec![None; program.lambdas.len()],
            open,
            assumed,
            has_assumed,
            probed,
            spared,
        }
    }
}

/// A global that is only ever given one lambda is taken to hold it. Of any other, nothing is known.
pub fn settled_variables(program: &Program) -> Vec<Value> {
    let unknown = Value::of(Type::of(program.dialect.kinds));
    let (mut stored, mut has_wild_stores) = (vec![Vec::new(); program.variables.len()], false);
    let mut pushed = None;
    program.for_each_op(|op| match op.kind {
        OpKind::Push(Constant::Lambda(id)) => pushed = Some(id),
        // What has no source only gives a variable its first value.
        OpKind::Store(id) if op.span != Span::NONE => stored[id.0 as usize].push(pushed.take()),
        OpKind::Apply(primitive) if primitive.effects.contains(Effects::WRITES_VARIABLES) => {
            has_wild_stores = true
        }
        OpKind::Shuffle(Shuffle::DUP) => {}
        _ => pushed = None,
    });
    let settled = program.variables.iter().zip(stored).map(|(variable, stored)| match stored[..] {
        [Some(only)] if !has_wild_stores && variable.scope == Scope::Global => {
            Value::constant(Constant::Lambda(only))
        }
        _ => unknown,
    });
    settled.collect()
}

impl Walker<'_> {
    pub fn outcome(&mut self, lambda: LambdaId) -> Outcome {
        let calls = &mut self.calls;
        if let Some(known) = &calls.outcomes[lambda.0 as usize] {
            return known.clone();
        }
        if calls.open.last() == Some(&lambda) {
            calls.has_assumed = true;
            return calls.assumed.clone();
        }
        if calls.open.contains(&lambda) || calls.open.len() == MAX_NESTED_WALKS {
            return Outcome::Unknown;
        }
        calls.open.push(lambda);
        let outer = (
            std::mem::replace(&mut calls.assumed, Outcome::NeverReturns),
            calls.has_assumed,
            std::mem::take(&mut calls.probed),
        );
        // A probe that gets here does not pay for it.
        let lent = std::mem::take(&mut calls.spared);
        self.fuel += lent;
        let outcome = self.settle(lambda);
        let calls = &mut self.calls;
        calls.spared = lent.min(self.fuel);
        self.fuel -= calls.spared;
        (calls.assumed, calls.has_assumed, calls.probed) = outer;
        calls.open.pop();
        calls.outcomes[lambda.0 as usize].insert(outcome).clone()
    }

    /// Walks a lambda on unknown arguments, until what it assumes of its own calls holds.
    fn settle(&mut self, lambda: LambdaId) -> Outcome {
        for _ in 0..MAX_TRIES {
            self.calls.has_assumed = false;
            let mut start = State::on(Floor::Arguments);
            let mark = Mark::set(lambda, &mut start);
            let (end, verdicts) = self.whole(&self.program.lambda(lambda).body, start);
            let outcome = match end {
                _ if self.fuel == 0 => break,
                // A fault is reported where it is, and its callers are left in peace.
                None if !verdicts.has_other_end => Outcome::Unknown,
                None => Outcome::NeverReturns,
                Some(mut end) => match (end.stack.floor, end.floats.floor) {
                    (Floor::Uneven(uneven), _) | (_, Floor::Uneven(uneven)) => {
                        Outcome::Uneven(uneven)
                    }
                    _ => self.measure(mark, &mut end).map_or(Outcome::Unknown, Outcome::Fixed),
                },
            };
            self.calls.assumed = match (&outcome, &self.calls.assumed) {
                (Outcome::Fixed(found), Outcome::Fixed(assumed))
                    if found.counts() != assumed.counts() =>
                {
                    self.blank(found)
                }
                (Outcome::Fixed(found), Outcome::NeverReturns) if self.calls.has_assumed => {
                    self.blank(found)
                }
                (Outcome::Uneven(_), Outcome::Fixed(_)) => return outcome,
                (
                    Outcome::Uneven(_) | Outcome::Unknown,
                    Outcome::NeverReturns | Outcome::Fixed(_),
                ) if self.calls.has_assumed => Outcome::Unknown,
                _ => {
                    self.keep_warnings(Some(lambda), &verdicts);
                    return outcome;
                }
            };
        }
        Outcome::Unknown
    }

    /// The effect without what its values were on the paths that do not recurse.
    fn blank(&self, effect: &Effect) -> Outcome {
        let mut effect = effect.clone();
        effect
            .items
            .gives
            .iter_mut()
            .chain(&mut effect.floats.gives)
            .for_each(|value| *value = self.unknown);
        Outcome::Fixed(effect)
    }

    pub fn call(&mut self, state: &mut State) -> Step {
        let (callee, program) = (self.take(1, state)?[0], self.program);
        let is_no_lambda = match callee.constant {
            Some(Constant::Lambda(lambda)) => return self.invoke(lambda, state),
            // Without tags, any number that was not written as one may be a lambda's.
            constant if !program.dialect.tagged => constant
                .and_then(Constant::as_integer)
                .is_some_and(|number| number.abs_diff(0) < 1 << 16),
            _ => !callee.ty.may_be(Kinds::LAMBDA),
        };
        if is_no_lambda {
            let (mut trial, outer) = (state.clone(), std::mem::take(&mut self.verdicts));
            trial.stack.push(callee);
            let fallback = program
                .call_fallback
                .iter()
                .try_for_each(|kind| self.perform(kind, &mut trial, false));
            self.verdicts = outer;
            fallback.map_err(|_| {
                self.fail(Fault::wrong_kind(Kinds::LAMBDA, callee.ty.kinds(), program.dialect))
            })?;
        }
        self.follow(Effects::CALLS, state);
        Ok(())
    }

    pub fn invoke(&mut self, lambda: LambdaId, state: &mut State) -> Step {
        let outcome = self.outcome(lambda);
        // Where there are neither kinds nor variables to follow, only a zero or a lack is worth a look.
        let is_worth_probing = !self.program.variables.is_empty()
            || matches!(&outcome, Outcome::Fixed(effect) if is_suspect(effect, state));
        if is_worth_probing && let Some(end) = self.probe(lambda, state)? {
            *state = end;
            return Ok(());
        }
        state.variables = Default::default();
        match outcome {
            Outcome::Fixed(effect) => {
                for (stack, change) in
                    [(&mut state.stack, &effect.items), (&mut state.floats, &effect.floats)]
                {
                    if stack.lacks(change.takes.len()) {
                        stack.restart(Floor::Unknown);
                    }
                    stack.take(change.takes.len(), self.unknown);
                    change.gives.iter().for_each(|&value| stack.push(value));
                }
                // The library's words throw only where something has gone wrong.
                if effect.throws && self.program.lambda(lambda).span != Span::NONE {
                    state.last_throw = self.fuel;
                }
            }
            Outcome::NeverReturns => return Err(self.end()),
            Outcome::Uneven(_) | Outcome::Unknown => state.lose_stacks(),
        }
        Ok(())
    }

    /// Walks a callee on the arguments at hand. Gives the state after it, if that tells more than
    /// its outcome does.
    fn probe(&mut self, lambda: LambdaId, state: &State) -> Step<Option<State>> {
        if self.calls.probed.contains(&lambda) || self.calls.open.contains(&lambda) {
            return Ok(None);
        }
        let (mut start, spared) = (state.clone(), self.fuel.saturating_sub(PROBE_FUEL));
        let (mark, slots) = (Mark::set(lambda, &mut start), std::mem::take(&mut start.slots));
        (self.fuel, self.calls.spared) = (self.fuel - spared, self.calls.spared + spared);
        self.calls.probed.push(lambda);
        let (end, mut verdicts) = self.whole(&self.program.lambda(lambda).body, start);
        self.calls.probed.pop();
        let (is_complete, spared) = (self.fuel > 0, spared.min(self.calls.spared));
        (self.fuel, self.calls.spared) = (self.fuel + spared, self.calls.spared - spared);
        if !is_complete {
            return Ok(None);
        }
        self.verdicts.adopt_doubts(&mut verdicts);
        let Some(mut end) = end else {
            let fault = verdicts.certain_faults().next().filter(|_| !verdicts.has_other_end);
            return fault
                .map_or(Ok(None), |(span, fault)| Err(self.fail(fault.through_call(span))));
        };
        let effect = self.measure(mark, &mut end);
        let is_measured = effect.is_some();
        self.observe(lambda, effect);
        Ok((is_measured && !self.program.variables.is_empty()).then_some(State { slots, ..end }))
    }
}

fn is_suspect(effect: &Effect, state: &State) -> bool {
    let [(items, _), (floats, _)] = effect.counts();
    let has_zero =
        state.stack.known.iter().rev().take(items).any(|value| value.as_integer() == Some(0));
    has_zero || state.stack.lacks(items) || state.floats.lacks(floats)
}
