//! The statements of one function.

use std::collections::BTreeSet;

use super::values::Cells;
use super::{Plan, calls};
use crate::c::{Declaration, Expression, Statement, StatementKind, excerpt};
use crate::source::Span;
use crate::tape::ir::{
    Action, Block, Check, Code, If, Loop, Node, Op, Side, Target, Variable, Variables,
};

/// Blocks nested more deeply become `goto`s. Only code with jumps, being unsplit, gets here.
const MAX_C_DEPTH: usize = 100;

/// A scan with a longer stride finds too few cells in a vector.
const MAX_SCAN_BYTES: i64 = 8;

/// A longer loop gains nothing from being unrolled.
const MAX_UNROLLED_SIZE: usize = 5;

/// How much source one comment quotes.
const QUOTED_BYTES: usize = 64;

pub struct Body<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) function: usize,
    pub(super) declarations: &'a mut Vec<Declaration>,
    pub(super) cells: Cells,
    pub(super) temporaries: BTreeSet<String>,
    /// In a shared part, how many of the caller's positions have been used.
    positions_used: Option<usize>,
    /// Where the source that comments have quoted ends.
    quoted: usize,
    depth: usize,
    flat_blocks: usize,
}

fn simple(text: impl ToString) -> Vec<StatementKind> {
    vec![StatementKind::Simple(text.to_string())]
}

impl<'a> Body<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        function: usize,
        declarations: &'a mut Vec<Declaration>,
    ) -> Body<'a> {
        Body {
            plan,
            function,
            declarations,
            cells: Cells::new(plan.program),
            temporaries: BTreeSet::new(),
            positions_used: calls::takes_positions(&plan.program.functions[function]).then_some(0),
            quoted: 0,
            depth: 0,
            flat_blocks: 0,
        }
    }

    /// The declarations that the statements so far need.
    pub fn into_temporaries(self) -> BTreeSet<String> {
        self.temporaries
    }

    pub fn block(&mut self, block: &Block) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.append(block, &mut statements);
        statements
    }

    fn append(&mut self, block: &Block, statements: &mut Vec<Statement>) {
        self.depth += 1;
        for node in block.nodes() {
            statements.extend(self.quote(node));
            if self.depth > MAX_C_DEPTH && node.op.blocks().next().is_some() {
                self.flat(node, statements);
            } else {
                statements.extend(
                    self.node(node).into_iter().map(|kind| Statement::from(kind).at(node.span)),
                );
            }
        }
        self.depth -= 1;
    }

    /// The source from this node to the end of its line, unless a comment shows it already.
    fn quote(&mut self, node: &Node) -> Option<Statement> {
        let start = node.span.range().start;
        let is_whole_function = self.plan.program.functions[self.function].span == Some(node.span);
        if start < self.quoted
            || is_whole_function
            || matches!(node.op, Op::Check(_) | Op::Label(_))
        {
            return None;
        }
        let rest = self.plan.sources.file(node.span.file).text().get(start..)?;
        let end = rest
            .char_indices()
            .find(|&(index, character)| character == '\n' || index >= QUOTED_BYTES);
        let line = end.map_or(rest, |(end, _)| &rest[..end]);
        self.quoted = start + line.len();
        Some(Statement::from(StatementKind::Comment(excerpt(line))).at(node.span))
    }

    fn node(&mut self, Node { op, span }: &Node) -> Vec<StatementKind> {
        match op {
            Op::Update(update) => {
                let (stores, saved) = self.cells.update(update);
                self.temporaries
                    .extend((0..saved).map(|index| format!("bfc_tape_cell old{index}")));
                stores.into_iter().map(StatementKind::Simple).collect()
            }
            Op::Move(distance) if self.plan.wanders => {
                simple(format!("p = bfc_tape_move(p, {distance})"))
            }
            Op::Move(distance @ ..0) => simple(format!("p -= {}", -distance)),
            Op::Move(distance) => simple(format!("p += {distance}")),
            Op::Seek(target) => {
                let arguments = [self.cells.value(target), self.position(*span)];
                simple(format!("p = {}", Expression::call("bfc_tape_seek", arguments)))
            }
            Op::Check(check) => simple(self.check(check, *span)),
            Op::Print(bytes) => simple(match bytes[..] {
                [byte] => Expression::call("bfc_tape_put_byte", [Expression::integer(byte.into())]),
                _ => Expression::call(
                    "bfc_put_bytes",
                    [Expression::string(bytes), Expression::integer(bytes.len() as i64)],
                ),
            }),
            Op::Act(action) => simple(self.action(action, *span)),
            Op::Loop(repeat) => self.repeat(repeat),
            Op::If(branch) => vec![self.branch(branch)],
            Op::Call(call) if self.plan.tabled.contains(&call.function) => {
                simple(self.run_table(call, *span))
            }
            Op::Call(call) => {
                self.call(call, *span).into_iter().map(StatementKind::Simple).collect()
            }
            Op::Label(number) => vec![StatementKind::Label(format!("instruction_{number}"))],
            Op::Goto(number) => simple(format!("goto instruction_{number}")),
        }
    }

    fn position(&mut self, span: Span) -> Expression {
        let Some(used) = &mut self.positions_used else { return self.position_literal(span) };
        *used += 1;
        Expression::atom(format!("at[{}]", *used - 1))
    }

    pub(super) fn position_literal(&self, span: Span) -> Expression {
        Expression::string(self.plan.sources.position(span).as_bytes())
    }

    fn check(&mut self, check: &Check, span: Span) -> Expression {
        let side = if check.side == Side::Left { "left" } else { "right" };
        let guard = check.guard.as_ref().map(|guard| self.cells.wrapped(guard));
        let name = format!("bfc_tape_check_{side}{}", if guard.is_some() { "_if" } else { "" });
        let place = [Expression::atom("p"), Expression::integer(check.cell)];
        Expression::call(&name, guard.into_iter().chain(place).chain([self.position(span)]))
    }

    fn action(&mut self, Action { primitive, inputs, output }: &Action, span: Span) -> String {
        let definition = primitive.definition();
        let state =
            definition.state.iter().map(|variable| Expression::atom(format!("&{variable}")));
        let mut arguments: Vec<Expression> =
            state.chain(inputs.iter().map(|input| self.cells.value(input))).collect();
        if primitive.shows_state() {
            let registers = (Variables::SHOWN - Variable::Pointer.into())
                .iter()
                .map(|register| register.to_string());
            let registers = format!("(int64_t[]){{{}}}", registers.collect::<Vec<_>>().join(", "));
            arguments.extend([Expression::atom("p"), Expression::atom(registers)]);
        }
        if definition.has_position {
            arguments.push(self.position(span));
        }
        let mut result = match (definition.code, &arguments[..]) {
            (Code::Input, [value]) => value.clone(),
            (Code::Operator(sign), [left, right]) => {
                Expression::infix(left.clone(), sign, right.clone())
            }
            (Code::Shared(function), _) => Expression::call(function, arguments),
            _ => Expression::call(&format!("bfc_tape_{}", definition.name), arguments),
        };
        let target = match output {
            Some(Target::Cell(cell)) => self.cells.place(*cell),
            Some(Target::Variable(variable)) => variable.to_string(),
            None => return result.to_string(),
        };
        // Compilers warn of an assignment to itself.
        if result.to_string() == target {
            result = Expression::prefix("+", result);
        }
        format!("{target} = {result}")
    }

    fn branch(&mut self, If { test, then, otherwise }: &If) -> StatementKind {
        let (test, then, otherwise) =
            (self.cells.test(test), self.block(then), self.block(otherwise));
        if then.is_empty() {
            let test = Expression::prefix("!", test);
            return StatementKind::If { test, then: otherwise, otherwise: then };
        }
        StatementKind::If { test, then, otherwise }
    }

    fn repeat(&mut self, repeat: &Loop) -> Vec<StatementKind> {
        let bytes = i64::from(self.plan.program.machine.width.bits() / 8);
        if let (0, &[Node { op: Op::Move(stride), .. }]) = (repeat.cell, repeat.body.nodes())
            && (1..=MAX_SCAN_BYTES).contains(&(stride.abs() * bytes))
        {
            return simple(format!("p = bfc_tape_scan(p, {stride})"));
        }
        let cell = self.cells.place(repeat.cell);
        let body = self.block(&repeat.body);
        let summary = repeat.body.summary();
        // A loop that always moves must end, at the edge of the tape if not before.
        let head = match summary.drift.exact() {
            None | Some(0) => format!("BFC_TAPE_WHILE({cell})"),
            _ if self.plan.is_large || summary.observable || summary.size > MAX_UNROLLED_SIZE => {
                format!("while ({cell})")
            }
            _ => format!("BFC_UNROLLED while ({cell})"),
        };
        vec![StatementKind::Loop { head, body }]
    }

    /// A loop or a conditional without a C block.
    fn flat(&mut self, node: &Node, statements: &mut Vec<Statement>) {
        self.flat_blocks += 1;
        let [start, other, end] =
            ["start", "else", "end"].map(|name| format!("{name}_{}", self.flat_blocks));
        let goto = |label: &str| Statement::simple(format!("goto {label}")).at(node.span);
        let label = |label: String| Statement::from(StatementKind::Label(label));
        let unless = |test, label: &str| {
            let (test, then) = (Expression::prefix("!", test), vec![goto(label)]);
            Statement::from(StatementKind::If { test, then, otherwise: Vec::new() }).at(node.span)
        };
        if let Op::Loop(repeat) = &node.op {
            let cell = Expression::atom(self.cells.place(repeat.cell));
            statements.extend([label(start.clone()), unless(cell, &end)]);
            self.append(&repeat.body, statements);
            statements.push(goto(&start));
        } else if let Op::If(branch) = &node.op {
            statements.push(unless(self.cells.test(&branch.test), &other));
            self.append(&branch.then, statements);
            statements.extend([goto(&end), label(other)]);
            self.append(&branch.otherwise, statements);
        }
        statements.push(label(end));
    }
}
