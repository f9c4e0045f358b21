//! What is known at one point of a function.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::stack::flow::{Expr, LocalId, Place, VariableSet};
use crate::stack::ir::{Constant, Slot, Type, VariableId};

/// How many items the stack in memory can be known to hold. More would only slow the analysis.
const MAX_KNOWN_DEPTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Constant(Constant),
    Local(LocalId),
}

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub operand: Operand,
    pub ty: Type,
}

impl Value {
    pub fn constant(constant: Constant) -> Value {
        Value { operand: Operand::Constant(constant), ty: Type::of_constant(constant) }
    }

    pub fn int(value: i64) -> Value {
        Value::constant(Constant::Int(value))
    }

    pub fn as_int(&self) -> Option<i64> {
        match self.operand {
            Operand::Constant(Constant::Int(value)) => Some(value),
            _ => None,
        }
    }

    pub fn expr(&self) -> Expr {
        match self.operand {
            Operand::Constant(constant) => Expr::Constant(constant),
            Operand::Local(local) => Expr::Read(Place::Local(local), self.ty.kinds()),
        }
    }
}

#[derive(Clone)]
pub struct State {
    /// The current stack.
    pub stack: Stack,
    /// The stacks below it that this function knows of, the one it was called on first.
    pub outer: Vec<Stack>,
    /// The cached top of the float stack.
    pub floats: Vec<Value>,
    pub slots: BTreeMap<Slot, Value>,
    pub variables: VariableTypes,
    /// Whether the stack in memory is still as the caller left it, so that a pop from it could
    /// have been an argument.
    pub pristine: bool,
}

#[derive(Clone, Default)]
pub struct Stack {
    pub cached: Vec<Value>,
    /// The part in memory. Without one, the stack does not exist at run time at all.
    pub memory: Option<Memory>,
    /// Whether it is dropped rather than put on the stack below, which may then stay cached.
    pub isolated: bool,
    pub scope: Bindings,
}

/// Where a stack's scoped variables are.
#[derive(Clone, Default)]
pub enum Bindings {
    /// It has none of its own that this function knows of.
    #[default]
    Inherited,
    /// In these values, one for each scoped variable. The globals still hold an outer scope's.
    Cached(Vec<Value>),
    /// In the globals, whose outer values the runtime has saved.
    Saved,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    /// Covers every item.
    pub items: Type,
    /// How many items there surely are.
    pub at_least: usize,
}

impl Memory {
    pub fn add(&mut self, ty: &Type, count: usize) {
        self.items.widen(ty);
        self.at_least = MAX_KNOWN_DEPTH.min(self.at_least + count);
    }

    pub fn widen(&mut self, other: &Memory) -> bool {
        let shallower = other.at_least < self.at_least;
        self.at_least = self.at_least.min(other.at_least);
        self.items.widen(&other.items) | shallower
    }
}

/// The type of each tracked variable. Shared until one changes.
#[derive(Clone, Default)]
pub struct VariableTypes(Rc<Vec<Type>>);

impl VariableTypes {
    pub fn new(types: &[Type]) -> VariableTypes {
        VariableTypes(Rc::new(types.iter().copied().take(VariableSet::TRACKED).collect()))
    }

    pub fn get(&self, index: usize) -> Option<Type> {
        self.0.get(index).copied()
    }

    pub fn set(&mut self, index: usize, ty: Type) {
        if self.0.get(index).is_some_and(|old| *old != ty) {
            Rc::make_mut(&mut self.0)[index] = ty;
        }
    }

    pub fn indices(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    /// Gives the variables whose types grew.
    pub fn widen(&mut self, other: &VariableTypes) -> VariableSet {
        let mut grown = VariableSet::default();
        if !Rc::ptr_eq(&self.0, &other.0) {
            for (index, theirs) in other.0.iter().enumerate() {
                let mut ty = self.0[index];
                if ty.widen(theirs) {
                    self.set(index, ty);
                    grown |= VariableSet::of(VariableId(index as u32));
                }
            }
        }
        grown
    }
}

/// Where a value stands in a state, in terms that outlast one walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    Cached { level: usize, from_top: usize },
    Scoped { level: usize, index: usize },
    Float { from_top: usize },
    Slot(Slot),
}

impl State {
    pub fn new(cached: Vec<Value>, memory: Memory, variables: VariableTypes) -> State {
        let stack = Stack { cached, memory: Some(memory), ..Stack::default() };
        State {
            stack,
            outer: Vec::new(),
            floats: Vec::new(),
            slots: BTreeMap::new(),
            variables,
            pristine: true,
        }
    }

    /// The index of the current stack among the known ones.
    pub fn level(&self) -> usize {
        self.outer.len()
    }

    pub fn stack_at(&mut self, level: usize) -> &mut Stack {
        self.outer.get_mut(level).unwrap_or(&mut self.stack)
    }

    pub fn stacks(&self) -> impl DoubleEndedIterator<Item = &Stack> {
        self.outer.iter().chain([&self.stack])
    }

    pub fn values_mut(&mut self) -> Vec<(Position, &mut Value)> {
        let mut values = Vec::new();
        for (level, stack) in self.outer.iter_mut().chain([&mut self.stack]).enumerate() {
            let cached = stack.cached.iter_mut().rev().enumerate().rev();
            values.extend(
                cached.map(|(from_top, value)| (Position::Cached { level, from_top }, value)),
            );
            if let Bindings::Cached(bound) = &mut stack.scope {
                values.extend(
                    bound
                        .iter_mut()
                        .enumerate()
                        .map(|(index, value)| (Position::Scoped { level, index }, value)),
                );
            }
        }
        let floats = self.floats.iter_mut().rev().enumerate().rev();
        values.extend(floats.map(|(from_top, value)| (Position::Float { from_top }, value)));
        values.extend(self.slots.iter_mut().map(|(&slot, value)| (Position::Slot(slot), value)));
        values
    }

    /// Changes every copy of an operand, of which a test has told more.
    pub fn refine(&mut self, operand: Operand, change: impl Fn(&mut Value)) {
        self.values_mut()
            .into_iter()
            .filter(|(_, value)| value.operand == operand)
            .for_each(|(_, value)| change(value));
    }

    /// Replaces the top item if it is `operand`, whose value a test has told.
    ///
    /// Deeper copies are left alone: they would only differ from the other arm's where paths meet.
    pub fn refine_top(&mut self, operand: Operand, value: Value) {
        if let Some(top) = self.stack.cached.last_mut().filter(|top| top.operand == operand) {
            *top = value;
        }
    }

    /// Makes room for all that `other`, which has the same layout, knows beside its values.
    pub fn widen_knowledge(&mut self, other: &State) -> bool {
        let mut changed = self.variables.widen(&other.variables) != VariableSet::default();
        changed |= self.pristine && !other.pristine;
        self.pristine &= other.pristine;
        for (level, theirs) in other.stacks().enumerate() {
            if let (Some(mine), Some(theirs)) = (&mut self.stack_at(level).memory, &theirs.memory) {
                changed |= mine.widen(theirs);
            }
        }
        changed
    }
}
