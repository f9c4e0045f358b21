//! Stack effects, measured between two points of a walk.

use std::fmt;

use super::state::{Stack, State, Value};
use super::walker::Walker;
use crate::stack::flow::StackEffect;
use crate::stack::ir::{Kinds, LambdaId, Type};

/// How many items are taken and how many are given, of integers and then of floats.
pub type Counts = [(usize, usize); 2];

/// Whether what is said of one stack fits what the code does. It may name items that the code
/// leaves alone.
pub fn describes(said: (usize, usize), done: (usize, usize)) -> bool {
    said.0 >= done.0 && said.0 + done.1 == said.1 + done.0
}

#[derive(Clone)]
pub struct Effect {
    pub items: Change,
    pub floats: Change,
    pub(super) is_tagged: bool,
    /// Whether it may throw a code that is never 0, and so not return.
    pub(super) throws: bool,
}

#[derive(Clone, Default)]
pub struct Change {
    pub(super) takes: Vec<Value>,
    pub(super) gives: Vec<Value>,
}

impl Change {
    pub fn counts(&self) -> (usize, usize) {
        (self.takes.len(), self.gives.len())
    }

    fn between(before: &Stack, after: &Stack, unknown: Value) -> Option<Change> {
        let top = |stack: &Stack| {
            stack.clone().take((stack.height - after.lowest).unsigned_abs(), unknown)
        };
        before.is_comparable(after).then(|| Change { takes: top(before), gives: top(after) })
    }
}

impl Effect {
    pub fn counts(&self) -> Counts {
        [self.items.counts(), self.floats.counts()]
    }

    /// The effect of pushing a number, and then having this one.
    pub fn after_a_number(mut self) -> Effect {
        if self.items.takes.pop().is_none() {
            self.items.gives.insert(0, Value::of(Type::of(Kinds::INT)));
        }
        self
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = |items: &[Value], floats: &[Value]| {
            let of_item = |item: &Value| match item.ty.kinds() {
                kinds if self.is_tagged || kinds == Kinds::LAMBDA => kinds,
                _ => Kinds::INT,
            };
            Vec::from_iter(items.iter().map(of_item).chain(floats.iter().map(|_| Kinds::FLOAT)))
        };
        let (takes, gives) = (
            kinds(&self.items.takes, &self.floats.takes),
            kinds(&self.items.gives, &self.floats.gives),
        );
        StackEffect { takes, gives: Some(gives), in_memory: None }.fmt(f)
    }
}

/// The state at which a lambda began.
pub struct Mark {
    pub lambda: LambdaId,
    stacks: [Stack; 2],
    level: usize,
    last_throw: usize,
}

impl Mark {
    pub fn set(lambda: LambdaId, state: &mut State) -> Mark {
        let stacks = [&mut state.stack, &mut state.floats].map(|stack| {
            let before = stack.clone();
            stack.lowest = stack.height;
            before
        });
        Mark { lambda, stacks, level: state.outer.len(), last_throw: state.last_throw }
    }
}

impl Walker<'_> {
    /// What has happened since a mark, if that is known.
    pub fn measure(&self, mark: Mark, state: &mut State) -> Option<Effect> {
        let [items, floats] =
            [(&mark.stacks[0], &mut state.stack), (&mark.stacks[1], &mut state.floats)].map(
                |(before, after)| {
                    let change = Change::between(before, after, self.unknown);
                    after.lowest = after.lowest.min(before.lowest);
                    change
                },
            );
        let (is_tagged, throws) =
            (self.program.dialect.tagged, state.last_throw != mark.last_throw);
        Some(Effect { items: items?, floats: floats?, is_tagged, throws })
            .filter(|_| mark.level == state.outer.len())
    }

    /// Keeps an effect that a lambda was seen to have, to show it to the user.
    pub fn observe(&mut self, lambda: LambdaId, seen: Option<Effect>) {
        let shown = &mut self.observed[lambda.0 as usize];
        match (&mut *shown, seen) {
            (None, seen) => *shown = Some(seen),
            (Some(Some(old)), Some(new)) if old.counts() == new.counts() => {
                let olds = old.items.takes.iter_mut().chain(&mut old.items.gives);
                olds.zip(new.items.takes.iter().chain(&new.items.gives))
                    .for_each(|(old, new)| _ = old.ty.widen(&new.ty));
            }
            _ => *shown = Some(None),
        }
    }
}
