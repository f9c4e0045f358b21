//! Decides how the variables and the stack in memory hold their values.
//!
//! A variable needs room only for the kinds that some read finds in it. One that only ever gives a
//! known lambda is not read at all, and so does not exist.

use super::mentions::Mentions;
use crate::stack::flow::{Body, Expr, Flow, Place, Shape, Stmt, StmtKind, Storage, VariableSet};
use crate::stack::ir::{Effects, Kinds, Output, Passing, Scope, VariableId};

fn plan(flow: &Flow, mentions: &Mentions) -> Storage {
    let (program, dialect) = (&flow.program, flow.program.dialect);
    let mut read = vec![Kinds::empty(); program.variables.len()];
    let mut tagged_stack = false;
    flow.for_each_expr(|expr| match *expr {
        Expr::Read(Place::Variable(variable), kinds) | Expr::Take(variable, kinds) => {
            read[variable.0 as usize] |= kinds
        }
        Expr::Apply { primitive, ref arguments, kinds, .. } => {
            let is_item =
                |index: usize| matches!(primitive.inputs[index].passing, Passing::Item { .. });
            tagged_stack |= primitive.needs_tagged_stack()
                || (matches!(primitive.outputs, [Output::Item]) && !Kinds::INT.contains(kinds))
                || arguments
                    .iter()
                    .enumerate()
                    .any(|(index, value)| is_item(index) && flow.kinds_of(value) != Kinds::INT);
        }
        _ => {}
    });

    let changes_scope = mentions.by_function.iter().any(|summary| summary.changes_scope);
    let by_name = Effects::READS_VARIABLES | Effects::WRITES_VARIABLES;
    let all_listed = mentions.by_function.iter().any(|summary| summary.effects.intersects(by_name));
    let is_saved = |id: VariableId| {
        changes_scope
            && program.variable(id).scope != Scope::Global
            && !read[id.0 as usize].is_empty()
    };
    let listed: Vec<VariableId> =
        program.variable_ids().filter(|&id| all_listed || is_saved(id)).collect();
    let mut variables: Vec<Option<Shape>> = read
        .into_iter()
        .map(|kinds| (!kinds.is_empty()).then(|| Shape::of(kinds, dialect)))
        .collect();
    for id in &listed {
        variables[id.0 as usize] = Some(Shape::of(dialect.kinds | Kinds::UNDEFINED, dialect));
    }
    Storage { variables, listed, tagged_stack: tagged_stack && dialect.tagged }
}

/// Also removes the stores of kinds that no read expects, which therefore none sees.
pub fn choose(flow: &mut Flow, mentions: &mut Mentions) {
    fn sift(body: &mut Body, is_unread: &impl Fn(&Stmt) -> bool) {
        body.retain(|stmt| !is_unread(stmt));
        body.iter_mut().flat_map(Stmt::bodies_mut).for_each(|inner| sift(inner, is_unread));
    }
    let storage = plan(flow, mentions);
    let is_unread = |stmt: &Stmt| match (stmt.targets(), &stmt.kind) {
        (&[Place::Variable(variable)], StmtKind::Assign { value, .. }) => {
            value.operand_kinds().is_some_and(|kinds| !storage.admits(variable, kinds))
        }
        _ => false,
    };
    for (index, function) in flow.functions.iter_mut().enumerate() {
        if mentions.by_function[index].variables.writes != VariableSet::default() {
            sift(&mut function.body, &is_unread);
            mentions.refresh(index, function);
        }
    }
    flow.storage = storage;
}
