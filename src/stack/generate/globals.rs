//! The program's variables, and the table through which the runtime finds them by name.

use super::Generator;
use super::conversions::{declare, tag};
use crate::c::{Declaration, Expression};
use crate::stack::flow::{Repr, Shape};
use crate::stack::ir::{Constant, Scope, VariableId};

impl Generator<'_> {
    pub fn variable_declarations(&mut self) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        for id in std::mem::take(&mut self.named) {
            let Some(shape) = self.flow.storage.variables[id.0 as usize] else { continue };
            let initial = self.initialiser(id, shape);
            declarations.push(
                format!("static {} = {initial};", declare(shape.repr, self.variable_name(id)))
                    .into(),
            );
        }
        if !self.flow.storage.listed.is_empty() {
            let rows: String =
                self.flow.storage.listed.iter().map(|&id| self.table_row(id)).collect();
            declarations.push(Declaration {
                comment: Some(
                    "The variables that the runtime may save, or find by name.".to_owned(),
                ),
                text: format!("static const bfc_variable variables[] = {{\n{rows}}};"),
            });
        }
        declarations
    }

    fn initialiser(&mut self, id: VariableId, shape: Shape) -> String {
        let initial = self.flow.program.variable(id).initial;
        // No read sees a first value of a kind that it does not expect, so any value will do.
        let initial =
            if self.flow.storage.admits(id, initial.kind()) { initial } else { Constant::Int(0) };
        let bare = self.constants.bare(initial, &self.flow.program);
        match (shape.repr, initial) {
            (Repr::Sequence, Constant::Int(_)) => "&bfc_empty".to_owned(),
            (Repr::Value, Constant::Undefined) => "{BFC_UNDEFINED, {0}}".to_owned(),
            (Repr::Value, Constant::Int(_) | Constant::Char(_)) => {
                format!("{{{}, {{{bare}}}}}", tag(initial.kind()))
            }
            (Repr::Value, Constant::Float(_)) => format!("{{BFC_FLOAT, {{.real = {bare}}}}}"),
            (Repr::Value, _) => format!("{{{}, {{.sequence = {bare}}}}}", tag(initial.kind())),
            _ => bare.to_string(),
        }
    }

    fn table_row(&self, id: VariableId) -> String {
        let variable = self.flow.program.variable(id);
        let place = self.variable_name(id);
        if !self.flow.program.dialect.tagged {
            return format!("    &{place},\n");
        }
        let scope = match (variable.scope, variable.initial) {
            (Scope::Global, _) => "BFC_GLOBAL",
            (_, Constant::Undefined) => "BFC_SCOPED_UNDEFINED",
            _ => "BFC_SCOPED_ZERO",
        };
        format!("    {{&{place}, {}, {scope}}},\n", Expression::string(variable.name.as_bytes()))
    }
}
