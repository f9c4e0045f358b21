//! Runs the classic part of the IR, for a bounded number of steps.

use std::collections::HashMap;

use super::ir::{Action, Check, Machine, Node, Offset, Op, Primitive, Target, Test, Value};

/// Why an evaluation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfRange,
    OutOfFuel,
    /// It needs what only a run can give, such as more input.
    NeedsRun,
}

pub struct Evaluator<'a> {
    machine: Machine,
    input: &'a [u8],
    fuel: usize,
    pub pointer: i64,
    /// The cells that were ever written.
    pub tape: HashMap<i64, u32>,
    pub output: Vec<u8>,
}

impl<'a> Evaluator<'a> {
    pub fn new(machine: Machine, input: &'a [u8], fuel: usize) -> Evaluator<'a> {
        Evaluator { machine, input, fuel, pointer: 0, tape: HashMap::new(), output: Vec::new() }
    }

    pub fn run(&mut self, nodes: &[Node]) -> Result<(), Stop> {
        nodes.iter().try_for_each(|node| self.step(&node.op))
    }

    pub fn step(&mut self, op: &Op) -> Result<(), Stop> {
        self.spend(1)?;
        match op {
            Op::Update(update) => {
                self.spend(update.len())?;
                let cell = |cell| self.cell(cell);
                let values =
                    update.iter().map(|(at, value)| (self.pointer + at, value.evaluate(&cell)));
                let values: Vec<_> = values.collect();
                self.tape.extend(values);
            }
            Op::Move(distance) => self.pointer += distance,
            Op::Check(check) if self.fails(check) => return Err(Stop::OutOfRange),
            Op::Check(_) => {}
            Op::Print(bytes) => {
                self.spend(bytes.len())?;
                self.output.extend(bytes);
            }
            Op::Act(action) => self.act(action)?,
            Op::Loop(repeat) => {
                while self.cell(repeat.cell) != 0 {
                    self.spend(1)?;
                    self.run(repeat.body.nodes())?;
                }
            }
            Op::If(branch) => {
                let taken =
                    if self.holds(&branch.test)? { &branch.then } else { &branch.otherwise };
                self.run(taken.nodes())?;
            }
            Op::Seek(_) | Op::Call(_) | Op::Label(_) | Op::Goto(_) => return Err(Stop::NeedsRun),
        }
        Ok(())
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(steps).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }

    fn cell(&self, offset: Offset) -> u32 {
        self.tape.get(&(self.pointer + offset)).copied().unwrap_or(0)
    }

    fn value(&self, value: &Value) -> Result<i64, Stop> {
        match value {
            Value::Constant(constant) => Ok(*constant),
            Value::Cells(cells) => Ok(cells.evaluate(&|cell| self.cell(cell)).into()),
            Value::Variable(_) | Value::Text(_) => Err(Stop::NeedsRun),
        }
    }

    fn fails(&self, check: &Check) -> bool {
        self.machine.room(self.pointer + check.cell, check.side) < 0
            && check.guard.as_ref().is_none_or(|guard| guard.evaluate(&|cell| self.cell(cell)) != 0)
    }

    fn holds(&self, test: &Test) -> Result<bool, Stop> {
        test.0.iter().try_fold(true, |all, one| {
            Ok(all && one.relation.holds(self.value(&one.left)?, self.value(&one.right)?))
        })
    }

    fn act(&mut self, action: &Action) -> Result<(), Stop> {
        match (action.primitive, &action.inputs[..], action.output) {
            (Primitive::PutByte, [byte], _) => self.output.push(self.value(byte)? as u8),
            (Primitive::Read, _, Some(Target::Cell(cell))) => {
                let (&byte, rest) = self.input.split_first().ok_or(Stop::NeedsRun)?;
                self.tape.insert(self.pointer + cell, byte.into());
                self.input = rest;
            }
            _ => return Err(Stop::NeedsRun),
        }
        Ok(())
    }
}
