//! A short array whose length is known everywhere becomes a local for each element.

use std::collections::HashMap;

use super::families::{Families, FamilyId, parent};
use crate::stack::flow::{Body, Expr, Function, LocalId, Place, Shape, Stmt, StmtKind, walk};
use crate::stack::ir::{Constant, Dialect, Kinds, Role};

const MAX_LENGTH: usize = 8;

/// Says whether there was one.
pub fn scatter(function: &mut Function, families: &Families, dialect: &Dialect) -> bool {
    let kinds = families.all.keys().map(|&id| (id, Vec::new())).collect();
    let mut survey = Survey { families, lengths: HashMap::new(), kinds };
    walk(&function.body, &mut |stmt| {
        if let Some(id) = families.named_by(stmt)
            && survey.note(stmt, id).is_none()
        {
            survey.kinds.remove(&id);
        }
    });
    let mut elements = HashMap::new();
    for local in (0..function.locals.len() as u32).map(LocalId) {
        let kinds = families.holding(local).and_then(|id| survey.kinds.get(&id));
        let (Some(kinds), Some(&length)) = (kinds, survey.lengths.get(&local)) else { continue };
        let name = function.local(local).name.clone();
        let new = kinds[..length].iter().enumerate().map(|(index, &kinds)| {
            let name = name.as_ref().map(|name| format!("{name}{index}"));
            (function.add_local(Shape::of(kinds, dialect), name), kinds)
        });
        elements.insert(local, new.collect());
    }
    let changed = !elements.is_empty();
    if changed {
        Rewriter { families, elements }.body(&mut function.body);
    }
    changed
}

fn constant_index(value: &Expr) -> Option<usize> {
    let Expr::Constant(Constant::Int(index)) = value.operands()[1] else { return None };
    index.try_into().ok()
}

struct Survey<'a> {
    families: &'a Families,
    lengths: HashMap<LocalId, usize>,
    /// For each family that still qualifies, what stands at each index.
    kinds: HashMap<FamilyId, Vec<Kinds>>,
}

impl Survey<'_> {
    /// `None` if the statement needs a real array.
    fn note(&mut self, stmt: &Stmt, id: FamilyId) -> Option<()> {
        let value = &stmt.exprs()[0];
        let mut length = match self.families.read_by(value) {
            Some((source, _)) => *self.lengths.get(&source)?,
            None => 0,
        };
        match value.role() {
            Role::Measures | Role::Joins { .. } => return Some(()),
            Role::Indexes { .. } => return (constant_index(value)? < length).then_some(()),
            Role::Visits { .. } => return None,
            Role::Appends | Role::Collects { .. } => {
                let kinds = self.kinds.get_mut(&id).filter(|_| length < MAX_LENGTH)?;
                kinds.resize(kinds.len().max(length + 1), Kinds::empty());
                kinds[length] |= value.operands()[1].operand_kinds()?;
                length += 1;
            }
            _ => {}
        }
        (*self.lengths.entry(stmt.definition()?.0).or_insert(length) == length).then_some(())
    }
}

struct Rewriter<'a> {
    families: &'a Families,
    /// The locals that stand for each array, with the kinds that they hold.
    elements: HashMap<LocalId, Vec<(LocalId, Kinds)>>,
}

impl Rewriter<'_> {
    fn body(&self, body: &mut Body) {
        for mut stmt in std::mem::take(body) {
            stmt.bodies_mut().for_each(|inner| self.body(inner));
            match self.replacement(&stmt) {
                Some(kinds) => body.extend(kinds.into_iter().map(|kind| kind.at(stmt.span))),
                None => body.push(stmt),
            }
        }
    }

    fn reads(&self, array: LocalId) -> Option<Vec<Expr>> {
        let elements = self.elements.get(&array)?.iter();
        Some(elements.map(|&(local, kinds)| Expr::Read(Place::Local(local), kinds)).collect())
    }

    fn replacement(&self, stmt: &Stmt) -> Option<Vec<StmtKind>> {
        let value = stmt.exprs().first()?;
        if let Some(targets) = stmt.definition().and_then(|(local, _)| self.elements.get(&local)) {
            let mut values = parent(value).and_then(|array| self.reads(array)).unwrap_or_default();
            values.extend(value.role().adds_element().then(|| value.operands()[1].clone()));
            let pairs = targets.iter().zip(values);
            return Some(
                pairs
                    .map(|(target, value)| StmtKind::assign(Place::Local(target.0), value))
                    .collect(),
            );
        }
        let mut values = self.reads(self.families.read_by(value)?.0)?;
        let &Expr::Apply { kinds, span, .. } = value else { return None };
        let assign = |value| StmtKind::Assign { targets: stmt.targets().to_vec(), value };
        Some(match (value.role(), stmt.targets()) {
            (_, []) => Vec::new(),
            (Role::Joins { append: Some(primitive), .. }, &[target]) => {
                let appends = values.into_iter().map(|element| {
                    let arguments = vec![Expr::Read(target, kinds), element];
                    Expr::Apply { primitive, arguments, kinds, span }
                });
                let mut steps: Vec<Expr> = appends.collect();
                match steps.first_mut() {
                    Some(first) => first.operands_mut()[0] = value.operands()[0].clone(),
                    None => steps.push(value.operands()[0].clone()),
                }
                steps.into_iter().map(assign).collect()
            }
            (Role::Measures, _) => vec![assign(Expr::Constant(Constant::Int(values.len() as i64)))],
            _ => {
                let mut element = values.swap_remove(constant_index(value)?);
                if let Expr::Read(_, held) = &mut element {
                    *held = if held.intersects(kinds) { *held & kinds } else { kinds };
                }
                vec![assign(element)]
            }
        })
    }
}
