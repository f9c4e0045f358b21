//! Adds to a program's C what the stack IR does not describe: the memory that it starts with and,
//! if it goes on interpreting, its source, the engine's table and the patterns of its definitions.
//! It also adds the C that the program declares.

mod callbacks;
mod engine;
mod foreign;
mod packing;
mod strings;

use std::collections::HashSet;

use super::ast::{Ast, Interpreter};
use super::kernel;
use super::kernel::layout::{MESSAGES, ORIGIN};
use super::kernel::memory::RESERVE;
use super::plan::{Export, Pattern};
use crate::c::{Declaration, Expression, Statement, StatementKind, Type, Unit};
use crate::source::SourceMap;
use crate::stack::ir::{Code, Constant, Input, OpKind, Output, Primitive, Program};

/// Any argument or result of a library may be an address.
static CONVERSIONS: [Primitive; 2] = [
    Primitive::call("bfc_forth_inward", &[Input::INT], &[Output::INT]),
    Primitive::call("bfc_forth_outward", &[Input::INT], &[Output::INT]),
];

/// What a program's own operations need of the runtime.
#[derive(Default)]
struct Needs {
    stacks: bool,
    memory: bool,
    heap: bool,
    /// Whether it has addresses, which C may follow even if the program does not.
    addresses: bool,
    messages: bool,
    /// Whether it calls the mathematical functions of the C library by their own names.
    mathematics: bool,
}

impl Needs {
    fn of(program: &Program) -> Needs {
        let is_address =
            |value| matches!(value, Constant::Int(number) if number >> 32 == ORIGIN >> 32);
        let addresses = program.variables.iter().any(|variable| is_address(variable.initial));
        let mut needs = Needs { addresses, ..Needs::default() };
        program.for_each_op(|op| match op.kind {
            OpKind::Print(_) => {}
            OpKind::Apply(primitive) => {
                needs.stacks = true;
                needs.mathematics |=
                    matches!(primitive.code, Code::Function(name) if !name.starts_with("bfc_"));
                needs.heap |= primitive.is(&RESERVE);
                needs.memory |= needs.heap || kernel::takes_addresses(primitive);
            }
            // The program registers messages of its own for throw codes.
            OpKind::Push(Constant::Int(MESSAGES)) => needs.messages = true,
            OpKind::Push(value) if is_address(value) => {
                (needs.stacks, needs.addresses) = (true, true)
            }
            _ => needs.stacks = true,
        });
        needs
    }
}

pub fn add_support(program: &mut Program, ast: &Ast, sources: &SourceMap) {
    let mut needs = match ast.interpreter {
        Some(_) => {
            Needs { stacks: true, memory: true, heap: true, messages: true, ..Needs::of(program) }
        }
        None => Needs::of(program),
    };
    let (calls_c, is_library) = (!ast.foreign.words.is_empty(), program.library.is_some());
    needs.stacks |= calls_c || is_library;
    needs.memory |= calls_c || is_library && needs.addresses;
    if let Some(library) = &mut program.library {
        library.conversions = needs.memory.then_some(&CONVERSIONS);
        program.start.push(set("bfc_on_recovery", "bfc_forth_recover"));
    }
    program.support.foreign = foreign::section(&ast.foreign, ast.interpreter.is_some(), sources);
    program.support.settings.push(("BFC_FORTH_IS_OPEN", (calls_c || is_library).into()));
    let has_messages = needs.messages || ast.image.cell(MESSAGES) != 0;
    let numbers = HashSet::from_iter(program.lambdas.iter().map(|lambda| lambda.number));
    let Program { support: unit, start, integer_names, watched, .. } = program;
    unit.declarations.extend(needs.mathematics.then_some(Declaration::Include("math.h")));
    start.extend(needs.stacks.then(|| Statement::call("bfc_forth_start", [])));
    if needs.memory || has_messages {
        let end = ast.fixed_end.filter(|_| !needs.heap).unwrap_or(ast.memory_end);
        let bytes = end.max(packing::end_of(&ast.image)) - ORIGIN;
        unit.settings.extend([("BFC_FORTH_BYTES", bytes), ("BFC_FORTH_GROWS", needs.heap.into())]);
        start.push(Statement::call("bfc_forth_make_memory", []));
        let mut image = ast.image.clone();
        let take_strings = || strings::take(&mut image, &ast.strings, integer_names);
        let strings = ast.interpreter.is_none().then(take_strings).flatten();
        let packed = packing::image(&image);
        if !packed.is_empty() {
            let image = add_bytes(
                unit,
                "bfc_image",
                "The program's memory as the build has left it.",
                packed,
            );
            start.push(Statement::call("bfc_forth_load", [image]));
        }
        if let Some((function, call)) = strings {
            unit.functions.push(function);
            start.push(call);
        }
        let in_memory = ast.own_data.iter().filter(|address| {
            !ast.variables.contains_key(address) && integer_names.contains_key(address)
        });
        watched.extend(in_memory.filter_map(|address| {
            let cell = Expression::call("bfc_forth_watched_cell", [Expression::integer(*address)]);
            Some((ast.data_names.get(address)?.clone(), cell))
        }));
    }
    if let Some(interpreter) = &ast.interpreter {
        add_interpreter(interpreter, &numbers, unit, start);
        add_exports(&ast.exports, unit, start);
        unit.system = Some(Box::new(engine::system()));
    } else if has_messages {
        start.push(set("bfc_forth_find_message", "bfc_forth_registered_message"));
    }
    unit.settings.push(("BFC_FORTH_ENGINE", ast.interpreter.is_some().into()));
}

fn set(variable: &str, value: &str) -> Statement {
    StatementKind::assign(Expression::name(variable), Expression::name(value)).into()
}

/// The names by which a library that interprets its top level finds the words that it exports.
fn add_exports(exports: &[Export], unit: &mut Unit, start: &mut Vec<Statement>) {
    if !exports.is_empty() {
        let row = |export: &Export| {
            Expression::List(vec![Expression::string(&export.name), Expression::integer(0)])
        };
        let table = Type::named("bfc_forth_export").array().variable("bfc_exported_words");
        start.push(set("bfc_forth_exports", &table.name));
        unit.declarations.push(Declaration::private(
            table,
            Expression::Table(exports.iter().map(row).collect(), 1),
        ));
    }
}

fn add_bytes(unit: &mut Unit, name: &str, comment: &str, bytes: Vec<u8>) -> Expression {
    let object = Declaration::private(Type::fixed_string().variable(name), Expression::Text(bytes));
    unit.declarations.extend([Declaration::Comment(comment.into()), object]);
    Expression::name(name)
}

/// `numbers` are those of the words that have C.
fn add_interpreter(
    interpreter: &Interpreter,
    numbers: &HashSet<i64>,
    unit: &mut Unit,
    start: &mut Vec<Statement>,
) {
    let Interpreter { resumption, patterns, slot_count, .. } = interpreter;
    let patterns = Vec::from_iter(patterns.iter().filter(|one| numbers.contains(&one.number)));
    for (index, text) in resumption.texts.iter().enumerate() {
        let bytes = add_bytes(unit, &format!("bfc_source_{index}"), &text.name, text.bytes.clone());
        let [size, number] =
            [text.bytes.len(), text.same_as.unwrap_or(index)].map(Expression::count);
        start.push(Statement::call(
            "bfc_forth_add_text",
            [Expression::string(&text.name), bytes, size, number],
        ));
    }
    let mut packed = Vec::new();
    let bounds = resumption.code.iter().flat_map(|range| [range.start, range.end]);
    bounds.for_each(|address| packing::push_number(&mut packed, address));
    let code =
        add_bytes(unit, "bfc_finished_code", "Where the image holds finished definitions.", packed);
    start.push(Statement::call("bfc_forth_mark_finished", [code]));
    // C has no empty arrays.
    unit.settings.push(("BFC_FORTH_SLOTS", (*slot_count).max(1) as i64));
    let name = if patterns.is_empty() { "NULL" } else { "bfc_rehearsed" };
    if !patterns.is_empty() {
        let comment = "Each rehearsed definition: where it ends, its number and its pattern.";
        let table = Type::named("bfc_forth_rehearsed").constant().array().variable(name);
        let rows = Expression::Table(patterns.iter().copied().map(pattern_row).collect(), 1);
        unit.declarations
            .extend([Declaration::Comment(comment.into()), Declaration::private(table, rows)]);
    }
    let (count, boundary) =
        (Expression::count(patterns.len()), Expression::integer(resumption.boundary));
    start.push(Statement::call("bfc_forth_expect", [Expression::name(name), count, boundary]));
}

fn pattern_row(pattern: &Pattern) -> Expression {
    let mut packed = Vec::new();
    for &(test, operand) in &pattern.tests {
        packing::push_number(&mut packed, test as i64);
        packing::push_number(&mut packed, operand);
    }
    let numbers =
        [pattern.place.text, pattern.place.offset, pattern.number].map(Expression::integer);
    Expression::List(numbers.into_iter().chain([Expression::Text(packed)]).collect())
}
