//! Infers how many entries each function takes from the stack, through recursion too.

use crate::tape::ir::{Block, MAX_SLOTS, Op, Primitive, Program, Value, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    /// Neither the function nor its callees use the stack.
    None,
    Slots {
        arguments: u8,
    },
    Memory,
}

/// The depth of the stack and the mark, both counted from the depth at the function's start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Level {
    pub depth: i64,
    pub mark: i64,
}

impl Level {
    pub fn changed_by(self, entries: i64) -> Level {
        Level { depth: self.depth + entries, mark: self.mark.min(self.depth + entries) }
    }

    pub fn released(self) -> Level {
        Level { depth: self.mark, ..self }
    }
}

pub fn changes_stack(op: &Op) -> bool {
    matches!(op, Op::Act(action) if !action.primitive.definition().state.is_empty())
}

pub fn frames(program: &Program) -> Vec<Frame> {
    let graph = program.call_graph();
    let mut frames = vec![None; program.functions.len()];
    // A path through a call that is not yet understood is left out at first. What is still not
    // understood after that never returns.
    for not_understood in [None, Some(Frame::Memory)] {
        graph.settle_upward(|number| {
            let found = frame_of(&program.functions[number].body, &frames).or(not_understood);
            let frame = match (frames[number], found) {
                (Some(Frame::None) | None, _) => found,
                (earlier, _) if earlier == found => found,
                _ => Some(Frame::Memory),
            };
            std::mem::replace(&mut frames[number], frame) != frame
        });
    }
    frames.into_iter().map(|frame| frame.unwrap_or(Frame::Memory)).collect()
}

fn frame_of(body: &Block, frames: &[Option<Frame>]) -> Option<Frame> {
    let mut walk = Walk { frames, highest: 0, uses_stack: false };
    match walk.block(body, Level::default()) {
        Ok(_) if !walk.uses_stack => Some(Frame::None),
        Ok(end) if walk.highest - end.mark <= MAX_SLOTS.into() => {
            Some(Frame::Slots { arguments: -end.mark as u8 })
        }
        Ok(_) | Err(Lost::Varies) => Some(Frame::Memory),
        Err(Lost::NotUnderstood) => None,
    }
}

/// Why a path has no level.
enum Lost {
    NotUnderstood,
    Varies,
}

struct Walk<'a> {
    frames: &'a [Option<Frame>],
    highest: i64,
    uses_stack: bool,
}

impl Walk<'_> {
    fn block(&mut self, block: &Block, start: Level) -> Result<Level, Lost> {
        block.nodes().iter().try_fold(start, |level, node| {
            let level = self.step(&node.op, level)?;
            self.highest = self.highest.max(level.depth);
            Ok(level)
        })
    }

    fn step(&mut self, op: &Op, level: Level) -> Result<Level, Lost> {
        if op.values().any(|value| *value == Value::Variable(Variable::Depth)) {
            return Err(Lost::Varies);
        }
        self.uses_stack |= changes_stack(op);
        match op {
            Op::Act(action) => match action.primitive {
                Primitive::Push => Ok(level.changed_by(1)),
                Primitive::Pop => Ok(level.changed_by(-1)),
                Primitive::Release => Ok(level.released()),
                other if other.shows_state() || changes_stack(op) => Err(Lost::Varies),
                _ => Ok(level),
            },
            Op::Call(call) => match self.frames[call.function].ok_or(Lost::NotUnderstood)? {
                Frame::None => Ok(level),
                Frame::Slots { arguments } => {
                    self.uses_stack = true;
                    Ok(level.changed_by(-i64::from(arguments)))
                }
                Frame::Memory => Err(Lost::Varies),
            },
            Op::Loop(repeat) => agree(Ok(level), self.block(&repeat.body, level)),
            Op::If(branch) => {
                agree(self.block(&branch.then, level), self.block(&branch.otherwise, level))
            }
            Op::Label(_) | Op::Goto(_) => agree(Ok(level), Ok(Level::default())),
            _ => Ok(level),
        }
    }
}

fn agree(first: Result<Level, Lost>, second: Result<Level, Lost>) -> Result<Level, Lost> {
    match (first, second) {
        (Err(Lost::NotUnderstood), other) | (other, Err(Lost::NotUnderstood)) => other,
        (Ok(first), Ok(second)) if first == second => Ok(first),
        _ => Err(Lost::Varies),
    }
}
