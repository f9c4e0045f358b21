//! One lambda, specialised for one list of argument types.

use std::collections::{BTreeSet, HashMap};

use super::floats::Floating;
use super::loops::{Head, Site};
use super::state::{Memory, VariableTypes};
use crate::stack::flow::{Function, Origin, VariableSet};
use crate::stack::ir::{Kinds, Type};

pub type InstanceId = usize;

/// The types of what passes in or out on top of the stack, and how many floats pass beside them.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Passed {
    pub items: Vec<Type>,
    pub floats: usize,
}

impl Passed {
    /// In the order of the C function's parameters or results.
    pub fn types(&self) -> impl Iterator<Item = Type> {
        self.items.iter().copied().chain(std::iter::repeat_n(Type::of(Kinds::FLOAT), self.floats))
    }
}

/// How many items and floats below the top a lambda is known to reach for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Wanted {
    pub items: usize,
    pub floats: usize,
}

pub struct Instance {
    pub origin: Origin,
    /// The top of the caller's stacks.
    pub arguments: Passed,
    /// Whether it serves the calls after text has changed the kind of a variable.
    pub distrusts: bool,
    /// Covers the state at every call.
    pub entry: Option<Boundary>,
    pub summary: Summary,
    pub callers: BTreeSet<InstanceId>,
    /// What is known at its loops and labels.
    pub heads: HashMap<Site, Head>,
    pub floating: HashMap<Site, Floating>,
    /// Whether it relies on the program's `Facts`.
    pub uses_facts: bool,
    /// Whether it must be walked again.
    pub stale: bool,
    /// Whether it is being walked.
    pub active: bool,
    pub code: Option<Function>,
}

/// The state outside the arguments and results, as it passes in or out.
#[derive(Clone)]
pub struct Boundary {
    pub memory: Memory,
    pub variables: VariableTypes,
}

/// All that a caller needs to know.
#[derive(Clone, Default)]
pub struct Summary {
    pub footprint: Footprint,
    /// `None` as long as no path is known to return.
    pub exit: Option<(Passed, Boundary)>,
}

/// What a function touches beside its arguments. The caller keeps all else cached.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Footprint {
    /// Why it works on the caller's stack in memory, if it does.
    pub memory: Option<&'static str>,
    pub floats: bool,
    /// Whether it may return on another stack.
    pub stacks: bool,
    pub reads: VariableSet,
    pub writes: VariableSet,
}

impl Footprint {
    pub fn variables(&self) -> VariableSet {
        self.reads | self.writes
    }
}

impl Instance {
    pub fn new(origin: Origin, arguments: Passed, distrusts: bool) -> Instance {
        Instance {
            origin,
            arguments,
            distrusts,
            entry: None,
            summary: Summary::default(),
            callers: BTreeSet::new(),
            heads: HashMap::new(),
            floating: HashMap::new(),
            uses_facts: false,
            stale: true,
            active: false,
            code: None,
        }
    }

    /// Makes room for one more call, and says whether the instance would notice the difference.
    pub fn admit(&mut self, call: Boundary) -> bool {
        let Some(entry) = &mut self.entry else {
            self.entry = Some(call);
            return true;
        };
        let footprint = self.summary.footprint;
        let memory_grew = entry.memory.widen(&call.memory);
        let grown = entry.variables.widen(&call.variables);
        // The footprint of a walk in progress is not known yet.
        if self.active {
            return memory_grew || grown != VariableSet::default();
        }
        memory_grew && footprint.memory.is_some() || grown.meets(footprint.variables())
    }
}
