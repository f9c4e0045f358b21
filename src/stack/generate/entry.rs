//! C's `main`, which starts only the parts of the runtime that the program uses.

use super::Generator;
use crate::c::{self, Expression, Statement};
use crate::stack::ir::Effects;

impl Generator<'_> {
    pub fn entry_point(&self, program_function: &str) -> c::Function {
        let effects = self.effects;
        let name = self.sources.files().next().map(|file| file.portable_name()).unwrap_or_default();
        let mut body = vec![Statement::simple(Expression::call(
            "bfc_start",
            [Expression::string(name.as_bytes())],
        ))];
        let mut parameters = Vec::new();
        if effects.contains(Effects::ARGUMENTS) {
            parameters = vec!["int argc".to_owned(), "char **argv".to_owned()];
            body.push(Statement::simple("bfc_keep_arguments(argc, argv)"));
        }
        if effects.intersects(Effects::READS_STACK | Effects::WRITES_STACK)
            && !self.flow.program.dialect.own_stacks
        {
            body.push(Statement::simple("bfc_start_stack()"));
        }
        if !self.flow.storage.listed.is_empty() {
            body.push(Statement::simple(format!(
                "bfc_list_variables(variables, {})",
                self.flow.storage.listed.len()
            )));
        }
        body.push(Statement::simple(if self.recurses || effects.contains(Effects::CALLS) {
            format!("bfc_run_deep({program_function})")
        } else {
            format!("{program_function}()")
        }));
        body.push(Statement::simple("bfc_exit(0)"));
        c::Function {
            returns: "int".to_owned(),
            name: "main".to_owned(),
            parameters,
            body,
            ..c::Function::default()
        }
    }
}
