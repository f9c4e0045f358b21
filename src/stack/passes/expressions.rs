//! Moves a value that is used once into the statement that uses it: the very next one, or if the
//! value depends on nothing but locals, one soon after.
//!
//! C evaluates operands in no fixed order, so a move is made only where order cannot show.

use crate::stack::flow::{Body, Expr, Function, Local, LocalId, Place, Repr, Stmt, StmtKind, walk};
use crate::stack::ir::{Code, Effects};

/// How large an expression may grow and still be read at a glance. A position counts double.
const MAX_WEIGHT: usize = 12;

/// The weight up to which a statement adds too little to a value for a line of its own.
const SLIGHT_WEIGHT: usize = 4;

/// How many statements before its use a value is sought.
const MAX_DISTANCE: usize = 4;

/// What a call of each function does, for those that have been seen so far.
#[derive(Default)]
pub struct Callees(Vec<Conduct>);

impl Callees {
    /// The functions must come in their order.
    pub fn add(&mut self, function: &Function) {
        let mut conduct = Conduct::default();
        walk(&function.body, &mut |stmt| {
            stmt.exprs().iter().for_each(|expr| conduct |= Conduct::of(expr, self));
            conduct.writes |= matches!(stmt.kind, StmtKind::Print(_) | StmtKind::Release(_))
                || stmt.targets().iter().any(|target| target.variable().is_some());
            // Never to end is a way to fail.
            conduct.fails |=
                stmt.ends_program() || matches!(stmt.kind, StmtKind::Loop(..) | StmtKind::Goto(_));
        });
        self.0.push(conduct);
    }
}

pub fn nest(function: &mut Function, callees: &Callees) {
    let mentions = function.mentions();
    Nester { locals: &function.locals, mentions, callees }.body(&mut function.body);
}

struct Nester<'a> {
    locals: &'a [Local],
    mentions: Vec<usize>,
    callees: &'a Callees,
}

impl Nester<'_> {
    fn body(&self, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            while let Some(index) = (body.len().saturating_sub(MAX_DISTANCE)..body.len())
                .rfind(|&index| self.absorb(&body[index], &body[index + 1..], &mut stmt))
            {
                stmt.span = stmt.span.to(body.remove(index).span);
            }
            stmt.bodies_mut().for_each(|inner| self.body(inner));
            body.push(stmt);
        }
    }

    /// Moves the value that `earlier` defines into `stmt`, if that is allowed.
    fn absorb(&self, earlier: &Stmt, between: &[Stmt], stmt: &mut Stmt) -> bool {
        let Some((id, value)) = earlier.definition() else { return false };
        let local = &self.locals[id.0 as usize];
        let keeps_name =
            |(target, _): (LocalId, _)| self.locals[target.0 as usize].name == local.name;
        // Each of several results gets a line of its own.
        let Some(own_weight) = stmt.exprs().iter().find(|expr| reads(expr, id)).map(weight) else {
            return false;
        };
        // A loop is far easier to read with its whole test in its head.
        let is_worth_more = local.shape.repr == Repr::Flag || own_weight <= SLIGHT_WEIGHT;
        let allowance = if is_worth_more { 2 * MAX_WEIGHT } else { MAX_WEIGHT };
        self.mentions[id.0 as usize] == 2
            && (local.name.is_none() || stmt.definition().is_some_and(keeps_name))
            && weight(value) + own_weight <= allowance
            && (between.is_empty() || self.may_wait(value, between))
            && self.substitute(stmt.exprs_mut(), id, value, false)
    }

    /// Whether a value is the same after these statements, and nothing shows when it is computed.
    fn may_wait(&self, value: &Expr, between: &[Stmt]) -> bool {
        let mut is_disturbed = Conduct::of(value, self.callees) != Conduct::default();
        walk(between, &mut |stmt| {
            is_disturbed |= matches!(stmt.kind, StmtKind::Label(_))
                || stmt.targets().iter().filter_map(Place::local).any(|local| reads(value, local))
        });
        !is_disturbed
    }

    /// Puts `value` in place of the read of `local` among operands that are evaluated in any order,
    /// or that may be skipped if `optional`.
    fn substitute(
        &self,
        operands: &mut [Expr],
        local: LocalId,
        value: &Expr,
        optional: bool,
    ) -> bool {
        let Some(index) = operands.iter().position(|operand| reads(operand, local)) else {
            return false;
        };
        let moved = Conduct::of(value, self.callees);
        let mut others = operands.iter().enumerate().filter(|&(other, _)| other != index);
        if (optional && index > 0 && !value.is_removable())
            || others.any(|(_, other)| moved.conflicts_with(Conduct::of(other, self.callees)))
        {
            return false;
        }
        let operand = &mut operands[index];
        if operand.place().is_some() {
            *operand = value.clone();
            return true;
        }
        let code = operand.primitive().map(|primitive| &primitive.code);
        let optional = matches!(code, Some(Code::Infix("&&" | "||")));
        self.substitute(operand.operands_mut(), local, value, optional)
    }
}

fn reads(expr: &Expr, local: LocalId) -> bool {
    expr.local() == Some(local) || expr.operands().iter().any(|operand| reads(operand, local))
}

fn weight(expr: &Expr) -> usize {
    let own = if expr.own_effects().contains(Effects::FAILS) { 3 } else { 1 };
    own + expr.operands().iter().map(weight).sum::<usize>()
}

/// What evaluating an expression does that its order could change.
#[derive(Clone, Copy, Default, PartialEq, derive_more::BitOrAssign)]
struct Conduct {
    reads: bool,
    fails: bool,
    writes: bool,
}

impl Conduct {
    fn of(expr: &Expr, callees: &Callees) -> Conduct {
        let mut conduct = Conduct::default();
        expr.walk(&mut |expr| {
            if let Expr::Call { function, .. } = expr
                && let Some(&known) = callees.0.get(function.0 as usize)
            {
                return conduct |= known;
            }
            let effects = expr.own_effects();
            conduct.reads |= effects
                .intersects(Effects::READS | Effects::READS_STACK | Effects::READS_VARIABLES)
                || matches!(expr.place(), Some(Place::Variable(_)))
                || expr.borrows();
            conduct.fails |= effects.contains(Effects::FAILS);
            conduct.writes |= expr.writes() || expr.consumes();
        });
        conduct
    }

    fn conflicts_with(self, other: Conduct) -> bool {
        let disturbs = |a: Conduct, b: Conduct| a.writes && (b.reads || b.fails || b.writes);
        disturbs(self, other) || disturbs(other, self) || (self.fails && other.fails)
    }
}
