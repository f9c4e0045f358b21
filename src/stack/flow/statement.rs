//! The statements of the flow IR.

use super::{Expr, LocalId, Place};
use crate::source::Span;

pub type Body = Vec<Stmt>;

/// Names a loop or a place to jump to, within one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// Evaluates `value` and keeps its outputs: all of them, or none.
    Assign {
        targets: Vec<Place>,
        value: Expr,
    },
    /// Gives up the reference that a counted value holds.
    Release(Expr),
    Print(Box<[u8]>),
    If {
        test: Expr,
        then: Body,
        otherwise: Body,
    },
    Switch {
        subject: Expr,
        cases: Vec<(i64, Body)>,
        default: Body,
    },
    Loop(Label, Body),
    /// Leaves the innermost loop. It never stands in a `Switch`.
    Break,
    Label(Label),
    Goto(Label),
    Return(Vec<Expr>),
    Fail(Box<str>),
    /// Follows something that does not return.
    Unreachable,
}

impl StmtKind {
    pub fn at(self, span: Span) -> Stmt {
        Stmt { kind: self, span }
    }

    pub fn assign(target: Place, value: Expr) -> StmtKind {
        StmtKind::Assign { targets: vec![target], value }
    }

    pub fn evaluate(value: Expr) -> StmtKind {
        StmtKind::Assign { targets: Vec::new(), value }
    }
}

impl Stmt {
    /// The expressions of this statement, not of those inside it.
    pub fn exprs(&self) -> &[Expr] {
        match &self.kind {
            StmtKind::Assign { value: expr, .. }
            | StmtKind::Release(expr)
            | StmtKind::If { test: expr, .. }
            | StmtKind::Switch { subject: expr, .. } => std::slice::from_ref(expr),
            StmtKind::Return(values) => values,
            _ => &[],
        }
    }

    pub fn exprs_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            StmtKind::Assign { value: expr, .. }
            | StmtKind::Release(expr)
            | StmtKind::If { test: expr, .. }
            | StmtKind::Switch { subject: expr, .. } => std::slice::from_mut(expr),
            StmtKind::Return(values) => values,
            _ => &mut [],
        }
    }

    pub fn targets(&self) -> &[Place] {
        match &self.kind {
            StmtKind::Assign { targets, .. } => targets,
            _ => &[],
        }
    }

    /// The one local that it sets, and to what.
    pub fn definition(&self) -> Option<(LocalId, &Expr)> {
        match (self.targets(), self.exprs()) {
            (&[Place::Local(local)], [value]) => Some((local, value)),
            _ => None,
        }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let (cases, first, last) = match &self.kind {
            StmtKind::If { then, otherwise, .. } => (&[][..], Some(then), Some(otherwise)),
            StmtKind::Switch { cases, default, .. } => (&cases[..], None, Some(default)),
            StmtKind::Loop(_, body) => (&[][..], None, Some(body)),
            _ => Default::default(),
        };
        cases.iter().map(|(_, body)| body).chain(first).chain(last)
    }

    pub fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Body> {
        let (cases, first, last) = match &mut self.kind {
            StmtKind::If { then, otherwise, .. } => (&mut [][..], Some(then), Some(otherwise)),
            StmtKind::Switch { cases, default, .. } => (&mut cases[..], None, Some(default)),
            StmtKind::Loop(_, body) => (&mut [][..], None, Some(body)),
            _ => Default::default(),
        };
        cases.iter_mut().map(|(_, body)| body).chain(first).chain(last)
    }

    /// Calls `visit` on each place that this statement's own expressions read.
    pub fn for_each_read(&self, mut visit: impl FnMut(Place)) {
        for expr in self.exprs() {
            expr.walk(&mut |expr| expr.place().into_iter().for_each(&mut visit));
        }
    }

    /// Replaces each place that this statement itself reads or sets.
    pub fn rename(&mut self, mut renamed: impl FnMut(Place) -> Place) {
        if let StmtKind::Assign { targets, .. } = &mut self.kind {
            targets.iter_mut().for_each(|target| *target = renamed(*target));
        }
        for expr in self.exprs_mut() {
            expr.walk_mut(&mut |expr| {
                if let Expr::Read(place, _) = expr {
                    *place = renamed(*place);
                }
            });
        }
    }

    /// Whether the statement after this one is never reached from it.
    pub fn jumps(&self) -> bool {
        self.ends_program()
            || matches!(self.kind, StmtKind::Break | StmtKind::Goto(_) | StmtKind::Return(_))
    }

    pub fn ends_program(&self) -> bool {
        matches!(self.kind, StmtKind::Fail(_) | StmtKind::Unreachable)
    }
}

/// Calls `visit` on every statement, outer ones first.
pub fn walk<'a>(body: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in body {
        visit(stmt);
        stmt.bodies().for_each(|body| walk(body, visit));
    }
}

pub fn walk_mut(body: &mut Body, visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in body {
        visit(stmt);
        stmt.bodies_mut().for_each(|body| walk_mut(body, visit));
    }
}
