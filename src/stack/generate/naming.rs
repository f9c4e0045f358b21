//! What the source calls the locals of a function, by its variables and its stack comments.

use super::Generator;
use crate::stack::flow::{Expr, Function, LocalId, Origin, StmtKind, walk};

/// The name of each local that has one.
pub fn from_source(function: &Function, generator: &Generator) -> Vec<Option<String>> {
    let mut names = Vec::from_iter(function.locals.iter().map(|local| local.name.clone()));
    if let Origin::Lambda(id) = function.origin {
        let takes = &generator.flow.program.lambda(id).item_names.takes;
        if takes.len() == function.parameters.len() {
            for (parameter, name) in function.parameters.iter().zip(takes) {
                names[parameter.0 as usize] = Some(name.clone());
            }
        }
    }
    let mut offer = |locals: &mut dyn Iterator<Item = Option<LocalId>>, offered: &[String]| {
        for (local, name) in locals.zip(offered).filter_map(|(local, name)| Some((local?, name))) {
            names[local.0 as usize].get_or_insert_with(|| name.clone());
        }
    };
    walk(&function.body, &mut |stmt| match &stmt.kind {
        StmtKind::Return(values) => {
            offer(&mut values.iter().map(Expr::local), generator.result_names(function))
        }
        StmtKind::Assign { targets, value: Expr::Call { function: callee, .. } } => {
            offer(
                &mut targets.iter().map(|target| target.local()),
                generator.result_names(generator.flow.function(*callee)),
            );
        }
        _ => {}
    });
    names
}
