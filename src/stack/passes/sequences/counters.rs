//! An array that is at most measured becomes its length.

use super::families::{Families, FamilyId};
use crate::stack::arithmetic;
use crate::stack::flow::{Expr, Function, LocalId, Place, Shape, walk_mut};
use crate::stack::ir::{Constant, Dialect, Kinds};

/// Says whether there was one.
pub fn count(function: &mut Function, families: &Families, dialect: &Dialect) -> bool {
    let is_counted = |id: &FamilyId| {
        let family = &families.all[id];
        family.indexes + family.visits + family.joins == 0
    };
    if !families.all.keys().any(is_counted) {
        return false;
    }
    for (local, index) in function.locals.iter_mut().zip(0..) {
        if families.holding(LocalId(index)).filter(is_counted).is_some() {
            local.shape = Shape::of(Kinds::INT, dialect);
        }
    }
    walk_mut(&mut function.body, &mut |stmt| {
        if families.named_by(stmt).filter(is_counted).is_none() {
            return;
        }
        let (span, value) = (stmt.span, &mut stmt.exprs_mut()[0]);
        let length =
            families.read_by(value).map(|(local, _)| Expr::Read(Place::Local(local), Kinds::INT));
        *value = match length {
            Some(length) if value.role().adds_element() => {
                let arguments = vec![length, Expr::Constant(Constant::Int(1))];
                Expr::Apply { primitive: &arithmetic::ADD, arguments, kinds: Kinds::INT, span }
            }
            Some(length) => length,
            None => Expr::Constant(Constant::Int(0)),
        };
    });
    true
}
