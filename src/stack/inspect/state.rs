//! What is known on the paths to one point.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::source::Span;
use crate::stack::ir::{Constant, Slot, Type, VariableId};

/// How many of the top items are followed. States are copied at every branch.
pub const MAX_KNOWN_ITEMS: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub struct Value {
    pub ty: Type,
    pub constant: Option<Constant>,
}

impl Value {
    pub fn of(ty: Type) -> Value {
        Value { ty, constant: ty.constant() }
    }

    pub fn constant(constant: Constant) -> Value {
        Value { ty: Type::of_constant(constant), constant: Some(constant) }
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.constant?.as_integer()
    }

    /// Makes room for another value, and says whether that changed anything.
    fn widen(&mut self, other: &Value) -> bool {
        let differs = self.constant.take_if(|own| Some(*own) != other.constant).is_some();
        self.ty.widen(&other.ty) | differs
    }
}

/// What a stack's height is counted from.
#[derive(Clone, Copy, PartialEq)]
pub enum Floor {
    /// Its bottom.
    Empty,
    /// Its height when the lambda began.
    Arguments,
    /// Two paths of different heights have met, and nothing since could have evened them.
    Uneven(Unevenness),
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Unevenness {
    pub place: Meeting,
    pub difference: usize,
    /// Whether the top item may tell the paths apart, as with `x true` and `false`.
    pub has_flag: bool,
}

/// Where paths meet.
#[derive(Clone, Copy, PartialEq)]
pub enum Meeting {
    Branches(Span),
    Rounds(Span),
    Exits(Span),
}

#[derive(Clone)]
pub struct Stack {
    /// The top items, as far as anything is known of them.
    pub known: Vec<Value>,
    pub height: isize,
    /// The least height that has been reached for.
    pub lowest: isize,
    pub floor: Floor,
    /// How often the height has been lost. Two heights of one path compare if this is the same.
    pub losses: usize,
}

impl Stack {
    pub fn on(floor: Floor) -> Stack {
        Stack { known: Vec::new(), height: 0, lowest: 0, floor, losses: 0 }
    }

    pub fn push(&mut self, value: Value) {
        self.known.drain(..self.known.len().saturating_sub(MAX_KNOWN_ITEMS - 1));
        self.known.push(value);
        self.height += 1;
    }

    pub fn lacks(&self, count: usize) -> bool {
        self.floor == Floor::Empty && self.height < count as isize
    }

    /// The top `count` items, deepest first.
    pub fn take(&mut self, count: usize, unknown: Value) -> Vec<Value> {
        let mut items = vec![unknown; count.saturating_sub(self.known.len())];
        items.extend(self.known.drain(self.known.len().saturating_sub(count)..));
        self.height -= count as isize;
        self.lowest = self.lowest.min(self.height);
        items
    }

    pub fn restart(&mut self, floor: Floor) {
        *self = Stack { losses: self.losses + 1, ..Stack::on(floor) };
    }

    pub fn is_comparable(&self, other: &Stack) -> bool {
        (self.floor, self.losses) == (other.floor, other.losses)
    }

    /// `place` is `None` if one of the paths may in truth never get here.
    fn merge(&mut self, other: &Stack, place: Option<Meeting>) -> bool {
        let before = (self.floor, self.known.len());
        if !self.is_comparable(other) || self.height != other.height {
            self.floor = self.uneven_floor(other, place).map_or(Floor::Unknown, Floor::Uneven);
            self.losses = self.losses.max(other.losses) + 1;
        }
        self.lowest = self.lowest.min(other.lowest);
        self.known.drain(..self.known.len().saturating_sub(other.known.len()));
        let pairs = self.known.iter_mut().rev().zip(other.known.iter().rev());
        pairs.fold(false, |changed, (own, theirs)| own.widen(theirs) | changed)
            || before != (self.floor, self.known.len())
    }

    fn uneven_floor(&self, other: &Stack, place: Option<Meeting>) -> Option<Unevenness> {
        let is_flag = |stack: &Stack| {
            stack.known.last().is_some_and(|top| matches!(top.as_integer(), Some(0 | -1)))
        };
        match (self.floor, other.floor) {
            (Floor::Arguments, Floor::Arguments) => Some(Unevenness {
                place: place?,
                difference: self.height.abs_diff(other.height),
                has_flag: is_flag(self) || is_flag(other),
            }),
            (Floor::Uneven(one), Floor::Arguments) | (Floor::Arguments, Floor::Uneven(one)) => {
                Some(one)
            }
            // A second difference on the same path may make up for the first.
            (Floor::Uneven(one), Floor::Uneven(another)) if one.place != another.place => Some(one),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct State {
    pub stack: Stack,
    pub floats: Stack,
    /// The stacks below the current one that this walk has opened it on.
    pub outer: Vec<Stack>,
    pub slots: BTreeMap<Slot, Value>,
    /// Those of which more is known here than everywhere.
    pub variables: Rc<BTreeMap<VariableId, Value>>,
    /// Tells apart the last place at which the path may have thrown a code that is never 0.
    pub last_throw: usize,
}

impl State {
    pub fn on(floor: Floor) -> State {
        let (outer, slots, variables, last_throw) = Default::default();
        State {
            stack: Stack::on(floor),
            floats: Stack::on(floor),
            outer,
            slots,
            variables,
            last_throw,
        }
    }

    pub fn lose_stacks(&mut self) {
        self.outer.clear();
        self.stack.restart(Floor::Unknown);
        self.floats.restart(Floor::Unknown);
    }

    /// Makes room for another path, and says whether that changed anything.
    pub fn merge(&mut self, other: &State, place: Meeting) -> bool {
        let place = Some(place).filter(|_| self.last_throw == other.last_throw);
        self.last_throw = self.last_throw.max(other.last_throw);
        let mut changed =
            self.stack.merge(&other.stack, place) | self.floats.merge(&other.floats, place);
        if self.outer.len() != other.outer.len() {
            changed |= !self.outer.is_empty()
                || self.stack.floor != Floor::Unknown
                || !self.stack.known.is_empty();
            self.lose_stacks();
        }
        for (own, theirs) in self.outer.iter_mut().zip(&other.outer) {
            changed |= own.merge(theirs, None);
        }
        changed |= keep_common(&mut self.slots, &other.slots);
        if !Rc::ptr_eq(&self.variables, &other.variables) {
            changed |= keep_common(Rc::make_mut(&mut self.variables), &other.variables);
        }
        changed
    }
}

fn keep_common<Key: Ord>(own: &mut BTreeMap<Key, Value>, other: &BTreeMap<Key, Value>) -> bool {
    let mut changed = false;
    own.retain(|key, value| {
        changed |= other.get(key).is_none_or(|theirs| value.widen(theirs));
        other.contains_key(key)
    });
    changed
}

/// Adds a path to those that lead to some point.
pub fn gather(paths: &mut Option<State>, path: State, place: Meeting) {
    match paths {
        Some(paths) => _ = paths.merge(&path, place),
        None => *paths = Some(path),
    }
}
