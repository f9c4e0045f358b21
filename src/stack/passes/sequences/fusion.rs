//! Fuses a loop that collects an array with the next loop, which walks it.
//!
//! The second loop's round moves to where the first collects an element. After that nothing reads
//! the array's elements, and `counters` does away with it. The two loops then take turns, so they
//! must share no place, and only one of them may print, read or fail.

use super::super::usage::Usage;
use super::families::{Families, FamilyId};
use super::footprint::{Footprint, counted_round};
use crate::stack::arithmetic::{ADD, BIT_OR, BIT_XOR, MULTIPLY};
use crate::stack::flow::{
    Body, Expr, Function, Place, Repr, Shape, Stmt, StmtKind, walk, walk_mut,
};
use crate::stack::ir::{Constant, Kinds, Primitive, Role};

/// Fuses one pair of loops, and says whether there was one.
pub fn fuse(function: &mut Function, families: &Families, usage: &Usage) -> bool {
    let mut body = std::mem::take(&mut function.body);
    let fused = !families.all.is_empty() && Fuser { function, families, usage }.body(&mut body);
    function.body = body;
    fused
}

struct Fuser<'a> {
    function: &'a mut Function,
    families: &'a Families,
    usage: &'a Usage,
}

/// The statements from one loop to the other, sorted by where they go.
#[derive(Default)]
struct Plan {
    /// What readies the walk, to stand before both.
    before: Body,
    /// What stays behind the fused loop.
    after: Body,
    /// What a fold does with its first element.
    first_round: Body,
    round: Body,
}

impl Fuser<'_> {
    fn body(&mut self, body: &mut Body) -> bool {
        (0..body.len()).any(|start| self.fuse_from(body, start).is_some())
            || body.iter_mut().flat_map(Stmt::bodies_mut).any(|inner| self.body(inner))
    }

    fn plays(&self, stmt: &Stmt, id: FamilyId, is_role: fn(Role) -> bool) -> bool {
        self.families.named_by(stmt) == Some(id) && is_role(stmt.exprs()[0].role())
    }

    fn count(&self, code: &[Stmt], id: FamilyId, is_role: fn(Role) -> bool) -> usize {
        let mut count = 0;
        walk(code, &mut |stmt| count += usize::from(self.plays(stmt, id, is_role)));
        count
    }

    fn fuse_from(&mut self, body: &mut Body, start: usize) -> Option<()> {
        let (array, new) = body[start]
            .definition()
            .filter(|(_, new)| matches!(new.role(), Role::Starts { .. }))?;
        let (id, new) = (self.families.holding(array)?, new.clone());
        let family = &self.families.all[&id];
        if [family.starts, family.collects, family.appends + family.indexes + family.joins]
            != [1, 1, 0]
        {
            return None;
        }
        let next_loop = |from: usize| {
            (from..body.len()).find(|&index| matches!(body[index].kind, StmtKind::Loop(..)))
        };
        let producer = next_loop(start)?;
        let consumer = next_loop(producer + 1)?;
        let Plan { mut before, after, mut first_round, mut round } =
            self.plan(&body[producer..=consumer], id, &new)?;

        if let Some(start) = neutral_start(&first_round, &round) {
            self.hand_over(&mut first_round, id, &Expr::Constant(Constant::Int(start)));
            before.append(&mut first_round);
        }
        before.extend(self.placeholders(&first_round, &new));
        let mut fused = body[producer].clone();
        let span = fused.span;
        if !first_round.is_empty() {
            let is_first = Place::Local(self.function.add_local(Shape::FLAG, None));
            let set =
                |value| StmtKind::assign(is_first, Expr::Constant(Constant::Int(value))).at(span);
            before.push(set(1));
            let then = first_round.into_iter().chain([set(0)]).collect();
            round = vec![
                StmtKind::If { test: Expr::Read(is_first, Kinds::INT), then, otherwise: round }
                    .at(span),
            ];
        }
        fused.bodies_mut().for_each(|inner| self.insert(inner, id, &round));
        body.splice(producer..=consumer, before.into_iter().chain([fused]).chain(after));
        Some(())
    }

    /// `code` runs from the loop that collects to the one that walks.
    fn plan(&self, code: &[Stmt], id: FamilyId, new: &Expr) -> Option<Plan> {
        let [_, between @ .., Stmt { kind: StmtKind::Loop(_, consumer), .. }] = code else {
            return None;
        };
        let first_visit = between.iter().position(|stmt| self.plays(stmt, id, is_visit));
        let (between, first_round) = between.split_at(first_visit.unwrap_or(between.len()));
        let round = counted_round(consumer)?;
        let visits = self.count(first_round, id, is_visit) + self.count(round, id, is_visit);
        if visits != self.families.all[&id].visits || self.count(&code[..1], id, is_collection) != 1
        {
            return None;
        }

        let mut plan =
            Plan { first_round: first_round.to_vec(), round: round.to_vec(), ..Plan::default() };
        let mut earlier = Footprint::of(&code[..1], self.usage);
        for (index, stmt) in between.iter().enumerate() {
            let mut moved = [stmt.clone()];
            // The length of the array is no longer known in time to be a hint.
            if let [value] = moved[0].exprs_mut()
                && matches!(value.role(), Role::Starts { .. })
            {
                value.operands_mut()[0] = new.operands()[0].clone();
            }
            let is_plain = stmt.definition().is_some_and(|(_, value)| value.is_removable());
            if is_plain && !Footprint::of(&moved, self.usage).conflicts_with(&earlier) {
                plan.before.extend(moved);
                continue;
            }
            plan.after.push(stmt.clone());
            // A fold that fails for want of elements has done nothing yet.
            if first_visit != Some(index + 1) {
                earlier.add(std::slice::from_ref(stmt), self.usage);
            }
        }
        let mut later = [first_round, round].concat();
        self.hand_over(&mut later, id, &Expr::Constant(Constant::Int(0)));
        (!Footprint::of(&later, self.usage).conflicts_with(&earlier)).then_some(plan)
    }

    /// Values that are never read, for what a fold sets in its first round. No later pass, and no C
    /// compiler, can tell that this round comes first.
    fn placeholders(&self, first_round: &Body, new: &Expr) -> Body {
        let placeholder = |stmt: &Stmt| {
            let (local, _) = stmt.definition()?;
            let mut value = Expr::Constant(Constant::Int(0));
            if self.function.local(local).shape.repr == Repr::Sequence {
                let hint = std::mem::replace(&mut value, new.clone());
                value.operands_mut()[0] = hint;
            }
            Some(StmtKind::assign(Place::Local(local), value).at(stmt.span))
        };
        first_round.iter().filter_map(placeholder).collect()
    }

    /// Gives `element` to the statements that visit the family.
    fn hand_over(&self, code: &mut Body, id: FamilyId, element: &Expr) {
        walk_mut(code, &mut |stmt| {
            if self.plays(stmt, id, is_visit) {
                stmt.exprs_mut()[0] = element.clone();
            }
        });
    }

    /// Puts the round before the statement that collects.
    fn insert(&self, body: &mut Body, id: FamilyId, round: &Body) {
        let Some(site) = body.iter().position(|stmt| self.plays(stmt, id, is_collection)) else {
            let inner = body.iter_mut().flat_map(Stmt::bodies_mut);
            return inner.for_each(|inner| self.insert(inner, id, round));
        };
        let mut round = round.clone();
        self.hand_over(&mut round, id, &body[site].exprs()[0].operands()[1]);
        body.splice(site..site, round);
    }
}

/// For a fold such as a sum, the value that its first element leaves unchanged. With that to start
/// from, the first round is like any other.
fn neutral_start(first_round: &Body, round: &Body) -> Option<i64> {
    const NEUTRAL: [(&Primitive, i64); 4] =
        [(&ADD, 0), (&MULTIPLY, 1), (&BIT_OR, 0), (&BIT_XOR, 0)];
    let steps: Vec<_> =
        first_round.iter().chain(round).map(Stmt::definition).collect::<Option<_>>()?;
    // The other three steps set and advance the index.
    let [
        (first, _),
        (total, start),
        (_, Expr::Constant(_)),
        (element, visit),
        (result, operation),
        _,
        (target, copy),
        _,
    ] = steps[..]
    else {
        return None;
    };
    let operands = operation.operands().iter().map(Expr::local);
    let is_plain = first_round.len() == 3
        && is_visit(visit.role())
        && operands.eq([Some(total), Some(element)])
        && [start.local(), copy.local(), Some(target)] == [first, result, total].map(Some);
    let primitive = operation.primitive().filter(|_| is_plain)?;
    NEUTRAL.iter().find(|(known, _)| known.is(primitive)).map(|&(_, start)| start)
}

fn is_visit(role: Role) -> bool {
    matches!(role, Role::Visits { .. })
}

fn is_collection(role: Role) -> bool {
    matches!(role, Role::Collects { .. })
}
