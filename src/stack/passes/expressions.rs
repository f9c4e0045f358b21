//! Moves a value that is used once, by the very next statement, into that statement.
//!
//! C evaluates operands in no fixed order, so a move is made only where order cannot show.

use crate::stack::flow::{Body, Expr, Function, LocalId, Place, Repr, Stmt, StmtKind, walk};
use crate::stack::ir::{Code, Effects};

/// How large an expression may grow and still be read at a glance. A position counts double.
const MAX_WEIGHT: usize = 12;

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
    let locals = function.locals.iter().zip(function.mentions());
    let movable: Vec<bool> =
        locals.map(|(local, mentions)| mentions == 2 && local.name.is_none()).collect();
    let is_flag: Vec<bool> =
        function.locals.iter().map(|local| local.shape.repr == Repr::Flag).collect();
    Nester { movable, is_flag, callees }.body(&mut function.body);
}

struct Nester<'a> {
    movable: Vec<bool>,
    is_flag: Vec<bool>,
    callees: &'a Callees,
}

impl Nester<'_> {
    fn body(&self, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            while body.last().is_some_and(|previous| self.absorb(previous, &mut stmt)) {
                stmt.span = body.pop().map_or(stmt.span, |absorbed| stmt.span.to(absorbed.span));
            }
            stmt.bodies_mut().for_each(|inner| self.body(inner));
            body.push(stmt);
        }
    }

    /// Moves the value that `previous` defines into `stmt`, if that is allowed.
    fn absorb(&self, previous: &Stmt, stmt: &mut Stmt) -> bool {
        let (&[Place::Local(local)], StmtKind::Assign { value, .. }) =
            (previous.targets(), &previous.kind)
        else {
            return false;
        };
        // A loop is far easier to read with its whole test in its head.
        let allowance = if self.is_flag[local.0 as usize] { 2 * MAX_WEIGHT } else { MAX_WEIGHT };
        let fits = weight(value) + stmt.exprs().iter().map(weight).sum::<usize>() <= allowance;
        self.movable[local.0 as usize]
            && fits
            && self.substitute(stmt.exprs_mut(), local, value, false)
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
        let reads_local = |expr: &Expr| {
            let mut found = false;
            expr.walk(&mut |expr| found |= expr.place() == Some(Place::Local(local)));
            found
        };
        let Some(index) = operands.iter().position(reads_local) else { return false };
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

fn weight(expr: &Expr) -> usize {
    let own = if expr.own_effects().contains(Effects::FAILS) { 3 } else { 1 };
    own + expr.operands().iter().map(weight).sum::<usize>()
}

/// What evaluating an expression does that its order could change.
#[derive(Clone, Copy, Default, derive_more::BitOrAssign)]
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
