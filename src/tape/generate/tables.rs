//! Keeps the cold parts of a huge program away from the C compiler.
//!
//! A C compiler needs about half a millisecond and 5 KB for each statement. Once a program has more
//! statements than [`MAX_COMPILED_SIZE`], the parts that lie in the fewest loops become tables of
//! steps, which `crt/tape/table.h` carries out. They have been through the same passes.

use std::collections::HashSet;

use crate::backend::CallGraph;
use crate::source::{SourceFile, Span};
use crate::tape::ir::{
    Action, Block, Call, Factor, Op, Polynomial, Primitive, Program, Relation, Role, Side, Target,
    Test, Value, Variable, Width,
};

/// About ten seconds and 300 MB of gcc's.
const MAX_COMPILED_SIZE: usize = 20_000;

/// These two are `BFC_TAPE_ROW_BYTES`, less its NUL, and `BFC_TAPE_MAX_OPERANDS`.
const ROW_BYTES: usize = 87;
const MAX_OPERANDS: usize = 256;

/// The parts that become tables. The table of a part holds the parts that it calls.
pub fn choose(program: &Program, graph: &CallGraph) -> HashSet<usize> {
    let mut excess = program.size().saturating_sub(MAX_COMPILED_SIZE);
    let mut tabled = HashSet::new();
    if excess == 0 {
        return tabled;
    }
    for number in coldest_first(program, graph) {
        let part = &program.functions[number];
        let fits = matches!(part.role, Role::Part { .. })
            && part.inputs == Variable::Pointer.into()
            && graph.callees[number].iter().all(|callee| tabled.contains(callee))
            && Encoder::new(program, None).block(&part.body, &mut [].iter()).is_some();
        if fits && excess > 0 {
            tabled.insert(number);
            excess = excess.saturating_sub(part.body.summary().size);
        }
    }
    tabled
}

/// The functions by the number of loops around their deepest statement, each after its callees.
fn coldest_first(program: &Program, graph: &CallGraph) -> Vec<usize> {
    let (mut around, mut heat) =
        (vec![0; program.functions.len()], vec![0; program.functions.len()]);
    for &number in graph.order.iter().rev() {
        heat[number] =
            deepest(&program.functions[number].body, around[number], &mut |callee, loops| {
                around[callee] = loops.max(around[callee]);
            });
    }
    for &number in &graph.order {
        heat[number] =
            graph.callees[number].iter().map(|&callee| heat[callee]).fold(heat[number], usize::max);
    }
    let mut order = graph.order.clone();
    order.sort_by_key(|&number| heat[number]);
    order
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

/// The table for one call of a part, as rows of text.
pub fn rows(call: &Call, program: &Program, file: &SourceFile) -> Vec<String> {
    let mut encoder = Encoder::new(program, Some(file));
    encoder.call(call);
    let mut rows = vec![String::new()];
    for (letter, number) in encoder.steps {
        let step = if number == 0 { letter.to_string() } else { format!("{letter}{number}") };
        match rows.last_mut() {
            Some(row) if row.len() + step.len() <= ROW_BYTES => row.push_str(&step),
            _ => rows.push(step),
        }
    }
    rows
}

/// The positions of a part's checks, in order.
type Positions<'a> = std::slice::Iter<'a, Span>;

/// Writes postfix steps, or gives `None` for what a table cannot do. `crt/tape/table.h` says what
/// each letter means.
struct Encoder<'a> {
    program: &'a Program,
    width: Width,
    /// `None` in a trial of one part, which leaves out positions and calls.
    file: Option<&'a SourceFile>,
    steps: Vec<(char, i64)>,
}

impl<'a> Encoder<'a> {
    fn new(program: &'a Program, file: Option<&'a SourceFile>) -> Encoder<'a> {
        Encoder { program, width: program.machine.width, file, steps: Vec::new() }
    }

    fn step(&mut self, letter: char, number: i64) {
        self.steps.push((letter, number));
    }

    fn call(&mut self, call: &Call) -> Option<()> {
        self.block(&self.program.functions[call.function].body, &mut call.positions.iter())
    }

    fn block(&mut self, block: &Block, positions: &mut Positions) -> Option<()> {
        block.nodes().iter().try_for_each(|node| self.op(&node.op, positions))
    }

    fn op(&mut self, op: &Op, positions: &mut Positions) -> Option<()> {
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
                let position = self.file.zip(positions.next());
                let (line, column) =
                    position.map_or((0, 0), |(file, span)| file.line_column(span.range().start));
                self.step(if check.side == Side::Left { 'L' } else { 'R' }, check.cell);
                self.steps.extend([(':', line as i64), (':', column as i64)]);
            }
            Op::Print(bytes) => self.steps.extend(bytes.iter().map(|&byte| ('W', byte.into()))),
            Op::Act(action) => self.action(action)?,
            Op::Loop(repeat) => {
                let start = self.steps.len();
                self.step('c', repeat.cell);
                self.skippable('z', 1, &repeat.body, positions)?;
                self.step('j', start as i64 - self.steps.len() as i64 - 1);
            }
            Op::If(branch) => {
                let has_else = !branch.otherwise.nodes().is_empty();
                self.value(&self.truth(&branch.test)?, 0)?;
                self.skippable('z', has_else.into(), &branch.then, positions)?;
                if has_else {
                    self.skippable('j', 0, &branch.otherwise, positions)?;
                }
            }
            Op::Call(call) if self.file.is_some() => self.call(call)?,
            Op::Call(_) => {}
            Op::Seek(_) | Op::Label(_) | Op::Goto(_) => return None,
        }
        Some(())
    }

    /// A block after a jump over it and over `more` steps.
    fn skippable(
        &mut self,
        jump: char,
        more: i64,
        block: &Block,
        positions: &mut Positions,
    ) -> Option<()> {
        self.step(jump, 0);
        let start = self.steps.len();
        self.block(block, positions)?;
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
