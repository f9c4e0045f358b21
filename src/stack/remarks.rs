//! Tells `-v` where code that runs again and again still copies a sequence, or tests kinds.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::flow::{Body, Expr, Flow, LocalId, StmtKind};
use super::ir::{Kinds, Part, Primitive, Role};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const MAX_REMARKS: usize = 20;

#[derive(Clone, Copy)]
enum Cost {
    Tags(Kinds),
    SharedGrows,
    SharedSpliced,
    PartGrows,
}

struct Survey<'a> {
    flow: &'a Flow,
    /// For each function, whether a loop or a recursion calls it.
    is_hot: Vec<bool>,
    /// The locals of the current function that hold a part of a sequence which lives on.
    shared_parts: HashSet<LocalId>,
    costs: BTreeMap<Span, (Cost, &'static Primitive)>,
    /// What else each command applies. If it is cheap in one version, the others seldom run.
    cheap: HashMap<Span, Vec<&'static Primitive>>,
}

pub fn on_slow_loops(flow: &Flow) -> Vec<Diagnostic> {
    if !flow.program.dialect.tagged {
        return Vec::new();
    }
    let mut is_hot = vec![false; flow.functions.len()];
    for (index, function) in flow.functions.iter().enumerate() {
        // Callees come first, so a call of a later function closes a circle.
        function.for_each_expr(|expr| {
            if let Expr::Call { function: callee, .. } = expr
                && callee.0 as usize >= index
            {
                is_hot[callee.0 as usize] = true;
            }
        });
    }
    let (shared_parts, costs, cheap) = Default::default();
    let mut survey = Survey { flow, is_hot, shared_parts, costs, cheap };
    for (index, function) in flow.functions.iter().enumerate().rev() {
        survey.shared_parts.clear();
        survey.body(&function.body, survey.is_hot[index]);
    }
    let is_spared = |span: &Span, general| {
        survey.cheap.get(span).into_iter().flatten().any(|cheap| is_shortcut(cheap, general))
    };
    let costs = survey
        .costs
        .iter()
        .filter(|(span, (_, general))| **span != Span::NONE && !is_spared(span, general));
    costs.map(|(&span, &(cost, _))| describe(cost).at(span)).take(MAX_REMARKS).collect()
}

fn is_shared(expr: &Expr) -> bool {
    matches!(expr, Expr::Retain(_))
}

impl Survey<'_> {
    fn body(&mut self, body: &Body, is_hot: bool) {
        for stmt in body {
            for expr in stmt.exprs().iter().filter(|_| is_hot) {
                expr.walk(&mut |expr| self.expr(expr));
            }
            if let Some((local, value)) = stmt.definition() {
                let is_part = self.is_shared_part(value);
                _ = if is_part {
                    self.shared_parts.insert(local)
                } else {
                    self.shared_parts.remove(&local)
                };
            }
            let is_hot = is_hot || matches!(stmt.kind, StmtKind::Loop(..));
            stmt.bodies().for_each(|inner| self.body(inner, is_hot));
        }
    }

    /// Whether it gives a part that ends before its sequence does, which lives on.
    fn is_shared_part(&self, expr: &Expr) -> bool {
        match (expr.role(), expr.operands()) {
            (Role::Cuts { part, .. }, [whole, .., count]) => {
                part != Part::Last && is_shared(whole) && !matches!(count, Expr::Constant(_))
            }
            _ => expr.local().is_some_and(|local| self.shared_parts.contains(&local)),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match *expr {
            Expr::Call { function: callee, .. } => self.is_hot[callee.0 as usize] = true,
            Expr::Apply { primitive, span, .. } => match self.cost(primitive, expr) {
                Some(cost) => _ = self.costs.insert(span, (cost, primitive)),
                None => self.cheap.entry(span).or_default().push(primitive),
            },
            _ => {}
        }
    }

    fn cost(&self, primitive: &Primitive, expr: &Expr) -> Option<Cost> {
        let first = expr.operands().first()?;
        match primitive.role {
            Role::Splices if is_shared(first) => Some(Cost::SharedSpliced),
            Role::Appends | Role::Joins { .. } if self.is_shared_part(first) => {
                Some(Cost::PartGrows)
            }
            Role::Appends | Role::Joins { .. } if is_shared(first) => Some(Cost::SharedGrows),
            _ if primitive.shortcuts.is_empty() => None,
            _ => {
                let mut kinds = expr.operands().iter().map(|operand| self.flow.kinds_of(operand));
                kinds.find(|kinds| !kinds.is_single() && !kinds.is_empty()).map(Cost::Tags)
            }
        }
    }
}

/// Whether `cheap` is a shortcut of `general`, or one of a shortcut.
fn is_shortcut(cheap: &Primitive, general: &Primitive) -> bool {
    general.shortcuts.iter().any(|shortcut| shortcut.is(cheap) || is_shortcut(cheap, shortcut))
}

fn describe(cost: Cost) -> Diagnostic {
    match cost {
        Cost::Tags(kinds) => Diagnostic::note("this tests the kind of a value each time it runs")
            .label(format!("it may meet {}", kinds.to_string().replace('|', " or "))),
        Cost::SharedGrows => Diagnostic::note("this may copy a whole sequence each time it runs")
            .label(
                "the old one is still needed, and only the first addition to it is made in place",
            ),
        Cost::SharedSpliced => Diagnostic::note("this copies a whole sequence each time it runs")
            .label("the old one is still needed, so it cannot be changed in place"),
        Cost::PartGrows => Diagnostic::note("this copies a part of a sequence each time it runs")
            .label("the whole is still needed, so the part has no room to grow"),
    }
}
