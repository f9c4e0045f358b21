//! The steps of one table: those of a function, and of the parts and short functions that it calls.

use std::collections::HashMap;

use super::super::plan::Plan;
use super::super::scans::Scan;
use super::operations::Operation;
use super::values::{Step, Steps, depth};
use super::{MAX_ARGUMENTS, Tables};
use crate::source::Span;
use crate::tape::ir::{
    Action, Block, Call, Check, Comparison, If, Loop, Node, Op, Relation, Role, Side, Target,
    Value, Variables,
};
use crate::tape::passes::variables_of;

/// `BFC_TAPE_MAX_OPERANDS`, less one for the other side of a comparison.
const MAX_DEPTH: i64 = 7;

/// An offset in bytes must fit a step's 32 bits.
const MAX_OFFSET: i64 = 1 << 28;

/// So many cells of a scan are tested before it calls the runtime.
const SCANNED_IN_PLACE: usize = 5;

/// How many statements the functions in the place of one call may have.
const MAX_INLINED_SIZE: usize = 48;

pub fn can_encode(body: &Block) -> bool {
    body.all_nodes().all(|Node { op, .. }| {
        let mut fits = match op {
            Op::Update(update) => {
                update.len() <= MAX_ARGUMENTS
                    && update.iter().all(|(_, value)| depth(value) <= MAX_DEPTH)
            }
            Op::Check(check) => check.guard.iter().all(|guard| depth(guard) <= MAX_DEPTH),
            Op::Move(distance) => distance.abs() < MAX_OFFSET,
            _ => op.values().filter_map(Value::cells).all(|value| depth(value) <= MAX_DEPTH),
        };
        op.each_cell(&mut |cell| fits &= cell.abs() < MAX_OFFSET);
        fits
    })
}

pub fn encode(call: &Call, plan: &Plan, tables: &mut Tables) -> Vec<Step> {
    let (steps, places, labels, failures) = Default::default();
    let mut encoder = Encoder {
        plan,
        tables,
        steps,
        places,
        labels,
        failures,
        function: call.function,
        positions: Vec::new(),
    };
    for (index, &parameter) in plan.program.functions[call.function].parameters.iter().enumerate() {
        encoder.steps.argument(index);
        encoder.steps.store(Target::Variable(parameter));
    }
    encoder.inline(call);
    encoder.steps.add('e', 0);
    std::mem::take(&mut encoder.failures).into_iter().for_each(|failure| encoder.fail(failure));

    let mut steps = encoder.steps.list;
    for (index, (letter, number)) in steps.iter_mut().enumerate() {
        if matches!(letter, 'j' | 'z' | 'y') {
            *number = encoder.places[*number as usize] as i64 - index as i64 - 1;
        }
    }
    steps
}

/// Names a step that is jumped to. A jump holds it until all steps are written.
type Label = usize;

pub(super) enum Fault<'a> {
    /// With the step at which to go on if its guard is zero.
    Check(&'a Check, Label),
    Seek(&'a Value),
    Action(&'a Action),
}

/// What follows a test that seldom holds. It stands behind the end, out of the way.
struct Failure<'a> {
    fault: Fault<'a>,
    span: Span,
    start: Label,
}

pub(super) struct Encoder<'a> {
    pub(super) plan: &'a Plan<'a>,
    tables: &'a mut Tables,
    pub(super) steps: Steps,
    /// The step of each label.
    places: Vec<usize>,
    /// The labels of the program's own jumps.
    labels: HashMap<usize, Label>,
    failures: Vec<Failure<'a>>,
    /// The function or the part that is being written.
    function: usize,
    /// The positions that this call of a part has yet to report, last first.
    positions: Vec<Span>,
}

impl<'a> Encoder<'a> {
    fn new_label(&mut self) -> Label {
        self.places.push(0);
        self.places.len() - 1
    }

    fn label_of(&mut self, number: usize) -> Label {
        let new = self.new_label();
        *self.labels.entry(number).or_insert(new)
    }

    fn place(&mut self, label: Label) {
        self.places[label] = self.steps.target();
    }

    pub(super) fn jump(&mut self, letter: char, label: Label) {
        self.steps.add(letter, label as i64);
    }

    fn position(&mut self, span: Span) {
        let file = self.tables.files.insert_full(span.file).0;
        let (line, column) = self.plan.sources.file(span.file).line_column(span.range().start);
        self.steps.list.extend([file, line, column].map(|number| (':', number as i64)));
    }

    pub(super) fn operate(&mut self, letter: char, operation: Operation, position: Option<Span>) {
        let number = self.tables.operations.insert_full(operation).0;
        self.steps.add(letter, number as i64);
        position.into_iter().for_each(|span| self.position(span));
    }

    pub(super) fn pass(&mut self, arguments: &[Value]) {
        for (index, value) in arguments.iter().enumerate() {
            self.steps.value(value);
            self.steps.set_argument(index);
        }
    }

    fn inline(&mut self, call: &Call) {
        let positions = call.positions.iter().rev().copied().collect();
        let outer = (
            std::mem::replace(&mut self.function, call.function),
            std::mem::replace(&mut self.positions, positions),
        );
        self.block(&self.plan.program.functions[call.function].body);
        (self.function, self.positions) = outer;
    }

    fn block(&mut self, block: &'a Block) {
        block.nodes().iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, Node { op, span }: &'a Node) {
        let span = op.has_position().then(|| self.positions.pop()).flatten().unwrap_or(*span);
        match op {
            Op::Update(update) => self.steps.update(update),
            Op::Move(distance) => self.steps.add('m', *distance),
            Op::Seek(target) => self.seek(target, span),
            Op::Check(check) => {
                let resume = self.new_label();
                let failure = self.failure(Fault::Check(check, resume), span);
                self.steps.add(if check.side == Side::Left { 'L' } else { 'R' }, check.cell);
                self.jump('j', failure);
                self.place(resume);
            }
            Op::Print(bytes) => {
                self.steps.add('W', 0);
                self.steps.list.extend(bytes.iter().map(|&byte| (':', byte.into())));
            }

            Op::Act(action) => self.action(action, span),
            Op::Loop(repeat) => self.repeat(repeat),
            Op::If(branch) => self.branch(branch),
            Op::Call(call) => self.call(call, span),
            Op::Label(number) => {
                let label = self.label_of(*number);
                self.place(label);
            }
            Op::Goto(number) => {
                let label = self.label_of(*number);
                self.jump('j', label);
            }
        }
    }

    pub(super) fn failure(&mut self, fault: Fault<'a>, span: Span) -> Label {
        let start = self.new_label();
        self.failures.push(Failure { fault, span, start });
        start
    }

    fn fail(&mut self, Failure { fault, span, start }: Failure) {
        self.place(start);
        match fault {
            Fault::Check(check, resume) => {
                if let Some(guard) = &check.guard {
                    self.steps.wrapped(guard);
                    self.jump('z', resume);
                }
                self.steps.add('F', check.side as i64);
                self.position(span);
            }
            Fault::Seek(target) => {
                self.pass(std::slice::from_ref(target));
                self.operate('O', Operation::Seek, Some(span));
            }
            Fault::Action(action) => self.action_in_c(action, span),
        }
    }

    fn repeat(&mut self, repeat: &'a Loop) {
        let (round, end) = (self.new_label(), self.new_label());
        self.steps.add('c', repeat.cell);
        self.jump('z', end);
        if let Some((scan, check)) = Scan::of(repeat, self.plan.program.machine.width) {
            for _ in (1..SCANNED_IN_PLACE).filter(|_| scan.mark.is_none()) {
                self.steps.add('m', scan.stride);
                self.steps.add('c', 0);
                self.jump('z', end);
            }
            let position = check.map(|span| self.positions.pop().unwrap_or(span));
            self.operate('O', Operation::Scan(scan), position);
        } else {
            self.place(round);
            self.block(&repeat.body);
            self.steps.add('c', repeat.cell);
            self.jump('y', round);
        }
        self.place(end);
    }

    fn branch(&mut self, If { test, then, otherwise }: &'a If) {
        let (other, end) = (self.new_label(), self.new_label());
        test.0.iter().for_each(|comparison| self.jump_unless(comparison, other));
        self.block(then);
        if !otherwise.nodes().is_empty() {
            self.jump('j', end);
        }
        self.place(other);
        self.block(otherwise);
        self.place(end);
    }

    fn jump_unless(&mut self, Comparison { left, relation, right }: &Comparison, label: Label) {
        let (first, second, letter) = match relation {
            Relation::Equal | Relation::Unequal => (left, right, 'd'),
            Relation::Less | Relation::AtLeast => (left, right, '<'),
            Relation::Greater | Relation::AtMost => (right, left, '<'),
        };
        self.steps.value(first);
        if (letter, second) != ('d', &Value::Constant(0)) {
            self.steps.value(second);
            self.steps.add(letter, 0);
        }
        let fails_on_zero =
            matches!(relation, Relation::Unequal | Relation::Less | Relation::Greater);
        self.jump(if fails_on_zero { 'z' } else { 'y' }, label);
    }

    fn call(&mut self, call: &Call, span: Span) {
        if self.plan.guarded_calls.contains(&(self.function, call.function)) {
            self.operate('O', Operation::Enter, Some(span));
        }
        let is_part = matches!(self.plan.program.functions[call.function].role, Role::Part { .. });
        if is_part || self.is_short(call.function, &mut { MAX_INLINED_SIZE }) {
            return self.inline(call);
        }
        self.pass(&call.arguments);
        match self.tables.functions.get_index_of(&call.function) {
            Some(table) => self.steps.add('T', table as i64),
            None => self.operate('C', Operation::Call(call.function), None),
        }
    }

    /// Whether a function and its callees fit the budget, and have no labels or variables of their own.
    fn is_short(&self, function: usize, budget: &mut usize) -> bool {
        let function = &self.plan.program.functions[function];
        let summary = function.body.summary();
        let Some(left) = budget.checked_sub(summary.size) else { return false };
        *budget = left;
        let fits = |node: &Node| {
            let (reads, writes) = variables_of(&node.op, false);
            (reads | writes) - Variables::GLOBAL == Variables::default()
                && if let Op::Call(call) = &node.op {
                    self.is_short(call.function, budget)
                } else {
                    true
                }
        };
        !summary.jumps
            && function.parameters.is_empty()
            && can_encode(&function.body)
            && function.body.all_nodes().all(fits)
    }
}
