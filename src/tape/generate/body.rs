//! The statements of one function.

use std::collections::BTreeSet;

use super::plan::Plan;
use super::primitives::{apply, move_pointer, pointer};
use super::scans::Scan;
use super::tables::Tables;
use super::values::{CELL, Cells, old_value};
use super::{calls, holding};
use crate::c::{self, Declaration, Expression, LoopHead, Statement, StatementKind, excerpt};
use crate::source::LINE_ENDS;
use crate::source::Span;
use crate::tape::ir::{Action, Block, Check, If, Loop, Node, Op, Side, Target};

/// Blocks nested more deeply become `goto`s. Only code with jumps, being unsplit, gets here.
const MAX_C_DEPTH: usize = 100;

/// A longer loop gains nothing from being unrolled.
const MAX_UNROLLED_SIZE: usize = 5;

/// How much source one comment quotes.
const QUOTED_BYTES: usize = 64;

const MAX_SHORT_LINES: usize = 3;

pub struct Body<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) function: usize,
    pub(super) declarations: &'a mut Vec<Declaration>,
    pub(super) tables: &'a mut Tables,
    pub(super) cells: Cells,
    pub(super) temporaries: BTreeSet<c::Variable>,
    /// In a shared part, how many of the caller's positions have been used.
    positions_used: Option<usize>,
    /// Where the source that comments have quoted ends.
    quoted: usize,
    /// Whether the pointer is sure to be within the padding, so that C may add to it.
    is_near: bool,
    depth: usize,
    flat_blocks: usize,
}

impl<'a> Body<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        function: usize,
        declarations: &'a mut Vec<Declaration>,
        tables: &'a mut Tables,
    ) -> Body<'a> {
        Body {
            plan,
            function,
            declarations,
            tables,
            cells: Cells::new(plan.program),
            temporaries: BTreeSet::new(),
            positions_used: calls::takes_positions(&plan.program.functions[function]).then_some(0),
            quoted: 0,
            is_near: false,
            depth: 0,
            flat_blocks: 0,
        }
    }

    pub fn block(&mut self, block: &Block) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.append(block, &mut statements);
        statements
    }

    fn append(&mut self, block: &Block, statements: &mut Vec<Statement>) {
        self.depth += 1;
        let may_hold = self.plan.holds_cells && self.cells.held.is_empty();
        let mut rest = block.nodes();
        while !rest.is_empty() {
            let (length, held) = if may_hold { holding::stretch(rest) } else { Default::default() };
            let (stretch, later) = rest.split_at(length.max(1));
            let copies = Vec::from_iter(
                held.iter()
                    .map(|&cell| (Expression::Name(holding::name(cell)), self.cells.place(cell))),
            );
            self.temporaries.extend(held.iter().map(|&cell| CELL.variable(holding::name(cell))));
            statements.extend(
                copies
                    .iter()
                    .cloned()
                    .map(|(local, cell)| StatementKind::assign(local, cell).at(rest[0].span)),
            );
            self.cells.held.extend(&held);
            stretch.iter().for_each(|node| self.append_node(node, statements));
            self.cells.held.retain(|cell| !held.contains(cell));
            statements.extend(
                copies
                    .into_iter()
                    .map(|(local, cell)| Statement::from(StatementKind::assign(cell, local))),
            );
            rest = later;
        }
        self.depth -= 1;
    }

    fn append_node(&mut self, node: &Node, statements: &mut Vec<Statement>) {
        statements.extend(self.quote(node));
        self.is_near |= node.op.touches_tape();
        let was_near = self.is_near;
        if self.depth > MAX_C_DEPTH && node.op.blocks().next().is_some() {
            self.flat(node, statements);
        } else {
            statements.extend(self.node(node).into_iter().map(|kind| kind.at(node.span)));
        }
        self.is_near = match &node.op {
            Op::Seek(_) | Op::Loop(_) => !node.op.jumps(),
            Op::Call(_) | Op::Label(_) => false,
            // Only a conditional that cannot call or jump moves a known way.
            other => was_near && other.drift().exact().is_some(),
        };
    }

    /// The source from this node to the end of its line, unless a comment shows it already.
    fn quote(&mut self, node: &Node) -> Option<Statement> {
        let start = node.span.range().start;
        // The heading shows a short function, or one that is this node, near enough.
        let is_in_heading = |whole: Span| {
            let file = self.plan.sources.file(whole.file);
            let lines = file.line(whole.end as usize) - file.line(whole.start as usize);
            whole == node.span
                || lines < MAX_SHORT_LINES && whole.range().len() <= MAX_SHORT_LINES * QUOTED_BYTES
        };
        if start < self.quoted
            || self.plan.program.functions[self.function].span.is_some_and(is_in_heading)
            || matches!(node.op, Op::Check(_) | Op::Label(_))
        {
            return None;
        }
        let rest = self.plan.sources.file(node.span.file).text().get(start..)?;
        let end = rest
            .char_indices()
            .find(|&(index, character)| LINE_ENDS.contains(&character) || index >= QUOTED_BYTES);
        let line = end.map_or(rest, |(end, _)| &rest[..end]);
        // A word that would be cut is left to the next comment.
        let is_cut = rest[line.len()..].starts_with(char::is_alphanumeric);
        let line = Some(line.trim_end_matches(char::is_alphanumeric))
            .filter(|whole| is_cut && !whole.is_empty())
            .unwrap_or(line);
        self.quoted = start + line.len();
        Some(StatementKind::Comment(excerpt(line)).at(node.span))
    }

    fn node(&mut self, Node { op, span }: &Node) -> Vec<StatementKind> {
        vec![match op {
            Op::Update(update) => {
                let (stores, saved) = self.cells.update(update);
                self.temporaries.extend((0..saved).map(|index| CELL.variable(old_value(index))));
                return stores;
            }
            &Op::Move(distance) if self.plan.wanders && !self.is_near => {
                move_pointer("bfc_tape_move", [pointer(), Expression::integer(distance)])
            }
            Op::Move(distance) => {
                let operator = if *distance < 0 { "-=" } else { "+=" };
                StatementKind::Assign(pointer(), operator, Expression::integer(distance.abs()))
            }
            Op::Seek(target) => {
                move_pointer("bfc_tape_seek", [self.cells.value(target), self.position(*span)])
            }
            Op::Check(check) => self.check(check, *span),
            Op::Print(bytes) => match bytes[..] {
                [byte] => {
                    StatementKind::call("bfc_tape_put_byte", [Expression::count(byte.into())])
                }
                _ => StatementKind::call(
                    "bfc_put_bytes",
                    [Expression::string(bytes), Expression::count(bytes.len())],
                ),
            },
            Op::Act(action) => self.action(action, *span),
            Op::Loop(repeat) => self.repeat(repeat),
            Op::If(branch) => self.branch(branch),
            Op::Call(call) => return self.call(call, *span),
            Op::Label(number) => StatementKind::Label(format!("instruction_{number}")),
            Op::Goto(number) => StatementKind::Goto(format!("instruction_{number}")),
        }]
    }

    fn position(&mut self, span: Span) -> Expression {
        let Some(used) = &mut self.positions_used else { return self.position_literal(span) };
        *used += 1;
        Expression::element("at", *used as i64 - 1)
    }

    pub(super) fn position_literal(&self, span: Span) -> Expression {
        self.plan.positions.at(span)
    }

    fn check(&mut self, check: &Check, span: Span) -> StatementKind {
        let side = if check.side == Side::Left { "left" } else { "right" };
        let guard = check.guard.as_ref().map(|guard| self.cells.wrapped(guard));
        let name = format!("bfc_tape_check_{side}{}", if guard.is_some() { "_if" } else { "" });
        let place = [pointer(), Expression::integer(check.cell)];
        StatementKind::call(&name, guard.into_iter().chain(place).chain([self.position(span)]))
    }

    fn action(
        &mut self,
        Action { primitive, inputs, output }: &Action,
        span: Span,
    ) -> StatementKind {
        let inputs = inputs.iter().map(|input| self.cells.value(input)).collect();
        let result = apply(*primitive, inputs, Expression::name, || self.position(span));
        let target = match output {
            Some(Target::Cell(cell)) => self.cells.place(*cell),
            Some(Target::Variable(variable)) => Expression::name(variable),
            None => return StatementKind::Evaluate(result),
        };
        StatementKind::assign(target, result)
    }

    fn branch(&mut self, If { test, then, otherwise }: &If) -> StatementKind {
        let (test, was_near) = (self.cells.test(test), self.is_near);
        let then = self.block(then);
        self.is_near = was_near;
        let otherwise = self.block(otherwise);
        if then.is_empty() {
            let test = test.prefix("!");
            return StatementKind::If { test, then: otherwise, otherwise: then };
        }
        StatementKind::If { test, then, otherwise }
    }

    fn repeat(&mut self, repeat: &Loop) -> StatementKind {
        if let Some((scan, check)) = Scan::of(repeat, self.plan.program.machine.width) {
            return scan.statement(check.map(|span| self.position(span)));
        }
        let cell = self.cells.place(repeat.cell);
        let body = self.block(&repeat.body);
        let summary = repeat.body.summary();
        // A loop that always moves must end, at the edge of the tape if not before.
        let head = match summary.drift.exact() {
            None | Some(0) => LoopHead::Macro("BFC_TAPE_WHILE", cell),
            _ if self.plan.is_large || summary.observable || summary.size > MAX_UNROLLED_SIZE => {
                LoopHead::While(cell)
            }
            _ => LoopHead::Hinted("BFC_UNROLLED", cell),
        };
        StatementKind::Loop(head, body)
    }

    /// A loop or a conditional without a C block.
    fn flat(&mut self, node: &Node, statements: &mut Vec<Statement>) {
        self.flat_blocks += 1;
        let [start, other, end] =
            ["start", "else", "end"].map(|name| format!("{name}_{}", self.flat_blocks));
        let goto = |label: &str| StatementKind::Goto(label.to_owned()).at(node.span);
        let label = |label: String| Statement::from(StatementKind::Label(label));
        let unless = |test: Expression, label: &str| {
            let (test, then) = (test.prefix("!"), vec![goto(label)]);
            StatementKind::If { test, then, otherwise: Vec::new() }.at(node.span)
        };
        if let Op::Loop(repeat) = &node.op {
            let cell = self.cells.place(repeat.cell);
            statements.extend([label(start.clone()), unless(cell, &end)]);
            self.append(&repeat.body, statements);
            statements.push(goto(&start));
        } else if let Op::If(branch) = &node.op {
            statements.push(unless(self.cells.test(&branch.test), &other));
            self.append(&branch.then, statements);
            statements.extend([goto(&end), label(other)]);
            self.is_near = false;
            self.append(&branch.otherwise, statements);
        }
        statements.push(label(end));
    }
}
