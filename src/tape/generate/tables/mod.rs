//! Keeps most of a huge program away from the C compiler.
//!
//! A C compiler needs about half a millisecond and 5 KB for each statement. So the coldest functions
//! become tables of steps, which the binary turns into machine code. They have been through the same
//! passes. `crt/tape/steps.h` says what each step means.

mod actions;
mod encoder;
mod operations;
mod values;

pub use encoder::can_encode;

use indexmap::IndexSet;
use operations::Operation;

use super::plan::Plan;
use super::primitives::pointer;
use crate::c::{self, Declaration, Expression, Statement, StatementKind, Type};
use crate::source::FileId;
use crate::tape::ir::{Call, Role, Variable};

/// `BFC_TAPE_ROW_BYTES`, less its NUL.
const ROW_BYTES: usize = 87;

/// The variables from `BFC_TAPE_ARGUMENTS` up to `BFC_TAPE_EDGES`.
const FIRST_ARGUMENT: usize = Variable::COUNT;
const MAX_ARGUMENTS: usize = 64;

/// The tables of a program, as they are written.
#[derive(Default)]
pub struct Tables {
    /// The functions that have one table for all their calls, which come first.
    functions: IndexSet<usize>,
    rows: Vec<Expression>,
    starts: Vec<usize>,
    files: IndexSet<FileId>,
    operations: IndexSet<Operation>,
}

/// Where tables keep the variable or the argument of this index.
fn slot(index: usize) -> Expression {
    Expression::element("bfc_tape_variables", index as i64)
}

impl Tables {
    pub(super) fn new(plan: &Plan, order: &[usize]) -> Tables {
        let is_whole = |number: &usize| {
            plan.is_table(*number)
                && !matches!(plan.program.functions[*number].role, Role::Part { .. })
        };
        let mut tables = Tables {
            functions: order.iter().copied().filter(is_whole).collect(),
            ..Tables::default()
        };
        for function in tables.functions.clone() {
            tables.add(plan, &Call { function, ..Call::default() });
        }
        tables
    }

    fn add(&mut self, plan: &Plan, call: &Call) -> usize {
        self.starts.push(self.rows.len());
        let mut row = String::new();
        for (letter, number) in encoder::encode(call, plan, self) {
            let step = if number == 0 { letter.to_string() } else { format!("{letter}{number}") };
            if row.len() + step.len() > ROW_BYTES {
                self.rows.push(Expression::string(std::mem::take(&mut row)));
            }
            row += &step;
        }
        self.rows.extend([row, String::new()].map(Expression::string));
        self.starts.len() - 1
    }

    /// The C that makes a call of a function that is a table. A part gets a table for each call, with
    /// that call's positions.
    pub(super) fn run(
        &mut self,
        plan: &Plan,
        call: &Call,
        arguments: Vec<Expression>,
    ) -> Vec<StatementKind> {
        let number =
            self.functions.get_index_of(&call.function).unwrap_or_else(|| self.add(plan, call));
        let callee = &plan.program.functions[call.function];
        let (inputs, outputs) =
            (callee.inputs - Variable::Pointer.into(), callee.outputs - Variable::Pointer.into());
        let start = match callee.role {
            Role::Main => Expression::call("bfc_tape_start", []),
            _ if inputs == callee.inputs => Expression::name("NULL"),
            _ => pointer(),
        };
        let run = Expression::call("bfc_tape_run_table", [start, Expression::count(number)]);
        let run = if outputs == callee.outputs {
            StatementKind::Evaluate(run)
        } else {
            StatementKind::assign(pointer(), run)
        };

        let passed = (FIRST_ARGUMENT..)
            .zip(arguments)
            .chain(inputs.iter().map(|input| (input.index(), Expression::name(input))));
        let taken = outputs
            .iter()
            .map(|output| StatementKind::assign(Expression::name(output), slot(output.index())));
        passed
            .map(|(index, value)| StatementKind::assign(slot(index), value))
            .chain([run])
            .chain(taken)
            .collect()
    }

    /// Adds the tables to the unit, and gives the statement that hands them to the runtime.
    pub(super) fn finish(mut self, plan: &Plan, unit: &mut c::Unit) -> Option<Statement> {
        let count = Some(self.starts.len()).filter(|&count| count > 0)?;
        // C has no empty arrays.
        self.files.insert(FileId::default());
        let name = |&file: &FileId| Expression::string(&*plan.sources.file(file).portable_name());
        let mut declare = |ty: Type, name: &str, items: Vec<Expression>, per_line| {
            let value = Expression::Table(items, per_line);
            unit.declarations
                .push(Declaration::private(ty.constant().array().variable(name), value));
            Expression::name(name)
        };
        let arguments = [
            declare(Type::named("bfc_tape_row"), "table_rows", self.rows, 1),
            declare(
                Type::named("int32_t"),
                "table_starts",
                self.starts.into_iter().map(Expression::count).collect(),
                12,
            ),
            Expression::count(count),
            declare(Type::string(), "table_files", self.files.iter().map(name).collect(), 1),
            Expression::name(operations::NAME),
        ];
        unit.functions.push(operations::function(&self.operations, plan));
        Some(Statement::call("bfc_tape_load_tables", arguments))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::ir::Variables;

    #[test]
    fn the_runtime_counts_the_variables_alike() {
        let (own, edges) = (Variables::GLOBAL.iter().count(), FIRST_ARGUMENT + MAX_ARGUMENTS);
        let counts = format!(
            "BFC_TAPE_OWN = {own}, BFC_TAPE_ARGUMENTS = {FIRST_ARGUMENT}, BFC_TAPE_EDGES = {edges}"
        );
        assert!(include_str!("../../../../crt/tape/steps.h").contains(&counts), "{counts}");
    }
}
