//! The end of a walk: all returns agree on their results, and callers learn of them.

use super::cache::UNEVEN;
use super::instance::{Boundary, Passed, Summary};
use super::merge::{Edge, Target};
use super::nested::OTHER_STACK;
use super::state::State;
use super::walker::{Outcome, Walker};
use crate::stack::flow::{Origin, StackEffect, StmtKind};
use crate::stack::ir::Type;

/// How many results a function returns. Any below them go through memory.
const MAX_RESULTS: usize = 8;

impl Walker<'_, '_> {
    /// Writes the returns, and publishes the code and the summary.
    pub fn finish(mut self) -> Outcome {
        let old = self.analysis.instances[self.id].summary.clone();
        let mut exit = old.exit;
        let mut returns = self.arrivals(Target::Return, 0);
        let exit_changed = self.write_returns(&mut returns, &mut exit);

        let Walker { analysis, id, output, mut edges, footprint, .. } = self;
        let mut function = output.function;
        edges.splice(&mut function.body);
        let instance = &mut analysis.instances[id];
        function.effect = StackEffect {
            takes: instance.arguments.types().map(|ty| ty.kinds()).collect(),
            gives: exit.as_ref().map(|(results, _)| results.types().map(|ty| ty.kinds()).collect()),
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
        exit: &mut Option<(Passed, Boundary)>,
    ) -> bool {
        let (mut count, mut floats) = match exit {
            Some((results, _)) => (results.items.len(), results.floats),
            None => (MAX_RESULTS, MAX_RESULTS),
        };
        for edge in returns.iter_mut() {
            self.on_edge(edge, Self::tidy_for_return);
            count = count.min(edge.state.stack.cached.len());
            floats = floats.min(edge.state.floats.len());
        }
        let mut changed = false;
        for edge in returns.iter_mut() {
            self.on_edge(edge, |walker| {
                walker.spill(count, UNEVEN);
                walker.spill_floats(floats);
            });
            let State { stack, variables, .. } = &edge.state;
            let memory = stack.memory.unwrap_or_default();
            changed |= exit.is_none();
            let (results, after) = exit.get_or_insert_with(|| {
                (
                    Passed { items: vec![Type::default(); count], floats },
                    Boundary { memory, variables: variables.clone() },
                )
            });
            changed |= (results.items.len(), results.floats) != (count, floats);
            results.items.drain(..results.items.len() - count);
            results.floats = floats;
            for (result, value) in results.items.iter_mut().zip(&stack.cached) {
                changed |= result.widen(&value.ty);
            }
            changed |= after.memory.widen(&memory) && self.footprint.memory.is_some();
            changed |= after.variables.widen(variables).meets(self.footprint.writes);
        }

        let Some((results, _)) = exit else { return changed };
        let is_returned = |ty: &Type| ty.constant().is_none();
        self.output.function.results =
            results.types().filter(is_returned).map(|ty| self.shape(ty.kinds())).collect();
        for edge in returns {
            self.on_edge(edge, |walker| {
                let mut values = std::mem::take(&mut walker.state.stack.cached);
                values.append(&mut walker.state.floats);
                let returned = values.iter().zip(results.types()).filter(|(_, ty)| is_returned(ty));
                let values = returned.map(|(value, _)| walker.operand(value)).collect();
                walker.emit(StmtKind::Return(values));
            });
        }
        changed
    }

    fn tidy_for_return(&mut self) {
        if self.output.function.origin == Origin::Main {
            self.state.stack.cached.clear();
            self.state.floats.clear();
            return;
        }
        if self.state.level() > 0 {
            self.forget_stacks();
            self.footprint.memory = Some(OTHER_STACK);
        }
        if self.is_plain() {
            self.flush();
        }
    }
}
