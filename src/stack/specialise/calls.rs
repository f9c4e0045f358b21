//! Calls and returns.

use super::analysis::DISPATCHER;
use super::branches::Arm;
use super::cache::UNEVEN;
use super::instance::{Boundary, InstanceId, Summary};
use super::merge::{Edge, Target};
use super::nested::OTHER_STACK;
use super::state::{Memory, State, Value, VariableTypes};
use super::walker::{Outcome, Step, Stopped, Walker};
use crate::source::Span;
use crate::stack::flow::{
    Body, Expr, FunctionId, Origin, Place, Shape, StackEffect, StmtKind, VariableSet, memory,
};
use crate::stack::ir::{Kinds, LambdaId, Type, VariableId};

/// How many results a function returns. Any below them go through memory.
const MAX_RESULTS: usize = 8;

/// Among how many lambdas a call chooses by a `switch` of its own.
const MAX_CASES: usize = 32;

const CALLS_MEMORY_USER: &str = "it calls something that has none";
const CALLS_UNKNOWN: &str = "it calls something that is known only at run time";

impl Walker<'_, '_> {
    pub fn invoke(&mut self, lambda: LambdaId) -> Step {
        let callee = self.find_instance(lambda)?;
        let instance = &mut self.analysis.instances[callee];
        instance.callers.insert(self.id);
        let (types, Summary { footprint, exit }) =
            (instance.arguments.clone(), instance.summary.clone());
        let arguments = self.pop_many(types.len())?;

        if footprint.stacks {
            self.forget_stacks();
        }
        if footprint.memory.is_some() {
            self.expose_stack(CALLS_MEMORY_USER);
        }
        if footprint.floats {
            self.footprint.floats = true;
            self.spill_floats(0);
        }
        if self.analysis.scoped.iter().any(|&variable| footprint.variables().may_hold(variable)) {
            self.save_scopes();
        }
        self.fetched.clear();
        self.footprint.reads |= footprint.reads;
        self.footprint.writes |= footprint.writes;

        let passed = arguments.iter().zip(&types).filter(|(_, ty)| ty.constant().is_none());
        let arguments = passed.map(|(value, _)| self.operand(value)).collect();
        let value = Expr::Call { function: FunctionId(callee as u32), arguments };
        let Some((results, after)) = exit else {
            self.emit(StmtKind::evaluate(value));
            return Err(self.unreachable());
        };
        let (results, locals): (Vec<_>, Vec<_>) =
            results.into_iter().map(|ty| self.fresh(ty)).unzip();
        self.emit(StmtKind::Assign {
            targets: locals.into_iter().flatten().map(Place::Local).collect(),
            value,
        });

        if footprint.memory.is_some() {
            self.state.stack.memory = Some(after.memory);
        }
        for index in after
            .variables
            .indices()
            .filter(|&index| footprint.writes.may_hold(VariableId(index as u32)))
        {
            self.state.variables.set(index, after.variables.get(index).unwrap_or_default());
        }
        results.into_iter().for_each(|result| self.push(result));
        Ok(())
    }

    /// The instance that takes as many of the cached items as the lambda has use for.
    fn find_instance(&mut self, lambda: LambdaId) -> Step<InstanceId> {
        loop {
            let wanted = self.analysis.wanted[lambda.0 as usize];
            self.gather_arguments(lambda, wanted)?;
            let cached = &self.state.stack.cached;
            let (kept, passed) = cached.split_at(cached.len().saturating_sub(wanted));
            // The entry is as if all were in memory, which it will be if the callee looks there.
            let mut memory = self.state.stack.memory.unwrap_or_default();
            kept.iter().for_each(|value| memory.add(&value.ty, 1));
            let callee =
                self.analysis.instance(lambda, passed.iter().map(|value| value.ty).collect());
            let variables = self.visible_variables();
            self.analysis.enter(callee, Boundary { memory, variables });
            if self.analysis.wanted[lambda.0 as usize] == wanted {
                return Ok(callee);
            }
        }
    }

    /// Caches the arguments that can be had without risking an underflow before its time.
    fn gather_arguments(&mut self, lambda: LambdaId, wanted: usize) -> Step {
        let missing = wanted.saturating_sub(self.state.stack.cached.len());
        // A lambda that calls itself with fewer items than it got would ask for ever more.
        if missing > 0 && self.function.origin != Origin::Lambda(lambda) {
            self.ask_for_arguments(missing)?;
        }
        let available = match self.state.stack.memory {
            Some(_) if self.program().dialect.lax_underflow => missing,
            Some(known) => known.at_least.min(missing),
            None => 0,
        };
        (0..available).try_for_each(|_| self.reload(&memory::OVERDRAW))
    }

    /// Runs the lambda on top of the stack. If some are `likely`, any other is left to the fallback.
    pub fn call(&mut self, likely: Option<&[LambdaId]>) -> Step {
        let callee = self.pop()?;
        let Some(targets) = likely.map(<[_]>::to_vec).or_else(|| self.targets(&callee.ty)) else {
            return self.call_unknown(callee);
        };
        let may_be_other = likely.is_some() || !callee.ty.is_within(Kinds::LAMBDA);
        let other = if likely.is_some() {
            callee
        } else {
            Value { ty: callee.ty.only(!Kinds::LAMBDA), ..callee }
        };
        match (&targets[..], may_be_other) {
            ([], _) => return self.call_fallback(other),
            (&[only], false) => return self.invoke_in_versions(only),
            _ => {}
        }
        let (before, mut edges) = (self.state.clone(), Vec::new());
        let mut cases = Vec::new();
        for lambda in targets {
            let arm = self.arm(before.clone(), |walker| walker.invoke(lambda));
            cases.push((self.program().lambda(lambda).number, self.close_arm(arm, &mut edges)));
        }
        let default = if may_be_other {
            let arm = self.arm(before, |walker| walker.call_fallback(other));
            self.close_cold_arm(arm, &mut edges)
        } else {
            cases.pop().map(|(_, code)| code).unwrap_or_default()
        };
        let subject = Expr::LambdaNumber(Box::new(self.operand(&callee)));
        self.emit(StmtKind::Switch { subject, cases, default });
        self.merge(edges)
    }

    fn close_cold_arm(&mut self, arm: Arm, edges: &mut Vec<Edge>) -> Body {
        let warm = edges.len();
        let code = self.close_arm(arm, edges);
        edges[warm..].iter_mut().for_each(|edge| edge.cold = true);
        code
    }

    /// The lambdas that a value of this type may be, if they are few.
    fn targets(&mut self, ty: &Type) -> Option<Vec<LambdaId>> {
        let mut targets: Vec<LambdaId> = ty.lambdas()?.collect();
        if !self.program().dialect.tagged && ty.may_be(Kinds::INT) {
            targets.extend(
                self.facts().blurred.as_ref().filter(|blurred| blurred.len() <= MAX_CASES)?,
            );
            targets.sort();
            targets.dedup();
        }
        Some(targets)
    }

    fn call_fallback(&mut self, callee: Value) -> Step {
        self.push(callee);
        self.in_fallback = true;
        let step = self
            .program()
            .call_fallback
            .iter()
            .try_for_each(|kind| self.perform(kind, &mut &[][..]));
        self.in_fallback = false;
        step
    }

    fn call_unknown(&mut self, callee: Value) -> Step {
        let number =
            self.define(Expr::LambdaNumber(Box::new(callee.expr())), Type::of(Kinds::INT))?;
        let found =
            self.perform_primitive(&memory::CALL_LAMBDA, &[number])?.pop().ok_or(Stopped)?;
        let after = self.state.clone();
        let arms = [
            self.arm(after.clone(), |_| Ok(())),
            self.arm(after, |walker| walker.call_fallback(callee)),
        ];
        self.choose(found, arms)
    }

    /// Puts everything in memory, where any lambda may look for it.
    pub fn prepare_unknown_call(&mut self) {
        if self.analysis.facts.stacks_may_change {
            self.forget_stacks();
        }
        self.expose_stack(CALLS_UNKNOWN);
        self.spill_floats(0);
        self.footprint.floats = true;
        (self.footprint.reads, self.footprint.writes) = (VariableSet::ALL, VariableSet::ALL);
    }

    /// Keeps only what is true of the whole program.
    pub fn follow_unknown_call(&mut self) {
        self.fetched.clear();
        let anywhere = self.anywhere();
        self.state.stack.memory = Some(anywhere.memory);
        self.state.variables = anywhere.variables.clone();
        if self.analysis.instances[DISPATCHER].entry.is_none() {
            self.analysis.instances[DISPATCHER].entry = Some(anywhere);
            self.analysis.invalidate(DISPATCHER);
        }
    }

    fn anywhere(&mut self) -> Boundary {
        let facts = self.facts();
        Boundary {
            memory: Memory { items: facts.items, at_least: 0 },
            variables: VariableTypes::new(&facts.variables),
        }
    }

    /// The body of `bfc_call_lambda`: a case for each lambda that exists as a value.
    pub fn dispatcher(&mut self) -> Step {
        let (number, parameter) = self.fresh(Type::of(Kinds::INT));
        self.function.parameters.extend(parameter);
        self.function.results = vec![Shape::FLAG];
        let answer = |found| StmtKind::Return(vec![Value::int(found).expr()]);
        let anywhere = self.anywhere();
        let mut cases = Vec::new();
        for lambda in self.facts().boxed.clone() {
            self.span = self.program().lambda(lambda).span;
            self.state = State::new(Vec::new(), anywhere.memory, anywhere.variables.clone());
            let (code, ()) = self.apart(|walker| {
                if walker.invoke(lambda).is_ok() {
                    walker.spill(0, CALLS_UNKNOWN);
                    walker.emit(answer(1));
                }
            });
            cases.push((self.program().lambda(lambda).number, code));
        }
        self.span = Span::NONE;
        let default = vec![answer(0).at(self.span)];
        self.emit(StmtKind::Switch { subject: number.expr(), cases, default });
        Err(Stopped)
    }

    /// Writes the returns, and publishes the code and the summary.
    pub fn finish(mut self) -> Outcome {
        if self.wants_more {
            return Outcome { summary_changed: false, wants_more: true };
        }
        let old = self.analysis.instances[self.id].summary.clone();
        let mut exit = old.exit;
        let mut returns = self.arrivals(Target::Return, 0);
        let exit_changed = self.write_returns(&mut returns, &mut exit);

        let mut body = std::mem::take(&mut self.code);
        self.splice_edges(&mut body);
        let Walker { analysis, id, mut function, footprint, .. } = self;
        let instance = &mut analysis.instances[id];
        function.body = body;
        function.effect = StackEffect {
            takes: instance.arguments.iter().map(Type::kinds).collect(),
            gives: exit.as_ref().map(|(results, _)| results.iter().map(Type::kinds).collect()),
            in_memory: footprint.memory,
        };
        instance.code = Some(function);
        instance.summary = Summary { footprint, exit };
        Outcome { summary_changed: exit_changed || footprint != old.footprint, wants_more: false }
    }

    /// Widens `exit` to cover the returns and writes them. Says whether callers would notice.
    fn write_returns(
        &mut self,
        returns: &mut [Edge],
        exit: &mut Option<(Vec<Type>, Boundary)>,
    ) -> bool {
        let mut count = exit.as_ref().map_or(MAX_RESULTS, |(results, _)| results.len());
        for edge in returns.iter_mut() {
            self.on_edge(edge, Self::tidy_for_return);
            count = count.min(edge.state.stack.cached.len());
        }
        let mut changed = false;
        for edge in returns.iter_mut() {
            self.on_edge(edge, |walker| walker.spill(count, UNEVEN));
            let State { stack, variables, .. } = &edge.state;
            let memory = stack.memory.unwrap_or_default();
            changed |= exit.is_none();
            let (results, after) = exit.get_or_insert_with(|| {
                (vec![Type::default(); count], Boundary { memory, variables: variables.clone() })
            });
            changed |= results.len() != count;
            results.drain(..results.len() - count);
            for (result, value) in results.iter_mut().zip(&stack.cached) {
                changed |= result.widen(&value.ty);
            }
            changed |= after.memory.widen(&memory) && self.footprint.memory.is_some();
            changed |= after.variables.widen(variables).meets(self.footprint.writes);
        }

        let Some((results, _)) = exit else { return changed };
        let is_returned = |ty: &Type| ty.constant().is_none();
        self.function.results =
            results.iter().filter(|ty| is_returned(ty)).map(|ty| self.shape(ty.kinds())).collect();
        for edge in returns {
            self.on_edge(edge, |walker| {
                let values = std::mem::take(&mut walker.state.stack.cached);
                let returned = values.iter().zip(&*results).filter(|(_, ty)| is_returned(ty));
                let values = returned.map(|(value, _)| walker.operand(value)).collect();
                walker.emit(StmtKind::Return(values));
            });
        }
        changed
    }

    fn tidy_for_return(&mut self) {
        if self.function.origin == Origin::Main {
            self.state.stack.cached.clear();
            return;
        }
        if self.state.level() > 0 {
            self.forget_stacks();
            self.footprint.memory = Some(OTHER_STACK);
        }
        if self.is_plain() {
            self.flush();
        }
        self.spill_floats(0);
    }
}
