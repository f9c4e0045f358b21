//! A part or an element that is only looked at is neither copied nor counted.

use super::makers::{Makers, remove_all, value};
use crate::stack::flow::{Body, Expr, StmtKind};
use crate::stack::ir::{Kinds, Passing, Role};

/// C gives operands no order, so only one may fail. `has_failing` says whether one does.
pub fn lend(makers: &Makers, earlier: &mut Body, user: &mut Expr, has_failing: &mut bool) {
    let Some(primitive) = user.primitive() else { return };
    for (operand, input) in user.operands_mut().iter_mut().zip(primitive.inputs).rev() {
        let Some(index) = makers.of(earlier, operand).filter(|_| input.passing == Passing::Looked)
        else {
            continue;
        };
        let made = value(&earlier[index]);
        let Some(lent) = made.role().lent() else { continue };
        let fails = !made.is_removable();
        let mut later = earlier[index + 1..].iter();
        let fails_first = !*has_failing
            && later.all(
                |stmt| matches!(&stmt.kind, StmtKind::Assign { value, .. } if value.is_removable()),
            );
        if (fails && !fails_first) || !makers.may_wait(earlier, index) {
            continue;
        }
        *has_failing |= fails;
        *operand = value(&earlier.remove(index)).clone();
        if let Expr::Apply { primitive, .. } = operand {
            *primitive = lent;
        }
        lend(makers, earlier, operand, has_failing);
    }
}

/// Hands the integers of a short array straight to the array that takes it as an element.
pub fn append_in_place(makers: &Makers, earlier: &mut Body, user: &mut Expr) -> Option<()> {
    let [array, element] = user.operands() else { return None };
    let mut steps = vec![makers.of(earlier, element).filter(|_| user.role().adds_element())?];
    let mut integers = Vec::new();
    let in_place = loop {
        let index = *steps.last()?;
        match (value(&earlier[index]).role(), value(&earlier[index]).operands()) {
            (Role::Starts { as_element }, _) => break (*as_element.get(integers.len())?)?,
            (Role::Collects { .. }, [shorter, last])
                if last.operand_kinds() == Some(Kinds::INT) && makers.may_wait(earlier, index) =>
            {
                integers.insert(0, last.clone());
                steps.push(makers.of(&earlier[..index], shorter)?);
            }
            _ => return None,
        }
    };
    integers.insert(0, array.clone());
    remove_all(earlier, steps);
    if let Expr::Apply { primitive, arguments, .. } = user {
        (*primitive, *arguments) = (in_place, integers);
    }
    Some(())
}
