//! Follows the operations of a block. Each file of this folder adds the methods for one subject.

use std::collections::HashSet;
use std::rc::Rc;

use super::calls::{Calls, settled_variables};
use super::control::Jumps;
use super::effects::{Effect, Mark};
use super::faults::{Fault, Verdicts};
use super::state::{Floor, MAX_KNOWN_ITEMS, Stack, State, Value};
use super::{Findings, Outcome};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack::ir::{
    Constant, Kinds, LambdaId, Op, OpKind, Program, Scope, Shuffle, Type, VariableId,
};

/// How often, on average, each operation may be walked. Past that, nothing more is claimed.
const WALKS_PER_OP: usize = 20;
const SPARE_WALKS: usize = 100_000;

/// The path goes no further.
pub struct Stopped;

pub type Step<T = ()> = Result<T, Stopped>;

pub struct Walker<'p> {
    pub program: &'p Program,
    pub unknown: Value,
    /// What each variable holds wherever nothing better is known.
    settled: Vec<Value>,
    pub calls: Calls,
    pub jumps: Jumps,
    pub verdicts: Verdicts,
    pub warnings: Vec<(Option<LambdaId>, Diagnostic)>,
    /// For each lambda that has been seen to run, its effect if that was always the same.
    pub observed: Vec<Option<Option<Effect>>>,
    marks: Vec<Mark>,
    pub fuel: usize,
    /// The command at hand.
    pub span: Span,
}

impl<'p> Walker<'p> {
    pub fn new(program: &'p Program) -> Walker<'p> {
        let mut size = 0;
        program.for_each_op(|_| size += 1);
        Walker {
            program,
            unknown: Value::of(Type::of(program.dialect.kinds)),
            settled: settled_variables(program),
            calls: Calls::new(program),
            jumps: Jumps::default(),
            verdicts: Verdicts::default(),
            warnings: Vec::new(),
            observed: vec![None; program.lambdas.len()],
            marks: Vec::new(),
            fuel: SPARE_WALKS + WALKS_PER_OP * size,
            span: Span::NONE,
        }
    }

    pub fn run(mut self) -> Findings {
        let program = self.program;
        let ids = (0..program.lambdas.len() as u32).map(LambdaId);
        let outcomes = Vec::from_iter(ids.map(|id| {
            if program.lambda(id).is_inlined { Outcome::Unknown } else { self.outcome(id) }
        }));
        let first_values =
            program.variable_ids().map(|id| (id, Value::constant(program.variable(id).initial)));
        let start = State { variables: Rc::new(first_values.collect()), ..State::on(Floor::Empty) };
        let (_, verdicts) = self.whole(&program.main, start);
        self.keep_warnings(None, &verdicts);

        // A fault that a lambda has whatever it is given is not its callers' too.
        let places = HashSet::<Span>::from_iter(
            self.warnings.iter().filter_map(|(_, warning)| warning.span),
        );
        let mut seen = HashSet::new();
        self.warnings.retain(|(_, warning)| {
            !warning.related.iter().any(|(cause, _)| places.contains(cause))
                && seen.insert(warning.span)
        });
        let effects =
            self.observed.into_iter().zip(&outcomes).map(|(observed, outcome)| match outcome {
                Outcome::Fixed(effect) => Some(
                    observed
                        .flatten()
                        .filter(|seen| seen.is_tagged && seen.counts() == effect.counts())
                        .unwrap_or_else(|| effect.clone()),
                ),
                _ => observed
                    .flatten()
                    .filter(|seen| seen.is_tagged || !matches!(outcome, Outcome::Uneven(_))),
            });
        Findings { effects: effects.collect(), warnings: self.warnings, outcomes }
    }

    pub fn keep_warnings(&mut self, lambda: Option<LambdaId>, verdicts: &Verdicts) {
        // A walk that was cut short has not seen the paths that get past a command.
        if self.fuel > 0 {
            self.warnings.extend(verdicts.warnings().map(|warning| (lambda, warning)));
        }
    }

    /// Walks the body of a lambda. Gives the state in which it returns, and what it has seen.
    pub fn whole(&mut self, body: &[Op], state: State) -> (Option<State>, Verdicts) {
        let outer = (
            std::mem::replace(&mut self.jumps, Jumps::within(body)),
            std::mem::take(&mut self.verdicts),
            std::mem::take(&mut self.marks),
            self.span,
        );
        self.span = Span::NONE;
        let end = self.block(body, state);
        let (end, verdicts) = (self.jumps.all_returns(end), std::mem::take(&mut self.verdicts));
        (self.jumps, self.verdicts, self.marks, self.span) = outer;
        (end, verdicts)
    }

    pub fn block(&mut self, ops: &[Op], state: State) -> Option<State> {
        let (mut state, around) = (Some(state), self.span);
        for (index, op) in ops.iter().enumerate() {
            self.span = op.span;
            if let OpKind::Label(label) = op.kind {
                state = self.label(label, state);
            }
            let Some(live) = &mut state else { continue };
            let is_copied =
                index > 0 && matches!(ops[index - 1].kind, OpKind::Shuffle(Shuffle::DUP));
            if self.perform(&op.kind, live, is_copied).is_err() {
                state = None;
            } else if ops.get(index + 1).map_or(around, |next| next.span) != op.span {
                self.verdicts.pass(op.span);
            }
        }
        self.span = around;
        state
    }

    /// `is_copied` says that the two top items are the same.
    pub fn perform(&mut self, kind: &OpKind, state: &mut State, is_copied: bool) -> Step {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stopped)?;
        // What looks at a flag may even the stack again.
        let looks = matches!(
            kind,
            OpKind::Apply(_) | OpKind::If { .. } | OpKind::Invoke(_) | OpKind::Set(_)
        );
        for stack in [&mut state.stack, &mut state.floats] {
            if looks && matches!(stack.floor, Floor::Uneven(uneven) if uneven.has_flag) {
                stack.floor = Floor::Unknown;
            }
        }
        match *kind {
            OpKind::Push(constant) => state.stack.push(Value::constant(constant)),
            OpKind::Shuffle(Shuffle { takes, gives }) => {
                let taken = self.take(takes.into(), state)?;
                gives.iter().for_each(|&index| state.stack.push(taken[usize::from(index)]));
            }
            OpKind::Apply(primitive) => self.apply(primitive, state)?,
            OpKind::Expect { depth, kinds } => {
                let mut items = self.take(usize::from(depth) + 1, state)?;
                items[0] = self.expect(items[0], kinds)?;
                items.into_iter().for_each(|item| state.stack.push(item));
            }
            OpKind::Fail(_) => return Err(self.end()),
            OpKind::Pick | OpKind::Roll | OpKind::Put => self.rearrange(kind, state)?,
            OpKind::Depth if state.stack.floor == Floor::Empty => {
                state.stack.push(Value::constant(Constant::Int(state.stack.height as i64)))
            }
            // What depends on the depth has no fixed effect, however its loops look.
            OpKind::Depth => {
                state.stack.restart(Floor::Unknown);
                state.stack.push(Value::of(Type::of(Kinds::INT)));
            }
            OpKind::Clear => state.stack.restart(Floor::Empty),
            OpKind::ForEachItem { .. } => state.stack.known.clear(),
            OpKind::OpenStack => self.open_stack(state)?,
            OpKind::CloseStack => self.close_stack(state),
            OpKind::Isolated(ref body) => {
                let below = std::mem::replace(&mut state.stack, Stack::on(Floor::Empty));
                *state = State { stack: below, ..self.block(body, state.clone()).ok_or(Stopped)? };
            }
            OpKind::ToFloats => self.take(1, state).map(|taken| state.floats.push(taken[0]))?,
            OpKind::FromFloats if state.floats.lacks(1) => {
                return Err(self.fail(Fault::underflow("float stack", 1, 0)));
            }
            OpKind::FromFloats => state.stack.push(state.floats.take(1, self.unknown)[0]),
            OpKind::Load(id) => {
                state.stack.push(*state.variables.get(&id).unwrap_or(&self.settled[id.0 as usize]))
            }
            OpKind::Store(id) => {
                let value = self.take(1, state)?[0];
                Rc::make_mut(&mut state.variables).insert(id, value);
            }
            OpKind::Get(slot) => state.stack.push(*state.slots.get(&slot).unwrap_or(&self.unknown)),
            OpKind::Set(slot) => {
                self.take(1, state).map(|taken| _ = state.slots.insert(slot, taken[0]))?
            }
            OpKind::Forget(slot) => _ = state.slots.remove(&slot),
            OpKind::Call | OpKind::CallLikely(_) => self.call(state)?,
            OpKind::Invoke(lambda) => self.invoke(lambda, state)?,
            OpKind::If { ref then, ref otherwise } => {
                self.branch([then, otherwise], state, is_copied)?
            }
            OpKind::IfKind { depth, kinds, ref then, ref otherwise } => {
                self.branch_on_kind(depth.into(), kinds, [then, otherwise], state)?
            }
            OpKind::Loop(ref body) => self.repeat(body, state)?,
            OpKind::Break | OpKind::Goto(_) | OpKind::Return => return Err(self.jump(kind, state)),
            OpKind::BeginInlined(lambda) => self.marks.push(Mark::set(lambda, state)),
            OpKind::EndInlined(lambda) => {
                let begun = self.marks.iter().rposition(|mark| mark.lambda == lambda);
                let effect = begun
                    .and_then(|begun| self.marks.split_off(begun).into_iter().next())
                    .and_then(|mark| self.measure(mark, state));
                self.observe(lambda, effect);
            }
            OpKind::Print(_) | OpKind::Label(_) => {}
        }
        Ok(())
    }

    pub fn take(&mut self, count: usize, state: &mut State) -> Step<Vec<Value>> {
        if state.stack.lacks(count) {
            return Err(self.fail(Fault::underflow("stack", count, state.stack.height)));
        }
        Ok(state.stack.take(count, self.unknown))
    }

    pub fn fail(&mut self, fault: Fault) -> Stopped {
        self.verdicts.fail(self.span, fault);
        Stopped
    }

    /// Ends a path on which the program may mean to end.
    pub fn end(&mut self) -> Stopped {
        self.verdicts.has_other_end = true;
        Stopped
    }

    /// Pops a count, if it is known and small.
    fn take_count(&mut self, state: &mut State) -> Step<Option<usize>> {
        let count = self.take(1, state)?[0].as_integer();
        Ok(count
            .and_then(|count| usize::try_from(count).ok())
            .filter(|&count| count < MAX_KNOWN_ITEMS))
    }

    fn rearrange(&mut self, kind: &OpKind, state: &mut State) -> Step {
        let Some(count) = self.take_count(state)? else {
            state.stack.restart(Floor::Unknown);
            return Ok(());
        };
        let mut items = self.take(count + 1, state)?;
        match kind {
            OpKind::Pick => items.push(items[0]),
            OpKind::Roll => items.rotate_left(1),
            _ => items.rotate_right(1),
        }
        items.into_iter().for_each(|item| state.stack.push(item));
        Ok(())
    }

    fn open_stack(&mut self, state: &mut State) -> Step {
        self.forget_scope(state);
        let Some(count) = self.take_count(state)? else {
            state.lose_stacks();
            return Ok(());
        };
        let items = self.take(count, state)?;
        state.outer.push(std::mem::replace(&mut state.stack, Stack::on(Floor::Empty)));
        for id in self.program.variable_ids() {
            if let Scope::Stack { item: Some(item) } = self.program.variable(id).scope
                && let Some(&value) = items.get(usize::from(item))
            {
                Rc::make_mut(&mut state.variables).insert(id, value);
            }
        }
        items.into_iter().for_each(|item| state.stack.push(item));
        Ok(())
    }

    fn close_stack(&mut self, state: &mut State) {
        self.forget_scope(state);
        match state.outer.pop().filter(|_| state.stack.floor == Floor::Empty) {
            Some(below) => {
                let mut closed = std::mem::replace(&mut state.stack, below);
                closed
                    .take(closed.height.unsigned_abs(), self.unknown)
                    .into_iter()
                    .for_each(|item| state.stack.push(item));
            }
            None => state.lose_stacks(),
        }
    }

    fn forget_scope(&self, state: &mut State) {
        let is_global = |id: VariableId| self.program.variable(id).scope == Scope::Global;
        Rc::make_mut(&mut state.variables).retain(|&id, _| is_global(id));
    }
}
