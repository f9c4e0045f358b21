//! `bfc_state`, which a debugger calls to show the stack and the variables by their names.

use super::Generator;
use super::conversions::Typed;
use crate::c::{Expression, Function, Statement, Type};
use crate::stack::flow::Repr;

pub const NAME: &str = "bfc_state";

impl Generator<'_> {
    pub fn state_function(&self) -> Function {
        let program = &self.flow.program;
        let variables = self.named.iter().filter_map(|&id| {
            let shape = self.flow.storage.variables[id.0 as usize]?;
            let variable = Typed::new(Expression::name(self.variable_name(id)), shape);
            let shown = match shape.repr {
                Repr::Float => Statement::call("bfc_state_float", [variable.c]),
                _ if program.dialect.tagged => {
                    Statement::call("bfc_state_value", [variable.into(Repr::Value)])
                }
                _ => Statement::call("bfc_state_int", [variable.c]),
            };
            Some((&program.variable(id).name, shown))
        });
        let cells = program
            .watched
            .iter()
            .map(|(name, value)| (name, Statement::call("bfc_state_int", [value.clone()])));
        let report = |text: &str| Statement::call("bfc_report", [Expression::string(text)]);
        let lines = variables
            .chain(cells)
            .flat_map(|(name, shown)| [report(&format!("\n{name} =")), shown]);
        let body =
            [Statement::call("bfc_state_stack", [])].into_iter().chain(lines).chain([report("\n")]);
        Function::external(Type::VOID.variable(NAME), Vec::new(), body.collect())
    }
}
