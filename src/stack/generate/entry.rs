//! C's `main`, which starts only the parts of the runtime that the program uses.

use super::{Generator, state};
use crate::backend;
use crate::c::{self, Expression, Statement, StatementKind, Type};
use crate::stack::ir::Effects;

impl Generator<'_> {
    pub fn entry_point(&self, program_function: &str, has_state: bool) -> c::Function {
        let (effects, program) = (self.effects, &self.flow.program);
        let (mut parameters, mut body) = (Vec::new(), program.start.clone());
        let is_library = program.library.is_some();
        if effects.contains(Effects::ARGUMENTS) && !is_library {
            let strings = Type::named("char").pointer().pointer();
            parameters = vec![Type::named("int").variable("argc"), strings.variable("argv")];
            body.push(Statement::call(
                "bfc_keep_arguments",
                ["argc", "argv"].map(Expression::name),
            ));
        }
        if effects.intersects(Effects::READS_STACK | Effects::WRITES_STACK)
            && !program.dialect.own_stacks
        {
            body.push(Statement::call("bfc_start_stack", []));
        }
        if let listed @ 1.. = self.flow.storage.listed.len() {
            let table = [Expression::name("variables"), Expression::count(listed)];
            body.push(Statement::call("bfc_list_variables", table));
        }
        let [keeper, state] = ["bfc_kept_for_debugger", state::NAME].map(Expression::name);
        body.extend(has_state.then(|| StatementKind::assign(keeper, state).into()));
        let is_deep = self.recurses || effects.contains(Effects::CALLS);
        body.extend((is_deep && is_library).then(|| Statement::call("bfc_watch_stack", [])));
        body.push(if is_deep && !is_library {
            Statement::call("bfc_run_deep", [Expression::name(program_function)])
        } else {
            Statement::call(program_function, [])
        });
        let mut main = backend::main(self.sources, parameters, body);
        if is_library {
            main =
                c::Function::private(Type::VOID.variable("bfc_top_level"), Vec::new(), main.body);
        }
        // With tables or memory to set up, it is more the runtime's than the program's.
        c::Function {
            is_library: !program.start.is_empty() || !self.flow.storage.listed.is_empty(),
            ..main
        }
    }
}
