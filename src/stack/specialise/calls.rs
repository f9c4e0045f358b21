//! Calls of a known lambda.

use super::instance::{Boundary, InstanceId, Passed, Summary, Wanted};
use super::walker::{Step, Walker};
use crate::stack::flow::{Expr, FunctionId, Origin, Place, StmtKind};
use crate::stack::ir::{LambdaId, VariableId};

const CALLS_MEMORY_USER: &str = "it calls something that has none";

impl Walker<'_, '_> {
    pub fn invoke(&mut self, lambda: LambdaId) -> Step {
        let callee = self.find_instance(lambda)?;
        let instance = &mut self.analysis.instances[callee];
        instance.callers.insert(self.id);
        let (types, Summary { footprint, exit }) =
            (instance.arguments.clone(), instance.summary.clone());
        let mut arguments = self.pop_many(types.items.len())?;
        arguments.extend(self.state.floats.drain(self.state.floats.len() - types.floats..));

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
        self.fetches.forget();
        self.mixing.read |= footprint.reads;
        self.footprint.reads |= footprint.reads;
        self.footprint.writes |= footprint.writes;

        let passed = arguments.iter().zip(types.types()).filter(|(_, ty)| ty.constant().is_none());
        let arguments = passed.map(|(value, _)| self.operand(value)).collect();
        let value =
            Expr::Call { function: FunctionId(callee as u32), arguments, span: self.output.span };
        let Some((results, after)) = exit else {
            self.emit(StmtKind::evaluate(value));
            return Err(self.unreachable());
        };
        let (mut values, locals): (Vec<_>, Vec<_>) =
            results.types().map(|ty| self.fresh(ty)).unzip();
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
        values.drain(results.items.len()..).for_each(|float| self.push_float(float));
        values.into_iter().for_each(|result| self.push(result));
        Ok(())
    }

    /// The instance that takes as many of the cached items as the lambda has use for.
    fn find_instance(&mut self, lambda: LambdaId) -> Step<InstanceId> {
        loop {
            let wanted = self.analysis.wanted[lambda.0 as usize];
            self.gather_arguments(lambda, wanted)?;
            let cached = &self.state.stack.cached;
            let (kept, passed) = cached.split_at(cached.len().saturating_sub(wanted.items));
            // The entry is as if all were in memory, which it will be if the callee looks there.
            let mut memory = self.state.stack.memory.unwrap_or_default();
            kept.iter().for_each(|value| memory.add(&value.ty, 1));
            let items = passed.iter().map(|value| value.ty).collect();
            let floats = wanted.floats.min(self.state.floats.len());
            let callee =
                self.analysis.instance(lambda, Passed { items, floats }, self.version.distrusts);
            let variables = self.visible_variables();
            self.analysis.enter(callee, Boundary { memory, variables });
            if self.analysis.wanted[lambda.0 as usize] == wanted {
                return Ok(callee);
            }
        }
    }

    /// Caches the arguments that can be had without risking an underflow before its time.
    fn gather_arguments(&mut self, lambda: LambdaId, wanted: Wanted) -> Step {
        let missing = wanted.items.saturating_sub(self.state.stack.cached.len());
        // A lambda that calls itself with fewer items than it got would ask for ever more.
        let may_ask = self.output.function.origin != Origin::Lambda(lambda);
        if may_ask && missing > 0 {
            self.ask_for_arguments(missing)?;
        }
        if may_ask && wanted.floats > self.state.floats.len() {
            self.ask_for_floats(wanted.floats - self.state.floats.len())?;
        }
        let available = self.state.stack.memory.map_or(0, |known| known.at_least.min(missing));
        (0..available).try_for_each(|_| self.reload())
    }
}
