//! Walks instances until nothing that one relies on has changed.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::facts::Facts;
use super::instance::{Boundary, Instance, InstanceId, Passed, Wanted};
use super::state::{Memory, VariableTypes};
use super::trust::fetched_by_lambdas;
use super::walker::Walker;
use super::{Mode, entries};
use crate::stack::flow::{Function, Origin, VariableSet};
use crate::stack::ir::{Block, LambdaId, OpKind, Program, Scope, VariableId};

/// How often, on average, each operation may be walked before the analysis gives up.
const WALKS_PER_OP: usize = 100;
const SPARE_WALKS: usize = 500_000;

/// How many walks may wait for their callee's. Deeper callees are queued, to spare our own stack.
const MAX_NESTED_WALKS: usize = 100;

/// How many instances a lambda gets before its further calls share one with wider arguments.
const MAX_INSTANCES: usize = 12;

pub const MAIN: InstanceId = 0;
pub const DISPATCHER: InstanceId = 1;

pub struct Analysis<'p> {
    pub program: &'p Program,
    pub mode: Mode,
    pub facts: Facts,
    pub instances: Vec<Instance>,
    /// For each lambda.
    pub wanted: Vec<Wanted>,
    /// For each lambda, whether it loops or calls.
    pub is_lengthy: Vec<bool>,
    /// The variables of which each opened stack has its own.
    pub scoped: Vec<VariableId>,
    pub fuel: usize,
    fetched: OnceCell<Vec<VariableSet>>,
    by_signature: HashMap<(LambdaId, Passed, bool), InstanceId>,
    instances_of: Vec<Vec<InstanceId>>,
    queue: Vec<InstanceId>,
    nested_walks: usize,
}

fn is_lengthy(block: &Block) -> bool {
    block.iter().any(|op| {
        matches!(op.kind, OpKind::Loop(_) | OpKind::Call | OpKind::Invoke(_))
            || op.blocks().any(is_lengthy)
    })
}

impl<'p> Analysis<'p> {
    pub fn new(program: &'p Program, mode: Mode) -> Analysis<'p> {
        let mut size = 0;
        program.for_each_op(|_| size += 1);
        Analysis {
            program,
            mode,
            facts: Facts::new(program, mode),
            instances: [Origin::Main, Origin::Dispatcher]
                .map(|origin| Instance::new(origin, Passed::default(), false))
                .into(),
            wanted: vec![Wanted::default(); program.lambdas.len()],
            is_lengthy: program.lambdas.iter().map(|lambda| is_lengthy(&lambda.body)).collect(),
            scoped: program
                .variable_ids()
                .filter(|&id| program.variable(id).scope != Scope::Global)
                .collect(),
            fuel: if mode == Mode::Plain { usize::MAX } else { SPARE_WALKS + WALKS_PER_OP * size },
            fetched: OnceCell::new(),
            by_signature: HashMap::new(),
            instances_of: vec![Vec::new(); program.lambdas.len()],
            queue: Vec::new(),
            nested_walks: 0,
        }
    }

    /// Every instance's code, by its number. Those that nothing calls in the end are among them.
    pub fn run(mut self) -> Option<Vec<Function>> {
        let memory = Memory { items: self.facts.items, at_least: 0 };
        let start = Boundary { memory, variables: VariableTypes::new(&self.facts.variables) };
        self.enter(MAIN, start.clone());
        for (index, entry) in self.program.entries().iter().enumerate() {
            self.instances.push(Instance::new(
                Origin::Entry(index),
                entries::arguments(entry),
                false,
            ));
            self.enter(self.instances.len() - 1, start.clone());
        }
        loop {
            while let Some(id) = self.queue.pop() {
                self.settle(id);
            }
            if self.fuel == 0 {
                return None;
            }
            if !std::mem::take(&mut self.facts.changed) {
                break;
            }
            for id in 0..self.instances.len() {
                if self.instances[id].uses_facts {
                    self.invalidate(id);
                }
            }
        }
        let code =
            |instance: Instance| instance.code.unwrap_or_else(|| Function::empty(instance.origin));
        Some(self.instances.into_iter().map(code).collect())
    }

    /// For each lambda, the variables that it is likely to fetch.
    pub fn fetched(&self) -> &[VariableSet] {
        self.fetched.get_or_init(|| fetched_by_lambdas(self.program))
    }

    /// The instance of `lambda` that serves these arguments.
    pub fn instance(
        &mut self,
        lambda: LambdaId,
        mut arguments: Passed,
        distrusts: bool,
    ) -> InstanceId {
        let siblings = &self.instances_of[lambda.0 as usize];
        if siblings.len() >= MAX_INSTANCES
            && !self.by_signature.contains_key(&(lambda, arguments.clone(), distrusts))
        {
            let signatures = siblings.iter().map(|&id| &self.instances[id].arguments.items);
            let count = arguments.items.len();
            for signature in signatures.filter(|signature| signature.len() == count) {
                arguments
                    .items
                    .iter_mut()
                    .zip(signature)
                    .for_each(|(mine, theirs)| _ = mine.widen(theirs));
            }
        }
        *self.by_signature.entry((lambda, arguments, distrusts)).or_insert_with_key(
            |(_, arguments, _)| {
                self.instances.push(Instance::new(
                    Origin::Lambda(lambda),
                    arguments.clone(),
                    distrusts,
                ));
                self.instances_of[lambda.0 as usize].push(self.instances.len() - 1);
                self.instances.len() - 1
            },
        )
    }

    /// Notes a call, and brings the callee's summary up to date as far as can be done now.
    pub fn enter(&mut self, id: InstanceId, call: Boundary) {
        let instance = &mut self.instances[id];
        instance.stale |= instance.admit(call);
        if self.nested_walks < MAX_NESTED_WALKS {
            self.settle(id);
        } else if instance.stale {
            self.queue.push(id);
        }
    }

    pub fn invalidate(&mut self, id: InstanceId) {
        self.instances[id].stale = true;
        self.queue.push(id);
    }

    fn settle(&mut self, id: InstanceId) {
        if self.instances[id].active {
            return;
        }
        self.instances[id].active = true;
        self.nested_walks += 1;
        while self.fuel > 0 && std::mem::take(&mut self.instances[id].stale) {
            let outcome = Walker::walk(self, id);
            if outcome.summary_changed || outcome.wants_more {
                let callers: Vec<_> = self.instances[id].callers.iter().copied().collect();
                callers.into_iter().for_each(|caller| self.invalidate(caller));
            }
            if outcome.wants_more {
                // Only a caller that has no more to give brings it back.
                self.instances[id].stale = true;
                break;
            }
        }
        self.nested_walks -= 1;
        self.instances[id].active = false;
    }
}
