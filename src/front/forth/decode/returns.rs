//! Estimates how far down the return stack a definition may reach, even if it does not decode.
//!
//! Native calls leave no return address. So a threaded word that touches its own needs a threaded
//! caller, one that touches the next needs two levels of them, and so on.

use std::collections::HashMap;

use super::decoder::Decoder;
use super::instruction::{Body, Obstacle, Op};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::{CELL, IP, R0, RETURN_BASE, RP, RP0};

pub type Levels = u32;
const ALL_LEVELS: Levels = Levels::MAX;

/// What one pass over the cells shows, with no regard to what the callees do.
#[derive(Default)]
pub struct Sketch {
    /// What it calls or executes, and how many return addresses it has taken by then.
    calls: Vec<(Op, Levels)>,
    /// The most that it takes.
    taken: Levels,
    /// Whether some loop leaves more on the return stack each round, or less.
    grows: bool,
    shrinks: bool,
    names_stack: bool,
    names_returns: bool,
    in_compiler: bool,
}

impl Sketch {
    pub fn of(decoder: &mut Decoder, words: Words, xt: i64) -> Sketch {
        let mut sketch = Sketch { in_compiler: words.in_compiler(xt), ..Sketch::default() };
        let (extent, mut unused) = (words.body(xt), Body::default());
        let (mut depths, mut unread) = (HashMap::new(), vec![(extent.start, 0, false)]);
        while let Some((address, mut depth, goes_back)) = unread.pop() {
            if let Some(&earlier) = depths.get(&address) {
                sketch.grows |= goes_back && depth > earlier;
                sketch.shrinks |= goes_back && depth < earlier;
            } else if extent.contains(&address) {
                depths.insert(address, depth);
                // What is no instruction is most likely data that a callee steps past.
                let step = decoder.read_step(words, xt, address, &mut unused);
                let (ops, next) = step.unwrap_or((Vec::new(), address + CELL));
                ops.iter().for_each(|op| sketch.note(op, &mut depth));
                if let [Op::Literal(token)] = ops[..]
                    && words.memory.peek(next) == words.system.xt("execute")
                    && let Ok(call) = decoder.call_of(words, token.number)
                {
                    sketch.calls.extend(super::callees(&call).map(|xt| (Op::Call(xt), 0)));
                }
                let target = ops.last().and_then(Op::target);
                unread.extend(target.map(|target| (target, depth, target <= address)));
                if ops.last().is_none_or(Op::falls_through) {
                    unread.push((next, depth, false));
                }
            }
        }
        // The compiler's words call each other freely, and none reaches past its caller's items.
        sketch.calls.retain(|_| !sketch.in_compiler);
        sketch
    }

    fn note(&mut self, op: &Op, depth: &mut i64) {
        let below = |depth: i64| Levels::try_from(-depth).unwrap_or(0);
        let (takes, gives) = op.return_effect();
        self.taken = self.taken.max(below(*depth - takes as i64));
        *depth += gives as i64 - takes as i64;
        self.names_stack |= op.names_stack();
        self.names_returns |= matches!(op, Op::Literal(value)
            if [RP, RP0, R0, RETURN_BASE, IP].contains(&value.number));
        if matches!(op, Op::Call(_)) || op.executes() {
            self.calls.push((op.clone(), below(*depth)));
        }
    }

    pub fn callees(&self) -> impl Iterator<Item = i64> {
        self.calls.iter().filter_map(|(op, _)| if let Op::Call(xt) = op { Some(*xt) } else { None })
    }

    /// Native code keeps items in C locals, which no address reaches.
    pub fn obstacle(&self) -> Option<Obstacle> {
        self.names_stack.then_some(Obstacle::StackPointers)
    }

    /// The cause behind the obstacle at which decoding has stopped.
    pub fn explain(&self, obstacle: Obstacle) -> Obstacle {
        let is_uneven = (self.grows || self.shrinks) && !self.names_stack;
        if is_uneven { Obstacle::UnevenLoop } else { obstacle }
    }

    /// How many levels of callers must be threaded, now that the callees are decoded.
    pub fn levels(&self, decoder: &Decoder, obstacle: Obstacle) -> Levels {
        let own = match () {
            () if self.names_returns => ALL_LEVELS,
            // An address in a stack may go to the caller, and from `sp@` to that one's caller too.
            () if self.names_stack => self.taken.max(1 + Levels::from(self.in_compiler)),
            () if self.in_compiler => self.taken.min(1),
            () if self.shrinks && !self.grows => ALL_LEVELS,
            () => self.taken.max((obstacle == Obstacle::ReturnStack).into()),
        };
        let through_callees = self.calls.iter().filter_map(|(op, taken)| {
            let (_, levels) = decoder.hindrance(op)?;
            Some(if levels == ALL_LEVELS { levels } else { (levels - 1).saturating_add(*taken) })
        });
        through_callees.fold(own, Levels::max)
    }
}
