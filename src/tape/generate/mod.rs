//! Prints the tape IR as C: a C function for each function, a local for each variable.

mod body;
mod calls;
mod holding;
mod plan;
mod primitives;
mod scans;
mod settings;
mod tables;
mod tiers;
mod values;

use body::Body;
use plan::{Plan, Tier, in_c};
use tables::Tables;

use super::ir::{Call, Function, Op, Program, Role, Variable, Variables};
use super::passes::variables_of;
use crate::backend::{self, Positions};
use crate::c::{self, Expression, Inlining, Names, Statement, StatementKind, Type};
use crate::context::Context;
use crate::diagnostic::Diagnostic;

/// A longer chain of calls might not fit the usual C stack.
const MAX_SHALLOW_CHAIN: usize = 100;

pub fn generate(program: &Program, context: &mut Context) -> c::Unit {
    let graph = program.call_graph();
    let tiers = tiers::assign(program, &graph, context.options.tape.most_compiled);
    if tiers.contains(&Tier::Table) {
        let (count, all) = (tiers.iter().filter(|&&tier| tier == Tier::Table).count(), tiers.len());
        let remark =
            format!("the program is huge: the coldest {count} of its {all} parts run from tables");
        context.remark(Diagnostic::note(remark));
    }
    let guarded_calls = graph.closing_calls();
    let runs_deep = !guarded_calls.is_empty() || graph.longest_chain() > MAX_SHALLOW_CHAIN;
    let is_defined = |function: &Function| matches!(function.role, Role::Defined(_));
    let plan = Plan {
        program,
        sources: context.sources,
        positions: Positions::new(context.sources),
        names: function_names(program),
        guarded_calls,
        wanders: program.functions.iter().any(is_defined)
            || program.functions[0].body.summary().jumps,
        lists_calls: context.options.lists_calls(),
        is_large: program.is_large(),
        holds_cells: context.optimising() && !program.pinned,
        tiers,
    };
    let mut unit = c::Unit { settings: settings::settings(program), ..c::Unit::default() };
    let mut tables = Tables::new(&plan, &graph.order);
    // The top level stays a function, even if all that it does is to run its table.
    for &number in graph.order.iter().filter(|&&number| number == 0 || !plan.is_table(number)) {
        let function = plan.function(number, &mut unit.declarations, &mut tables);
        unit.functions.push(function);
    }
    let top_level = if runs_deep {
        vec![Statement::call("bfc_run_deep", [Expression::name(&plan.names[0])])]
    } else {
        unit.functions.pop().map(|top_level| top_level.body).unwrap_or_default()
    };
    let load = tables.finish(&plan, &mut unit);
    unit.functions.push(backend::main(
        context.sources,
        Vec::new(),
        load.into_iter().chain(top_level).collect(),
    ));
    unit.declarations.splice(..0, plan.positions.declarations());
    c::polish(&mut unit);
    unit
}

fn function_names(program: &Program) -> Vec<String> {
    let (mut names, mut parts) = (Names::default(), 0);
    let name = |function: &Function| match &function.role {
        Role::Main => "top_level".to_owned(),
        Role::Defined(name) => names.fresh("fn", name),
        Role::Part { .. } => {
            parts += 1;
            format!("part_{parts}")
        }
    };
    program.functions.iter().map(name).collect()
}

impl Plan<'_> {
    fn function(
        &self,
        number: usize,
        declarations: &mut Vec<c::Declaration>,
        tables: &mut Tables,
    ) -> c::Function {
        let (function, results) = (&self.program.functions[number], self.results(number));
        if self.is_table(number) {
            let run = tables.run(self, &Call { function: number, ..Call::default() }, Vec::new());
            return results.define(
                Inlining::Unsaid,
                Vec::new(),
                run.into_iter().map(Statement::from).collect(),
            );
        }
        let mut body = Body::new(self, number, declarations, tables);
        let mut statements = body.block(&function.body);
        let temporaries = body.temporaries.into_iter().map(|one| StatementKind::Declare(one, None));
        let end = results.give(function.outputs.iter().map(Expression::name).collect());
        statements.extend(end.into_iter().map(Statement::from));
        declarations.extend(results.declaration());

        let received = function.parameters.iter().copied().chain(function.inputs.iter());
        let mut parameters: Vec<c::Variable> = received.clone().map(in_c).collect();
        if calls::takes_positions(function) {
            parameters.push(Type::fixed_string().pointer().variable("at"));
        }
        let (locals, unread) = self.locals(function, received.collect());
        let locals = locals.iter().map(|variable| {
            let first = match (variable, &function.role) {
                (Variable::Pointer, Role::Main) => Expression::call("bfc_tape_start", []),
                _ => Expression::integer(0),
            };
            StatementKind::Declare(in_c(variable), Some(first))
        });
        let prologue = locals.chain(temporaries).chain(unread.iter().map(StatementKind::unused));
        let inlining = match function.role {
            Role::Main => Inlining::Unsaid,
            Role::Defined(_) => Inlining::Wanted,
            Role::Part { .. } => Inlining::Never,
        };
        let body = prologue.map(Statement::from).chain(statements).collect();
        let is_cold = self.tiers[number] == Tier::Cold;
        c::Function { span: function.span, is_cold, ..results.define(inlining, parameters, body) }
    }

    /// The variables that a function must declare, and those that a compiler may call unused.
    fn locals(&self, function: &Function, received: Variables) -> (Variables, Variables) {
        let (mut read, mut written) = (function.outputs, Variables::default());
        for node in function.body.all_nodes() {
            let (reads, writes) = match &node.op {
                Op::Move(_) => (Variables::default(), Variable::Pointer.into()),
                other => variables_of(other, self.program.pinned),
            };
            // `x += 1` and a test whose outcome is known do not count as reading.
            read |= match &node.op {
                Op::Update(_) => reads - writes,
                Op::If(branch) if branch.test.is_partly_decided(self.program.machine.width) => {
                    Variables::default()
                }
                _ => reads,
            };
            written |= reads | writes;
            if let Op::Call(call) = &node.op {
                read |= self.program.functions[call.function].inputs;
                written |= self.program.functions[call.function].outputs;
            }
        }
        // Starting the pointer is what allocates a large tape.
        if function.role == Role::Main && self.seeks() {
            written |= Variable::Pointer.into();
        }
        ((read | written) - received, (written | received) - read)
    }

    fn seeks(&self) -> bool {
        self.program.all_nodes().any(|node| matches!(node.op, Op::Seek(_)))
    }
}
