//! Runs the classic part of the IR, for a bounded number of steps.

use std::collections::HashMap;

use super::ir::{
    Action, Check, Machine, Node, Offset, Op, Primitive, Target, Test, Value, Variable,
};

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
    /// Those that the passes bring in. The extension's registers are left to the run.
    temporaries: HashMap<Variable, i64>,
}

impl<'a> Evaluator<'a> {
    pub fn new(machine: Machine, input: &'a [u8], fuel: usize) -> Evaluator<'a> {
        Evaluator {
            machine,
            input,
            fuel,
            pointer: 0,
            tape: HashMap::new(),
            output: Vec::new(),
            temporaries: HashMap::new(),
        }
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
            Value::Variable(variable) => {
                self.temporaries.get(variable).copied().ok_or(Stop::NeedsRun)
            }
            Value::Text(_) => Err(Stop::NeedsRun),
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
        let result = match (action.primitive, &action.inputs[..]) {
            (Primitive::PutByte, [byte]) => return self.put(0, byte),
            (Primitive::PutText, _) => {
                return action.letters().try_for_each(|(letter, shift)| self.put(letter, shift));
            }
            (Primitive::Read, _) => {
                self.input.split_off_first().copied().ok_or(Stop::NeedsRun)?.into()
            }
            (Primitive::Copy, [value]) => self.value(value)?,
            (Primitive::Add, [a, b]) => self.value(a)?.wrapping_add(self.value(b)?),
            (Primitive::Subtract, [a, b]) => self.value(a)?.wrapping_sub(self.value(b)?),
            (Primitive::Multiply, [a, b]) => self.value(a)?.wrapping_mul(self.value(b)?),
            _ => return Err(Stop::NeedsRun),
        };
        match action.output {
            Some(Target::Cell(cell)) => {
                _ = self
                    .tape
                    .insert(self.pointer + cell, result as u32 & self.machine.width.maximum())
            }
            Some(Target::Variable(variable @ (Variable::Rounds | Variable::Gain))) => {
                _ = self.temporaries.insert(variable, result)
            }
            _ => return Err(Stop::NeedsRun),
        }
        Ok(())
    }

    fn put(&mut self, byte: u8, shift: &Value) -> Result<(), Stop> {
        self.output.push(byte.wrapping_add(self.value(shift)? as u8));
        Ok(())
    }
}
