//! Recovers `if`s and loops from the jumps of a definition.
//!
//! A stretch of instructions becomes a structure if no jump enters it from outside. Any other
//! jump stays a jump to a label.

use std::collections::HashSet;
use std::ops::Range;

use super::instruction::{Body, Guard, Op};
use crate::source::Span;
use crate::stack::ir::{Block, Label, OpKind, Shuffle};

/// Deeper structures stay jumps: C compilers limit the nesting of blocks.
const MAX_DEPTH: usize = 24;

pub struct Structurer<'a> {
    body: &'a Body,
    /// For each instruction that does not jump, its IR, and for all, their place in the source.
    pieces: Vec<(Block, Span)>,
    /// For each instruction, the first and the last that jump to it.
    sources: Vec<Option<(usize, usize)>>,
    /// The labels, one for each instruction, to which no jump has been written.
    idle_labels: HashSet<Label>,
}

/// The structures around a stretch.
#[derive(Clone, Copy)]
struct Nest {
    depth: usize,
    /// The first instruction of the innermost loop, and the one after its last.
    innermost_loop: Option<(usize, usize)>,
}

pub fn structure(body: &Body, pieces: Vec<(Block, Span)>) -> Block {
    let mut structurer = Structurer {
        body,
        pieces,
        sources: vec![None; body.instructions.len()],
        idle_labels: (0..body.instructions.len() as u32).map(Label).collect(),
    };
    for index in 0..body.instructions.len() {
        if let Some(target) = structurer.target(index) {
            structurer.sources[target].get_or_insert((index, index)).1 = index;
        }
    }
    let mut block =
        structurer.block(0..body.instructions.len(), Nest { depth: 0, innermost_loop: None });
    drop_labels(&mut block, &structurer.idle_labels);
    block.pop_if(|op| matches!(op.kind, OpKind::Return));
    block
}

fn drop_labels(block: &mut Block, idle: &HashSet<Label>) {
    block.retain(|op| !matches!(op.kind, OpKind::Label(label) if idle.contains(&label)));
    block.iter_mut().flat_map(|op| op.blocks_mut()).for_each(|inner| drop_labels(inner, idle));
}

impl Structurer<'_> {
    fn op(&self, index: usize) -> &Op {
        &self.body.instructions[index].op
    }

    fn target(&self, index: usize) -> Option<usize> {
        self.op(index).target().map(|address| self.body.index_of(address))
    }

    /// Whether only instructions of `from` jump into `stretch`.
    fn is_entered_only(&self, stretch: Range<usize>, from: Range<usize>) -> bool {
        let mut sources = self.sources[stretch].iter().flatten();
        sources.all(|(first, last)| from.contains(first) && from.contains(last))
    }

    fn block(&mut self, stretch: Range<usize>, nest: Nest) -> Block {
        let mut block = Block::new();
        let mut index = stretch.start;
        while index < stretch.end {
            let span = self.pieces[index].1;
            let heads_this_loop = nest.innermost_loop.is_some_and(|(head, _)| head == index);
            if self.sources[index].is_some() && !heads_this_loop {
                block.push(OpKind::Label(Label(index as u32)).at(span));
            }
            let inner = Nest { depth: nest.depth + 1, ..nest };
            let may_nest = nest.depth < MAX_DEPTH;
            index = if let Some(end) =
                self.loop_end(index, stretch.end).filter(|_| may_nest && !heads_this_loop)
            {
                block.push(self.repeat(index..end, inner).at(span));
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

    fn repeat(&mut self, stretch: Range<usize>, nest: Nest) -> OpKind {
        let last = stretch.end - 1;
        let nest = Nest { innermost_loop: Some((stretch.start, stretch.end)), ..nest };
        let mut body = self.block(stretch.start..last, nest);
        let span = self.pieces[last].1;
        if self.sources[last].is_some() && last != stretch.start {
            body.push(OpKind::Label(Label(last as u32)).at(span));
        }
        if let Op::JumpIfZero(..) = self.op(last) {
            body.extend(self.choice(last, vec![OpKind::Break.at(span)], Block::new()));
        }
        OpKind::Loop(body)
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

    /// The conditional jump at `index`, given the code for not jumping and for jumping.
    fn choice(&self, index: usize, stay: Block, jump: Block) -> Block {
        let span = self.pieces[index].1;
        let dropping = |block: Block| {
            [vec![OpKind::Shuffle(Shuffle::DROP).at(span)], block].into_iter().flatten().collect()
        };
        let (then, otherwise) = match self.op(index) {
            Op::JumpIfZero(_, Guard::KeepsNonzero) => (stay, dropping(jump)),
            Op::JumpIfZero(_, Guard::JumpsOnNonzero) => (jump, dropping(stay)),
            _ => return vec![OpKind::If { then: stay, otherwise: jump }.at(span)],
        };
        vec![OpKind::Shuffle(Shuffle::DUP).at(span), OpKind::If { then, otherwise }.at(span)]
    }

    fn instruction(&mut self, index: usize, nest: Nest) -> Block {
        let Some(target) = self.target(index) else {
            return std::mem::take(&mut self.pieces[index].0);
        };
        let jump = if nest.innermost_loop.is_some_and(|(_, after)| after == target) {
            OpKind::Break
        } else {
            self.idle_labels.remove(&Label(target as u32));
            OpKind::Goto(Label(target as u32))
        };
        let jump = vec![jump.at(self.pieces[index].1)];
        if let Op::Jump(_) = self.op(index) { jump } else { self.choice(index, Block::new(), jump) }
    }
}
