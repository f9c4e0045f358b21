//! The statements of one function, as C. Loops and conditions take the form a person would write.

use super::expressions::counting;
use super::function::FunctionWriter;
use crate::c::{self, Case, Expression, LoopHead, Statement, StatementKind};
use crate::source::Span;
use crate::stack::flow::{Body, Expr, Place, Repr, Stmt, StmtKind};
use crate::stack::ir::Effects;

/// How many bytes one call prints, to keep its literal short.
const MAX_PRINTED_BYTES: usize = 2000;

/// A longer text is written below its call, a line at a time.
const MAX_BYTES_IN_LINE: usize = 96;

impl FunctionWriter<'_, '_> {
    pub fn body(&mut self, body: &[Stmt]) -> Vec<Statement> {
        let mut statements = Vec::new();
        for (index, stmt) in body.iter().enumerate() {
            let follows_exit = index > 0
                && body[index - 1]
                    .exprs()
                    .iter()
                    .any(|expr| expr.own_effects().contains(Effects::ENDS));
            if matches!(stmt.kind, StmtKind::Unreachable) && follows_exit {
                continue;
            }
            let mut kinds: Vec<StatementKind> = self.quotation(stmt).into_iter().collect();
            self.span = stmt.span;
            self.statement(stmt, &mut kinds);
            statements.extend(kinds.into_iter().map(|kind| kind.at(stmt.span)));
        }
        statements
    }

    /// The line of source that a statement comes from, unless the function has quoted it.
    fn quotation(&mut self, stmt: &Stmt) -> Option<StatementKind> {
        if stmt.span == Span::NONE || self.is_glue(stmt) || self.function.origin.is_glue() {
            return None;
        }
        let (file, line) = self.line_of(stmt.span);
        // A condition is written after its arms, whose lines would then be quoted out of order.
        let mut arms = stmt.bodies().filter_map(|arm| arm.first());
        let follows_arm =
            arms.any(|first| first.span != Span::NONE && self.line_of(first.span) < (file, line));
        if follows_arm || !self.quoted.insert((file, line)) {
            return None;
        }
        let file = self.generator.sources.file(file);
        Some(StatementKind::Comment(format!(
            "{line}: {}",
            c::excerpt(&file.text()[file.line_range(line)])
        )))
    }

    /// Whether a statement only keeps the books, and translates nothing that the source says.
    fn is_glue(&self, stmt: &Stmt) -> bool {
        match (&stmt.kind, stmt.targets()) {
            (StmtKind::Assign { value, .. }, &[Place::Local(local)]) => {
                self.function.local(local).name.is_none()
                    && matches!(value, Expr::Read(Place::Local(_), _))
            }
            (StmtKind::Return(values), _) => values.iter().all(|value| value.operands().is_empty()),
            (kind, _) => stmt.jumps() || matches!(kind, StmtKind::Label(_) | StmtKind::Release(_)),
        }
    }

    fn statement(&mut self, stmt: &Stmt, out: &mut Vec<StatementKind>) {
        let declared = self.locals.declared_at(stmt);
        if let (&[local], &[Place::Local(target)], [value]) =
            (&declared[..], stmt.targets(), stmt.exprs())
            && local == target
        {
            let value = self.expression(value, self.function.local(local).shape.repr);
            return out.push(StatementKind::Declare(self.declaration(local), Some(value)));
        }
        out.extend(
            declared.into_iter().map(|local| StatementKind::Declare(self.declaration(local), None)),
        );
        match &stmt.kind {
            StmtKind::Assign { targets, value } => out.extend(self.assignment(targets, value)),
            StmtKind::Release(value) => {
                let value = self.typed(value, Vec::new());
                out.push(StatementKind::Evaluate(counting(
                    "bfc_release",
                    value.shape.repr,
                    [value.c],
                )));
            }
            StmtKind::Print(bytes) => out.extend(bytes.chunks(MAX_PRINTED_BYTES).map(print)),
            StmtKind::If { test, then, otherwise } => {
                out.push(self.condition(test, then, otherwise))
            }
            StmtKind::Switch { subject, cases, default } => {
                out.push(self.switch(subject, cases, default))
            }
            StmtKind::Loop(_, body) => out.push(self.repetition(body)),
            StmtKind::Break => out.push(StatementKind::Break),
            StmtKind::Label(label) => out.extend(
                self.targets
                    .contains(label)
                    .then(|| StatementKind::Label(format!("label{}", label.0))),
            ),
            StmtKind::Goto(label) => out.push(StatementKind::Goto(format!("label{}", label.0))),
            StmtKind::Return(values) => {
                let results = values.iter().zip(&self.function.results);
                let values =
                    results.map(|(value, shape)| self.expression(value, shape.repr)).collect();
                out.extend(self.generator.results(self.id).give(values));
            }
            StmtKind::Fail(message) => {
                let arguments = [Expression::string(&**message), self.position(stmt.span)];
                out.push(StatementKind::call("bfc_fail", arguments));
            }
            StmtKind::Unreachable => out.push(StatementKind::call("bfc_unreachable", [])),
        }
    }

    fn assignment(&mut self, targets: &[Place], value: &Expr) -> Vec<StatementKind> {
        let &[target] = targets else {
            let places = Vec::from_iter(targets.iter().map(|&target| self.place(target).c));
            if let Expr::Call { function, arguments, span } = value {
                let arguments = self.arguments(*function, arguments, *span);
                return self.generator.results(*function).receive(arguments, places).0;
            }
            let outputs = places.into_iter().map(|place| place.prefix("&")).collect();
            return vec![StatementKind::Evaluate(self.typed(value, outputs).c)];
        };
        let place = self.place(target);
        let value = self.expression(value, place.shape.repr);
        // A local's old value was released at its last use; a variable's is still there.
        if target.variable().is_some()
            && place.shape.kinds.intersects(self.generator.flow.program.counted)
        {
            let set = counting("bfc_set", place.shape.repr, [place.c.prefix("&"), value]);
            return vec![StatementKind::Evaluate(set)];
        }
        vec![StatementKind::assign(place.c, value)]
    }

    fn condition(&mut self, test: &Expr, then: &Body, otherwise: &Body) -> StatementKind {
        if then.is_empty() {
            return StatementKind::If {
                test: self.negation(test),
                then: self.body(otherwise),
                otherwise: Vec::new(),
            };
        }
        StatementKind::If {
            test: self.expression(test, Repr::Flag),
            then: self.body(then),
            otherwise: self.body(otherwise),
        }
    }

    fn switch(&mut self, subject: &Expr, cases: &[(i64, Body)], default: &Body) -> StatementKind {
        let subject = self.expression(subject, Repr::Int);
        let mut arms = Vec::new();
        for (number, body) in cases {
            let value = self.generator.constants.integer(*number, &self.generator.flow.program);
            arms.push(Case { value: Some(value), body: self.body(body) });
        }
        arms.push(Case { value: None, body: self.body(default) });
        StatementKind::Switch(subject, arms)
    }

    fn repetition(&mut self, body: &Body) -> StatementKind {
        if let Some((first, rest)) = body.split_first()
            && let Some(test) = self.continuation(first)
        {
            return StatementKind::Loop(LoopHead::While(test), self.body(rest));
        }
        if let Some((first, rest)) = body.split_first()
            && let StmtKind::If { test, then, otherwise } = &first.kind
            && matches!(otherwise[..], [Stmt { kind: StmtKind::Break, .. }])
            && self.locals.declared_at(first).is_empty()
        {
            let test = self.expression(test, Repr::Flag);
            return StatementKind::Loop(
                LoopHead::While(test),
                [self.body(then), self.body(rest)].concat(),
            );
        }
        if let Some((last, rest)) = body.split_last()
            && !self.reads_own_local(last, body)
            && let Some(test) = self.continuation(last)
        {
            return StatementKind::Loop(LoopHead::DoWhile(test), self.body(rest));
        }
        StatementKind::Loop(LoopHead::Forever, self.body(body))
    }

    /// The condition for going on, if all that a statement does is to leave the loop or not.
    fn continuation(&mut self, stmt: &Stmt) -> Option<Expression> {
        let StmtKind::If { test, then, otherwise } = &stmt.kind else { return None };
        self.span = stmt.span;
        match (&then[..], &otherwise[..]) {
            ([], [Stmt { kind: StmtKind::Break, .. }]) => Some(self.expression(test, Repr::Flag)),
            ([Stmt { kind: StmtKind::Break, .. }], []) => Some(self.negation(test)),
            _ => None,
        }
    }

    /// Whether `stmt` reads a local that is declared in `body`, and so unknown after it.
    fn reads_own_local(&self, stmt: &Stmt, body: &Body) -> bool {
        let own: Vec<Place> =
            body.iter().flat_map(|stmt| self.locals.declared_at(stmt)).map(Place::Local).collect();
        let mut found = false;
        stmt.for_each_read(|place| found |= own.contains(&place));
        found
    }
}

fn print(bytes: &[u8]) -> StatementKind {
    let is_long = bytes.len() > MAX_BYTES_IN_LINE;
    let text = if is_long { Expression::Text(bytes.to_vec()) } else { Expression::string(bytes) };
    if bytes == b"\n" {
        StatementKind::call("bfc_put_byte", [Expression::character('\n'.into())])
    } else if bytes.contains(&0) {
        StatementKind::call("bfc_put_bytes", [text, Expression::count(bytes.len())])
    } else {
        StatementKind::call("bfc_put_text", [text])
    }
}
