//! Keeps the cold parts of a huge program away from the C compiler.
//!
//! A C compiler needs about half a millisecond and 5 KB for each statement. Once a program has more
//! statements than [`MAX_COMPILED_SIZE`], the parts that lie in the fewest loops become tables of
//! steps, which `crt/tape/table.h` carries out. They have been through the same passes.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::source::{SourceFile, Span};
use crate::tape::call_graph::CallGraph;
use crate::tape::ir::{
    Action, Block, Factor, Op, Polynomial, Primitive, Program, Relation, Role, Side, Target, Test,
    Value, Variable, Width,
};

/// About ten seconds and 300 MB of gcc's.
const MAX_COMPILED_SIZE: usize = 20_000;

/// These two are `BFC_TAPE_ROW_BYTES`, less its NUL, and `BFC_TAPE_MAX_OPERANDS`.
const ROW_BYTES: usize = 87;
const MAX_OPERANDS: usize = 256;

/// The parts that become tables.
pub fn choose(program: &Program, graph: &CallGraph) -> HashSet<usize> {
    let size = |number: usize| program.functions[number].body.summary().size;
    let mut excess = program.size().saturating_sub(MAX_COMPILED_SIZE);
    if excess == 0 {
        return HashSet::new();
    }
    let mut loops_around = vec![0; program.functions.len()];
    let mut calls = vec![0; program.functions.len()];
    let mut parts = Vec::new();
    for &number in graph.order.iter().rev() {
        let function = &program.functions[number];
        let innermost = deepest(&function.body, loops_around[number], &mut |callee, loops| {
            loops_around[callee] = loops.max(loops_around[callee]);
            calls[callee] += 1;
        });
        let width = program.machine.width;
        let takes_pointer = function.inputs == Variable::Pointer.into();
        if matches!(function.role, Role::Part { .. })
            && takes_pointer
            && encode(&function.body, width, &mut || (0, 0)).is_some()
        {
            parts.push((number, innermost));
        }
    }
    parts.sort_by_key(|&(number, innermost)| (innermost, calls[number], Reverse(number)));
    let cold = parts.into_iter().map(|(number, _)| number).take_while(|&number| {
        let is_needed = excess > 0;
        excess = excess.saturating_sub(size(number));
        is_needed
    });
    cold.collect()
}

/// In how many loops the deepest statement lies. Also reports that number for each call.
fn deepest(block: &Block, loops: usize, report: &mut impl FnMut(usize, usize)) -> usize {
    let mut most = loops;
    for node in block.nodes() {
        if let Op::Call(call) = &node.op {
            report(call.function, loops);
        }
        let inside = loops + usize::from(matches!(node.op, Op::Loop(_)));
        most = node.op.blocks().map(|inner| deepest(inner, inside, report)).fold(most, usize::max);
    }
    most
}

/// The table of a part as rows of text, with the positions of one of its calls.
pub fn rows(body: &Block, width: Width, positions: &[Span], file: &SourceFile) -> Vec<String> {
    let mut positions = positions.iter().map(|span| file.line_column(span.range().start));
    let steps = encode(body, width, &mut || positions.next().unwrap_or_default());
    let mut rows = vec![String::new()];
    for (letter, number) in steps.unwrap_or_default() {
        let step = if number == 0 { letter.to_string() } else { format!("{letter}{number}") };
        match rows.last_mut() {
            Some(row) if row.len() + step.len() <= ROW_BYTES => row.push_str(&step),
            _ => rows.push(step),
        }
    }
    rows
}

/// `None` if the block does anything that a table cannot.
fn encode(
    block: &Block,
    width: Width,
    position: &mut dyn FnMut() -> (usize, usize),
) -> Option<Vec<(char, i64)>> {
    let mut encoder = Encoder { width, steps: Vec::new(), position };
    encoder.block(block)?;
    Some(encoder.steps)
}

/// Writes postfix steps. `crt/tape/table.h` says what each letter does.
struct Encoder<'a> {
    width: Width,
    steps: Vec<(char, i64)>,
    /// The line and the column of the next check.
    position: &'a mut dyn FnMut() -> (usize, usize),
}

impl Encoder<'_> {
    fn step(&mut self, letter: char, number: i64) {
        self.steps.push((letter, number));
    }

    fn block(&mut self, block: &Block) -> Option<()> {
        block.nodes().iter().try_for_each(|node| self.op(&node.op))
    }

    fn op(&mut self, op: &Op) -> Option<()> {
        match op {
            Op::Update(update) => {
                update
                    .iter()
                    .enumerate()
                    .try_for_each(|(held, (_, value))| self.value(value, held))?;
                update.iter().rev().for_each(|&(cell, _)| self.step('s', cell));
            }
            Op::Move(distance) => self.step('m', *distance),
            Op::Check(check) => {
                self.value(check.guard.as_deref().unwrap_or(&self.width.constant(1)), 0)?;
                let (line, column) = (self.position)();
                self.step(if check.side == Side::Left { 'L' } else { 'R' }, check.cell);
                self.steps.extend([(':', line as i64), (':', column as i64)]);
            }
            Op::Print(bytes) => self.steps.extend(bytes.iter().map(|&byte| ('W', byte.into()))),
            Op::Act(action) => self.action(action)?,
            Op::Loop(repeat) => {
                let start = self.steps.len();
                self.step('c', repeat.cell);
                self.skippable('z', 1, &repeat.body)?;
                self.step('j', start as i64 - self.steps.len() as i64 - 1);
            }
            Op::If(branch) => {
                let has_else = !branch.otherwise.nodes().is_empty();
                self.value(&self.truth(&branch.test)?, 0)?;
                self.skippable('z', has_else.into(), &branch.then)?;
                if has_else {
                    self.skippable('j', 0, &branch.otherwise)?;
                }
            }
            Op::Seek(_) | Op::Call(_) | Op::Label(_) | Op::Goto(_) => return None,
        }
        Some(())
    }

    /// A block after a jump over it and over `more` steps.
    fn skippable(&mut self, jump: char, more: i64, block: &Block) -> Option<()> {
        self.step(jump, 0);
        let start = self.steps.len();
        self.block(block)?;
        self.steps[start - 1].1 = (self.steps.len() - start) as i64 + more;
        Some(())
    }

    fn action(&mut self, Action { primitive, inputs, output }: &Action) -> Option<()> {
        self.value(&self.cells(inputs.first()?)?, 0)?;
        match (primitive, output) {
            (Primitive::PutByte, _) => self.step('w', 0),
            (Primitive::Read, Some(Target::Cell(cell))) => self.step('r', *cell),
            _ => return None,
        }
        Some(())
    }

    fn cells(&self, value: &Value) -> Option<Polynomial> {
        match value {
            Value::Constant(number) if (0..=self.width.maximum().into()).contains(number) => {
                Some(self.width.constant(*number))
            }
            _ => value.cells().cloned(),
        }
    }

    /// A value that is not zero if the test holds.
    fn truth(&self, test: &Test) -> Option<Polynomial> {
        let one = self.width.constant(1);
        test.as_nonzero().cloned().or_else(|| {
            test.0.iter().try_fold(one.clone(), |all, part| {
                let differs = (&self.cells(&part.left)? - &self.cells(&part.right)?).is_nonzero();
                match part.relation {
                    Relation::Unequal => Some(&all * &differs),
                    Relation::Equal => Some(&all * &(&one - &differs)),
                    _ => None,
                }
                .filter(|all| all.weight() < MAX_OPERANDS)
            })
        })
    }

    /// Pushes a value onto the `held` ones.
    fn value(&mut self, value: &Polynomial, held: usize) -> Option<()> {
        let working = Some(held + 3).filter(|&most| most < MAX_OPERANDS)?;
        let width = self.width;
        for (index, term) in value.terms().iter().enumerate() {
            for (index, factor) in term.factors.iter().enumerate() {
                factor.operands().iter().try_for_each(|operand| self.value(operand, working))?;
                match factor {
                    Factor::Cell(cell) => self.step('c', *cell),
                    Factor::NonZero(_) => self.step('n', 0),
                    Factor::Least(_) => self.step('l', 0),
                }
                self.steps.extend((index > 0).then_some(('*', 0)));
            }
            self.steps
                .extend((term.coefficient != 1).then_some(('x', width.signed(term.coefficient))));
            self.steps.extend((index > 0).then_some(('&', 0)));
        }
        match (value.terms(), width.signed(value.constant_term())) {
            ([], constant) => self.step('k', constant),
            (_, 0) => {}
            (_, constant) => self.step('a', constant),
        }
        Some(())
    }
}
