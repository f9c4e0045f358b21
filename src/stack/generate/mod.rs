//! Prints the flow IR as a C unit. All decisions were made by the passes.

mod constants;
mod conversions;
mod dispatcher;
mod entry;
mod expressions;
mod function;
mod globals;
mod library;
mod locals;
mod naming;
mod positions;
mod spellings;
mod state;
mod statements;

use std::collections::BTreeSet;

use super::flow::{Flow, Function, FunctionId, Origin, Place, Stmt, memory};
use super::ir::{Effects, Lambda, VariableId};
use crate::backend::{Passing, Positions, Results};
use crate::c::{self, Names};
use crate::context::Context;
use crate::source::{SourceMap, Span};
use constants::Constants;
use conversions::c_type;
use function::FunctionWriter;
use spellings::Spellings;

/// What all the functions of a program share.
struct Generator<'a> {
    flow: &'a Flow,
    sources: &'a SourceMap,
    positions: Positions<'a>,
    function_names: Vec<String>,
    /// For each function, whether its last parameter is the position of its call.
    takes_position: Vec<bool>,
    variable_names: Vec<String>,
    constants: Constants,
    spellings: Spellings<'a>,
    /// The variables that the functions written so far name.
    named: BTreeSet<VariableId>,
    /// The effects of their primitives.
    effects: Effects,
    /// Whether one of them may call itself again.
    recurses: bool,
}

pub fn generate(flow: &Flow, context: &mut Context) -> c::Unit {
    let (program, dialect, sources) = (&flow.program, flow.program.dialect, &*context.sources);
    let mut names = library::reserved_names(program);
    let main_name = names.fresh(dialect.prefix, "program");
    let function_names = naming::functions(flow, &main_name, sources, &mut names);
    let variable_names: Vec<String> =
        program.variables.iter().map(|variable| names.fresh("var", &variable.name)).collect();
    let mut generator = Generator {
        flow,
        sources,
        positions: Positions::new(sources),
        function_names,
        takes_position: positions::taken_from_caller(flow),
        variable_names,
        constants: Constants::default(),
        spellings: Spellings::new(program, sources),
        named: BTreeSet::new(),
        effects: Effects::empty(),
        recurses: false,
    };

    let mut functions = Vec::new();
    for (function, index) in flow.functions.iter().zip(0..) {
        let mut written = FunctionWriter::write(&mut generator, FunctionId(index));
        if function.origin == Origin::Dispatcher {
            functions.extend(dispatcher::take_cases(&mut written, &mut names));
        }
        functions.push(written);
    }
    functions.extend(context.options.debug.then(|| generator.state_function()));
    functions.push(generator.entry_point(&main_name, context.options.debug));
    let face = generator.face();
    let variables = generator.variable_declarations();
    let mut declarations = generator.positions.declarations();
    declarations.extend(generator.spellings.declarations());
    declarations.extend(generator.constants.declarations(program, sources));
    declarations.extend(variables);
    let mut settings = vec![
        ("BFC_INT_BITS", dialect.int_bits.into()),
        ("BFC_TRUE", dialect.true_value),
        ("BFC_OWN_STACKS", dialect.own_stacks.into()),
        ("BFC_TAGGED", dialect.tagged.into()),
        ("BFC_TAGGED_STACK", flow.storage.tagged_stack.into()),
    ];
    settings.extend(dialect.settings);
    let mut unit = c::Unit {
        settings,
        declarations,
        functions,
        notes: without_function(flow),
        ..c::Unit::default()
    };
    c::polish(&mut unit);
    unit.append(program.support.clone());
    face.add_to(&mut unit, program);
    unit
}

/// The lambdas of the source that got no C function, each with its effect or its fate.
fn without_function(flow: &Flow) -> Vec<(Span, String)> {
    let lambdas = &flow.program.lambdas;
    let fate = |lambda: &Lambda| {
        Some(if lambda.is_inlined { "inlined" } else { "never called" }.to_owned())
    };
    let mut notes: Vec<Option<String>> = lambdas.iter().map(fate).collect();
    for function in &flow.functions {
        for (id, effect) in &function.inlined {
            notes[id.0 as usize] = Some(format!("{effect}, inlined"));
        }
        if let Origin::Lambda(id) = function.origin {
            notes[id.0 as usize] = None;
        }
    }
    let described =
        lambdas.iter().zip(notes).filter_map(|(lambda, note)| Some((lambda.span, note?)));
    described.filter(|&(span, _)| span != Span::NONE).collect()
}

impl Generator<'_> {
    /// Notes what a statement needs of the declarations and of `main`.
    fn note_needs(&mut self, stmt: &Stmt) {
        self.named.extend(stmt.targets().iter().filter_map(Place::variable));
        for expr in stmt.exprs() {
            expr.walk(&mut |expr| {
                self.named.extend(expr.place().and_then(|place| place.variable()));
                self.effects |= expr.own_effects();
                self.recurses |= expr.primitive().is_some_and(|applied| applied.is(&memory::ENTER));
            });
        }
    }

    fn results(&self, id: FunctionId) -> Results<'_> {
        let function = self.flow.function(id);
        let names = self.result_names(function);
        let name = |index: usize| Names::result(names.get(index).map(String::as_str), index);
        let variables = function
            .results
            .iter()
            .enumerate()
            .map(|(index, shape)| c_type(shape.repr).variable(name(index)));
        let function = &self.function_names[id.0 as usize];
        Results { function, variables: variables.collect(), passing: Passing::Pointers }
    }

    /// What the source calls a function's results, if it has as many as the source says.
    fn result_names(&self, function: &Function) -> &[String] {
        let Origin::Lambda(id) = function.origin else { return &[] };
        let (names, gives) =
            (&self.flow.program.lambda(id).item_names, function.effect.gives.as_deref());
        let fits = names.gives.len() == function.results.len()
            && gives.is_some_and(|gives| naming::is_in_order(names, gives));
        if fits { &names.gives } else { &[] }
    }

    fn variable_name(&self, variable: VariableId) -> &str {
        &self.variable_names[variable.0 as usize]
    }
}
