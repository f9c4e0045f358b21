//! Recovers `if`s and loops from the jumps of a definition.
//!
//! A stretch of instructions becomes a structure if no jump enters it from outside. Any other
//! jump stays a jump to a label.

use std::collections::HashSet;
use std::ops::Range;

use super::{Kind, Node};
use crate::front::forth::decode::{Body, Op};
use crate::source::Span;

/// Deeper structures stay jumps: C compilers limit the nesting of blocks.
const MAX_DEPTH: usize = 24;

struct Structurer<'a> {
    body: &'a Body,
    /// For each instruction that does not jump, its node, and for all, their place in the source.
    pieces: Vec<(Option<Kind>, Span)>,
    /// For each instruction, the first and the last that jump to it.
    sources: Vec<Option<(usize, usize)>>,
    /// The labels, one for each instruction, to which no jump has been written.
    idle_labels: HashSet<u32>,
}

/// The structures around a stretch.
#[derive(Clone, Copy)]
struct Nest {
    depth: usize,
    /// The first instruction of the innermost loop, and the one after its last.
    innermost_loop: Option<(usize, usize)>,
}

pub fn structure(body: &Body, pieces: Vec<(Option<Kind>, Span)>) -> Vec<Node> {
    let mut structurer = Structurer {
        body,
        pieces,
        sources: vec![None; body.instructions.len()],
        idle_labels: (0..body.instructions.len() as u32).collect(),
    };
    for index in 0..body.instructions.len() {
        if let Some(target) = structurer.target(index) {
            structurer.sources[target].get_or_insert((index, index)).1 = index;
        }
    }
    let mut block =
        structurer.block(0..body.instructions.len(), Nest { depth: 0, innermost_loop: None });
    // Only now is it known which jumps have stayed jumps.
    drop_labels(&mut block, &structurer.idle_labels);
    block.pop_if(|last| matches!(last.kind, Kind::Exit));
    block
}

fn drop_labels(block: &mut Vec<Node>, idle: &HashSet<u32>) {
    block.retain_mut(|node| {
        match &mut node.kind {
            Kind::Loop(body) => drop_labels(body, idle),
            Kind::If(_, stay, jump) => {
                [stay, jump].into_iter().for_each(|arm| drop_labels(arm, idle))
            }
            _ => {}
        }
        !matches!(node.kind, Kind::Label(label) if idle.contains(&label))
    });
}

impl Structurer<'_> {
    fn op(&self, index: usize) -> &Op {
        &self.body.instructions[index].op
    }

    fn target(&self, index: usize) -> Option<usize> {
        self.op(index).target().map(|place| self.body.index_of(place))
    }

    /// Whether only instructions of `from` jump into `stretch`.
    fn is_entered_only(&self, stretch: Range<usize>, from: Range<usize>) -> bool {
        let mut sources = self.sources[stretch].iter().flatten();
        sources.all(|(first, last)| from.contains(first) && from.contains(last))
    }

    fn block(&mut self, stretch: Range<usize>, nest: Nest) -> Vec<Node> {
        let mut block = Vec::new();
        let mut index = stretch.start;
        while index < stretch.end {
            // The body starts at the head too, which must not open the same loop again.
            let heads_this_loop = nest.innermost_loop.is_some_and(|(head, _)| head == index);
            if self.sources[index].is_some() && !heads_this_loop {
                block.push(self.node(index, Kind::Label(index as u32)));
            }
            let inner = Nest { depth: nest.depth + 1, ..nest };
            let may_nest = nest.depth < MAX_DEPTH;
            index = if let Some(end) =
                self.loop_end(index, stretch.end).filter(|_| may_nest && !heads_this_loop)
            {
                let repeat = self.repeat(index..end, inner);
                // A counted loop stands at its `do`.
                let is_do = |&before: &usize| matches!(self.op(before), Op::Transfer(_));
                block.push(self.node(index.checked_sub(1).filter(is_do).unwrap_or(index), repeat));
                end
            } else if let Some((then, otherwise)) =
                may_nest.then(|| self.arms(index, stretch.end, nest)).flatten()
            {
                let end = otherwise.end;
                let (then, otherwise) = (self.block(then, inner), self.block(otherwise, inner));
                block.extend(self.choice(index, then, otherwise));
                end
            } else {
                block.extend(self.instruction(index, nest));
                index + 1
            };
        }
        block
    }

    fn loop_end(&self, head: usize, limit: usize) -> Option<usize> {
        let (_, last) = self.sources[head].filter(|(_, last)| (head..limit).contains(last))?;
        self.is_entered_only(head + 1..last + 1, head..last + 1).then_some(last + 1)
    }

    fn repeat(&mut self, stretch: Range<usize>, nest: Nest) -> Kind {
        let last = stretch.end - 1;
        let nest = Nest { innermost_loop: Some((stretch.start, stretch.end)), ..nest };
        let mut body = self.block(stretch.start..last, nest);
        if self.sources[last].is_some() && last != stretch.start {
            body.push(self.node(last, Kind::Label(last as u32)));
        }
        // The jump back of `again` is the loop itself, and needs no node.
        body.extend(self.choice(last, vec![self.node(last, Kind::Leave)], Vec::new()));
        Kind::Loop(body)
    }

    /// The two arms of the conditional jump at `index`, if it has the shape of an `if`.
    fn arms(&self, index: usize, limit: usize, nest: Nest) -> Option<(Range<usize>, Range<usize>)> {
        let Op::JumpIfZero(..) = self.op(index) else { return None };
        let target = self.target(index).filter(|target| (index + 1..=limit).contains(target))?;
        if !self.is_entered_only(index + 1..target, index + 1..target) {
            return None;
        }
        let (last, only_test) = (target - 1, Some((index, index)));
        let is_break = |end| nest.innermost_loop.is_some_and(|(_, after)| after == end);
        // An `else` is a jump at the end of the first arm, over code that only the test leads to.
        let end = self.target(last).filter(|&end| {
            matches!(self.op(last), Op::Jump(_))
                && (target + 1..=limit).contains(&end)
                && !is_break(end)
                && self.sources[target] == only_test
                && self.is_entered_only(target + 1..end, target..end)
        });
        Some(match end {
            // A jump to the arm's last instruction needs its label, and so keeps the instruction.
            Some(end) if self.sources[last].is_none() => (index + 1..last, target..end),
            Some(end) => (index + 1..target, target..end),
            None => (index + 1..target, target..target),
        })
    }

    fn node(&self, index: usize, kind: Kind) -> Node {
        Node { kind, span: self.pieces[index].1 }
    }

    /// The instruction at `index` if it is a conditional jump, given the code for not jumping and
    /// for jumping.
    fn choice(&self, index: usize, stay: Vec<Node>, jump: Vec<Node>) -> Option<Node> {
        let Op::JumpIfZero(_, guard) = *self.op(index) else { return None };
        Some(self.node(index, Kind::If(guard, stay, jump)))
    }

    fn instruction(&mut self, index: usize, nest: Nest) -> Option<Node> {
        let Some(target) = self.target(index) else {
            return self.pieces[index].0.take().map(|kind| self.node(index, kind));
        };
        let jump = if nest.innermost_loop.is_some_and(|(_, after)| after == target) {
            Kind::Leave
        } else {
            self.idle_labels.remove(&(target as u32));
            Kind::Goto(target as u32)
        };
        let jump = self.node(index, jump);
        if let Op::Jump(_) = self.op(index) {
            Some(jump)
        } else {
            self.choice(index, Vec::new(), vec![jump])
        }
    }
}
