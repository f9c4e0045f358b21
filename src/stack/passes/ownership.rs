//! Adds reference counting, as little as will do.
//!
//! Every live place owns one reference. A value's last use moves that reference, so a primitive
//! that gets the only one may work in place. Other uses that keep the value retain it, and a local
//! that dies without having moved is released.

use super::liveness::{self, Edit, Live, Visitor};
use super::usage::Usage;
use crate::source::Span;
use crate::stack::flow::{Body, Expr, Function, Local, LocalId, Place, Stmt, StmtKind};
use crate::stack::ir::Kinds;

pub fn count_references(function: &mut Function, usage: &Usage, counted: Kinds) {
    let kinds = function.locals.iter().map(Local::counted_kinds).collect();
    let mut counter = Counter { usage, counted, kinds };
    let at_start = liveness::visit(function, usage, &mut counter);
    let unused =
        function.parameters.iter().copied().filter(|&local| !at_start.holds(Place::Local(local)));
    counter.release_first(unused, &mut function.body);
}

struct Counter<'a> {
    usage: &'a Usage,
    counted: Kinds,
    /// What each local can hold, or nothing if it is not counted.
    kinds: Vec<Kinds>,
}

impl Counter<'_> {
    fn release(&self, local: LocalId, kinds: Kinds, span: Span) -> Option<Stmt> {
        kinds
            .intersects(self.counted)
            .then(|| StmtKind::Release(Expr::Read(Place::Local(local), kinds)).at(span))
    }

    fn release_first(&self, locals: impl Iterator<Item = LocalId>, body: &mut Body) {
        if !surely_ends_program(body) {
            let span = body.first().map_or(Span::NONE, |first| first.span);
            body.splice(
                ..0,
                locals.filter_map(|local| self.release(local, self.kinds[local.0 as usize], span)),
            );
        }
    }
}

/// Nothing is released on the way to such an end.
fn surely_ends_program(body: &Body) -> bool {
    let first_turn = body.iter().find(|stmt| stmt.jumps() || stmt.bodies().next().is_some());
    first_turn.is_some_and(Stmt::ends_program)
}

impl Visitor for Counter<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) -> Edit {
        let (span, targets) = (stmt.span, stmt.targets().to_vec());
        let mut needed = after.clone();
        targets.iter().for_each(|&target| needed.remove(target));
        stmt.exprs().iter().for_each(|expr| needed.variables |= self.usage.hidden(expr).reads);

        let mut uses = Vec::new();
        stmt.exprs_mut().iter_mut().for_each(|expr| find_uses(expr, true, &mut uses));
        let is_counted = |local: LocalId| !self.kinds[local.0 as usize].is_empty();
        uses.retain(|found| {
            found.kinds.intersects(self.counted) && found.place.local().is_none_or(is_counted)
        });
        // Borrowed uses come first: a value must outlive them even where another use takes it.
        uses.sort_by_key(|found| found.consumes);

        let places: Vec<Place> = uses.iter().map(|found| found.place).collect();
        let (mut settled, mut releases) = (Vec::new(), Body::new());
        for Use { expr, place, kinds, consumes } in uses {
            // To take from a variable empties it, perhaps before C has read the other operand.
            let is_contested = place.variable().is_some()
                && places.iter().filter(|&&other| other == place).count() > 1;
            let is_last = !needed.holds(place) && !settled.contains(&place) && !is_contested;
            settled.push(place);
            match (consumes, is_last, place) {
                (true, false, _) => *expr = Expr::Retain(Box::new(expr.clone())),
                (true, true, Place::Variable(variable)) => *expr = Expr::Take(variable, kinds),
                (false, true, Place::Local(local)) => {
                    releases.extend(self.release(local, kinds, span))
                }
                _ => {}
            }
        }
        for &target in targets.iter().filter(|&&target| !after.holds(target)) {
            if let Place::Local(local) = target {
                releases.extend(self.release(local, self.kinds[local.0 as usize], span));
            }
        }
        if releases.is_empty() { Edit::Keep } else { Edit::Follow(releases) }
    }

    fn arm(&mut self, arm: &mut Body, before: &Live, at_start: &Live) {
        self.release_first(
            before.locals().filter(|&local| !at_start.holds(Place::Local(local))),
            arm,
        );
    }
}

struct Use<'a> {
    expr: &'a mut Expr,
    place: Place,
    kinds: Kinds,
    /// Whether a reference is handed over.
    consumes: bool,
}

fn find_uses<'a>(expr: &'a mut Expr, consumes: bool, uses: &mut Vec<Use<'a>>) {
    match *expr {
        Expr::Read(place, kinds) => uses.push(Use { expr, place, kinds, consumes }),
        Expr::Apply { primitive, .. } => {
            for (argument, input) in expr.operands_mut().iter_mut().zip(primitive.inputs) {
                find_uses(argument, input.is_consumed(), uses);
            }
        }
        _ => {
            let consumes = matches!(expr, Expr::Call { .. });
            expr.operands_mut().iter_mut().for_each(|operand| find_uses(operand, consumes, uses));
        }
    }
}
