//! The program's variables, and the table through which the runtime finds them by name.

use super::Generator;
use super::conversions::{c_type, tag};
use crate::c::{Declaration, Expression, Type};
use crate::stack::flow::{Repr, Shape};
use crate::stack::ir::{Constant, Scope, VariableId};

impl Generator<'_> {
    pub fn variable_declarations(&mut self) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        self.named.extend(&self.flow.storage.listed);
        for id in std::mem::take(&mut self.named) {
            let Some(shape) = self.flow.storage.variables[id.0 as usize] else { continue };
            let variable = c_type(shape.repr).variable(self.variable_name(id));
            declarations.push(Declaration::private(variable, self.initialiser(id, shape)));
        }
        if !self.flow.storage.listed.is_empty() {
            let rows = self.flow.storage.listed.iter().map(|&id| self.table_row(id)).collect();
            let table = Type::named("bfc_variable").constant().array().variable("variables");
            let comment = "The variables that the runtime may save, or find by name.";
            declarations.push(Declaration::Comment(comment.to_owned()));
            declarations.push(Declaration::private(table, Expression::Table(rows, 1)));
        }
        declarations
    }

    fn initialiser(&mut self, id: VariableId, shape: Shape) -> Expression {
        let initial = self.flow.program.variable(id).initial;
        // No read sees a first value of a kind that it does not expect, so any value will do.
        let initial =
            if self.flow.storage.admits(id, initial.kind()) { initial } else { Constant::Int(0) };
        let bare = self.constants.bare(initial, &self.flow.program);
        let content = match (shape.repr, initial) {
            (Repr::Sequence, Constant::Int(_)) => return Expression::name("bfc_empty").prefix("&"),
            (Repr::Value, Constant::Undefined) => Expression::integer(0),
            (Repr::Value, Constant::Int(_) | Constant::Char(_)) => bare,
            (Repr::Value, Constant::Float(_)) => Expression::Designated("real", Box::new(bare)),
            (Repr::Value, _) => Expression::Designated("sequence", Box::new(bare)),
            _ => return bare,
        };
        Expression::List(vec![tag(initial.kind()), Expression::List(vec![content])])
    }

    fn table_row(&self, id: VariableId) -> Expression {
        let variable = self.flow.program.variable(id);
        let address = Expression::name(self.variable_name(id)).prefix("&");
        if !self.flow.program.dialect.tagged {
            return address;
        }
        let scope = match (variable.scope, variable.initial) {
            (Scope::Global, _) => "BFC_GLOBAL",
            (_, Constant::Undefined) => "BFC_SCOPED_UNDEFINED",
            _ => "BFC_SCOPED_ZERO",
        };
        Expression::List(vec![address, Expression::string(&variable.name), Expression::name(scope)])
    }
}
