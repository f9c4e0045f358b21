//! Two ends of one sequence that are joined around something else become a splice, which works in
//! place if the old sequence is dead.

use super::makers::{Makers, remove_all, value};
use crate::stack::flow::{Body, Expr, Function, Place, Stmt, StmtKind};
use crate::stack::ir::{Constant, Part, Role};

/// The statements from a join down to the cut that gives one of its ends: side 0 is its start.
fn path_to_end(
    makers: &Makers,
    earlier: &[Stmt],
    joined: &Expr,
    side: usize,
) -> Option<Vec<usize>> {
    let index = makers.of(earlier, &joined.operands()[side])?;
    let made = value(&earlier[index]);
    let mut path = match (made.role(), side) {
        (Role::Cuts { .. }, _) => Vec::new(),
        (Role::Joins { .. }, _) | (Role::Appends, 0) | (Role::Prepends, 1) => {
            path_to_end(makers, &earlier[..index], made, side)?
        }
        _ => return None,
    };
    path.insert(0, index);
    Some(path)
}

fn are_ends(head: &Expr, tail: &Expr) -> bool {
    let is_head = match head.role() {
        Role::Cuts { part: Part::Between, .. } => {
            matches!(head.operands()[1], Expr::Constant(Constant::Int(0)))
        }
        role => matches!(role, Role::Cuts { part: Part::First, .. }),
    };
    let whole = head.operands()[0].place();
    is_head
        && !matches!(tail.role(), Role::Cuts { part: Part::First, .. })
        && whole.is_some()
        && whole == tail.operands()[0].place()
}

pub fn splice(
    makers: &Makers,
    function: &mut Function,
    earlier: &mut Body,
    stmt: &mut Stmt,
) -> Option<()> {
    let (target, joined) = stmt.definition()?;
    let (Role::Joins { splice, replace, .. }, &Expr::Apply { kinds, span, .. }) =
        (joined.role(), joined)
    else {
        return None;
    };
    let paths =
        [path_to_end(makers, earlier, joined, 0)?, path_to_end(makers, earlier, joined, 1)?];
    let ends = [*paths[0].last()?, *paths[1].last()?];
    let [head, tail] = ends.map(|index| value(&earlier[index]).clone());
    if !are_ends(&head, &tail) || !ends.iter().all(|&index| makers.may_wait(earlier, index)) {
        return None;
    }

    let only_piece = match [&paths[0][..], &paths[1][..]] {
        [&[step, _], [_]] => Some((step, 1)),
        [[_], &[step, _]] => Some((step, 0)),
        _ => None,
    };
    let direct =
        only_piece.filter(|&(step, _)| makers.may_wait(earlier, step)).and_then(|(step, side)| {
            let step = value(&earlier[step]);
            let primitive =
                if matches!(step.role(), Role::Joins { .. }) { splice } else { replace? };
            (step.operands().len() == 2).then(|| (primitive, step.operands()[side].clone()))
        });
    let (primitive, middle) = if let Some(direct) = direct {
        remove_all(earlier, paths.concat());
        direct
    } else {
        // With both ends cut to nothing, what was joined is the middle.
        let middle = Place::Local(function.add_local(function.local(target).shape, None));
        for index in ends {
            *earlier[index].exprs_mut()[0].operands_mut().last_mut()? =
                Expr::Constant(Constant::Int(0));
        }
        earlier.push(StmtKind::assign(middle, joined.clone()).at(stmt.span));
        (splice, Expr::Read(middle, kinds))
    };
    let mut arguments = vec![head.operands()[0].clone(), head.operands().last()?.clone(), middle];
    arguments.extend_from_slice(&tail.operands()[1..]);
    stmt.exprs_mut()[0] = Expr::Apply { primitive, arguments, kinds, span };
    Some(())
}
