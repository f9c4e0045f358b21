//! The invariants of the flow IR, which each pass must keep and the C generator relies on.

use std::collections::HashSet;

use super::{Body, Expr, Flow, Function, Label, Origin, Place, Stmt, StmtKind, walk};
use crate::backend::verify::{Verdict, after, require};
use crate::diagnostic::Result;

pub fn all(flow: &Flow, pass: &str) -> Result<()> {
    let last = flow.functions.last().map(|function| function.origin);
    after(pass, || require(last == Some(Origin::Main), "the main function is last"))?;
    (0..flow.functions.len()).try_for_each(|index| function(flow, index, pass))
}

pub fn function(flow: &Flow, index: usize, pass: &str) -> Result<()> {
    after(pass, || {
        let function = &flow.functions[index];
        let mut set: HashSet<Place> =
            function.parameters.iter().copied().map(Place::Local).collect();
        let (mut labels, mut are_unique) = (HashSet::new(), true);
        walk(&function.body, &mut |stmt| {
            set.extend(stmt.targets());
            if let StmtKind::Label(label) | StmtKind::Loop(label, _) = stmt.kind {
                are_unique &= labels.insert(label);
            }
        });
        require(are_unique, "a label names one place of its function")?;
        Checker { flow, function, set, labels }.body(&function.body, false)
    })
}

struct Checker<'a> {
    flow: &'a Flow,
    function: &'a Function,
    /// The parameters, and all that the function sets.
    set: HashSet<Place>,
    labels: HashSet<Label>,
}

impl Checker<'_> {
    fn body(&self, body: &Body, may_break: bool) -> Verdict {
        body.iter().try_for_each(|stmt| self.statement(stmt, may_break))
    }

    fn statement(&self, stmt: &Stmt, may_break: bool) -> Verdict {
        match &stmt.kind {
            StmtKind::Assign { targets, value } => {
                let keeps = targets.is_empty() || targets.len() == self.outputs(value);
                require(keeps, "an assignment keeps all outputs, or none")?;
                self.expr(value)
            }
            StmtKind::Return(values) => require(
                values.len() == self.function.results.len(),
                "a return gives as many values as its function has results",
            ),
            StmtKind::Goto(label) => require(self.labels.contains(label), "a jump has its label"),
            // C's `break` would leave the `switch`.
            StmtKind::Break => require(may_break, "a break stands in a loop, and not in a switch"),
            _ => Ok(()),
        }?;
        if !matches!(stmt.kind, StmtKind::Assign { .. }) {
            stmt.exprs().iter().try_for_each(|value| self.operand(value))?;
        }
        let may_break = match stmt.kind {
            StmtKind::Loop(..) => true,
            StmtKind::Switch { .. } => false,
            _ => may_break,
        };
        stmt.bodies().try_for_each(|body| self.body(body, may_break))
    }

    fn outputs(&self, expr: &Expr) -> usize {
        match expr {
            Expr::Apply { primitive, .. } => primitive.outputs.len(),
            Expr::Call { function, .. } => self.flow.function(*function).results.len(),
            _ => 1,
        }
    }

    fn operand(&self, expr: &Expr) -> Verdict {
        require(self.outputs(expr) == 1, "an operand is one value")?;
        self.expr(expr)
    }

    fn expr(&self, expr: &Expr) -> Verdict {
        let inputs = match expr {
            Expr::Apply { primitive, .. } => primitive.inputs.len(),
            Expr::Call { function, .. } => self.flow.function(*function).parameters.len(),
            _ => expr.operands().len(),
        };
        require(expr.operands().len() == inputs, "a call has an argument for each input")?;
        match expr.place() {
            Some(local @ Place::Local(_)) => {
                require(self.set.contains(&local), "a local that is read is set")
            }
            // Until `storage` has run, there is no list of the variables that exist.
            Some(Place::Variable(variable)) => require(
                self.flow.storage.variables.get(variable.0 as usize).is_none_or(Option::is_some),
                "a variable that is read exists",
            ),
            None => Ok(()),
        }?;
        expr.operands().iter().try_for_each(|operand| self.operand(operand))
    }
}

#[cfg(test)]
mod tests {
    use super::super::{LocalId, Storage, memory};
    use super::*;
    use crate::stack::ir::{Constant, Dialect, Kinds, Program};

    static DIALECT: Dialect = Dialect::new("test", Kinds::INT, &memory::DEPTH);

    #[test]
    fn each_broken_invariant_is_named() {
        let span = Default::default();
        let apply =
            |primitive| Expr::Apply { primitive, arguments: Vec::new(), kinds: Kinds::INT, span };
        for (kind, invariant) in [
            (StmtKind::assign(Place::Local(LocalId(0)), apply(&memory::CLEAR)), "all outputs"),
            (StmtKind::evaluate(apply(&memory::PUSH)), "an argument"),
            (StmtKind::Release(apply(&memory::CLEAR)), "one value"),
            (StmtKind::Release(Expr::Read(Place::Local(LocalId(0)), Kinds::INT)), "is set"),
            (StmtKind::Return(vec![Expr::Constant(Constant::Int(0))]), "a return"),
            (StmtKind::Goto(Label(0)), "a jump"),
            (StmtKind::Break, "a break"),
        ] {
            let functions =
                vec![Function { body: vec![kind.at(span)], ..Function::empty(Origin::Main) }];
            let flow =
                Flow { program: Program::new(&DIALECT), functions, storage: Storage::default() };
            let message = all(&flow, "a test").unwrap_err().message;
            assert!(message.contains(invariant), "{message}");
        }
    }
}
