//! Reads the header of a sequence once, before an innermost loop that only looks at the sequence.
//!
//! The C compiler cannot, since it does not know that the header is there unless a round gets as
//! far as reading it. The loop must free nothing: to free one view of a store may move the others.

use std::collections::BTreeMap;

use crate::source::Span;
use crate::stack::flow::{
    Body, Expr, Function, Place, Shape, Stmt, StmtKind, Storage, memory, walk, walk_mut,
};
use crate::stack::ir::{Effects, Kinds, Passing, Role};

pub fn pin(function: &mut Function, storage: &Storage) {
    let mut body = std::mem::take(&mut function.body);
    Pinner { function, storage }.body(&mut body);
    function.body = body;
}

struct Pinner<'a> {
    function: &'a mut Function,
    storage: &'a Storage,
}

impl Pinner<'_> {
    fn body(&mut self, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            stmt.bodies_mut().for_each(|inner| self.body(inner));
            let span = stmt.span;
            if let StmtKind::Loop(_, round) = &mut stmt.kind
                && self.is_quiet(round)
            {
                for place in only_looked_at(round) {
                    body.extend(self.replace(place, round, span).map(|kind| kind.at(span)));
                }
            }
            body.push(stmt);
        }
    }

    fn shape(&self, place: Place) -> Option<Shape> {
        match place {
            Place::Local(local) => Some(self.function.local(local).shape),
            Place::Variable(variable) => self.storage.variables[variable.0 as usize],
        }
    }

    /// Lets the round read a pinned copy, and gives the statement that makes it.
    fn replace(&mut self, place: Place, round: &mut Body, span: Span) -> Option<StmtKind> {
        let shape = self.shape(place)?;
        let primitive = match shape.kinds {
            Kinds::STRING => &memory::PIN_STRING,
            Kinds::ARRAY => &memory::PIN_ARRAY,
            _ => return None,
        };
        let name = place.local().and_then(|local| self.function.local(local).name.as_ref());
        let pinned =
            Place::Local(self.function.add_local(shape, name.map(|name| format!("{name}_pinned"))));
        walk_mut(round, &mut |stmt| stmt.rename(|read| if read == place { pinned } else { read }));
        let (arguments, kinds) = (vec![Expr::Read(place, shape.kinds)], shape.kinds);
        Some(StmtKind::assign(pinned, Expr::Apply { primitive, arguments, kinds, span }))
    }

    /// Whether it holds no loop or label, and neither frees nor changes what it has not collected.
    fn is_quiet(&self, code: &[Stmt]) -> bool {
        let may_free = |&target: &Place| {
            target.variable().is_some()
                && self.shape(target).is_none_or(|shape| shape.kinds.intersects(Kinds::SEQUENCE))
        };
        code.iter().all(|stmt| {
            !matches!(stmt.kind, StmtKind::Loop(..) | StmtKind::Label(_) | StmtKind::Release(_))
                && !stmt.targets().iter().any(may_free)
                && stmt.exprs().iter().all(frees_nothing)
                && stmt.bodies().all(|inner| self.is_quiet(inner))
        })
    }
}

fn frees_nothing(expr: &Expr) -> bool {
    let collects_number = matches!(expr.role(), Role::Collects { .. })
        && expr.primitive().is_some_and(|primitive| !primitive.inputs[1].is_consumed());
    !matches!(expr, Expr::Call { .. })
        && (Effects::FAILS | Effects::READS | Effects::WRITES).contains(expr.own_effects())
        && !expr.changes_scope()
        && (collects_number || !expr.consumes())
        && expr.operands().iter().all(frees_nothing)
}

/// The places whose elements a round reads, and that it uses in no other way.
fn only_looked_at(round: &Body) -> Vec<Place> {
    #[derive(Default)]
    struct Tally {
        uses: usize,
        looks: usize,
        is_indexed: bool,
    }
    let mut tallies: BTreeMap<Place, Tally> = BTreeMap::new();
    walk(round, &mut |stmt| {
        stmt.targets().iter().for_each(|&place| tallies.entry(place).or_default().uses += 1);
        stmt.for_each_read(|place| tallies.entry(place).or_default().uses += 1);
        for expr in stmt.exprs() {
            expr.walk(&mut |expr| {
                let inputs = expr.primitive().map_or(&[][..], |primitive| primitive.inputs);
                for (operand, input) in expr.operands().iter().zip(inputs) {
                    if let (Expr::Read(place, _), Passing::Looked) = (operand, input.passing) {
                        let tally = tallies.entry(*place).or_default();
                        tally.looks += 1;
                        tally.is_indexed |=
                            !matches!(expr.role(), Role::Measures | Role::Visits { .. });
                    }
                }
            });
        }
    });
    tallies
        .into_iter()
        .filter(|(_, tally)| tally.is_indexed && tally.uses == tally.looks)
        .map(|(place, _)| place)
        .collect()
}
