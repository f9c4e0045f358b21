//! Writes the part of the threaded engine that follows from the kernel's table.

use crate::c::{
    Case, Declaration, Expression, Function, Linkage, Statement, StatementKind, System, Type, Unit,
};
use crate::front::forth::kernel::{self, Action, Evaluation, Row, Transfer, floats};
use crate::stack::ir::{Effects, Kinds, Output, Primitive, Shuffle};

const CELL: Type = Type::named("bfc_int");

/// The C of one word, and how it changes the data stack.
#[derive(Default)]
struct Word {
    takes: usize,
    gives: usize,
    takes_addresses: bool,
    code: Vec<StatementKind>,
}

/// The program calls these in `crt/forth/entries.h`.
const ENTRIES: &[&str] = &["bfc_forth_run_threaded", "bfc_forth_resume"];

pub fn system() -> System {
    let mut unit = Unit::default();
    let (mut shapes, mut cases) = (Vec::new(), Vec::new());
    for (kind, row) in kernel::rows() {
        let word = match row.action {
            Action::Control(_) => continue,
            Action::Shuffle(data) => {
                transfer(Transfer { returns: Shuffle { takes: 0, gives: &[] }, data })
            }
            Action::Transfer(moves) => transfer(moves),
            Action::FloatShuffle(shuffle) => shuffle_floats(shuffle),
            Action::Compute(primitive, _) => compute(primitive, None),
            Action::ComputeWith(primitive, last) => compute(primitive, Some(last)),
        };
        let shape = [word.takes, word.gives, word.takes_addresses.into()].map(Expression::count);
        let operation = as_operator(row.action).unwrap_or_default().map(Expression::integer);
        shapes.push(Expression::List(shape.into_iter().chain(operation).collect()));
        let body = [StatementKind::Comment(row.name.into())].into_iter().chain(word.code);
        cases.push(Case {
            value: Some(Expression::integer(kind)),
            body: body.map(Statement::from).collect(),
        });
    }
    let comment = "The shape of each word of the kernel.";
    let table = Type::named("bfc_forth_shape").constant().array().variable("bfc_forth_shapes");
    let count = Type::named("size_t").constant().variable("bfc_forth_shape_count");
    unit.declarations.extend([
        Declaration::Include("math.h"),
        Declaration::Comment(comment.into()),
        Declaration::Object(Linkage::External, table, Expression::Table(shapes, 5)),
        Declaration::Object(Linkage::External, count, Expression::count(cases.len())),
    ]);
    let parameters = vec![CELL.variable("kind"), CELL.pointer().variable("items")];
    let body = vec![StatementKind::Switch(Expression::name("kind"), cases).into()];
    unit.functions.push(Function::external(
        Type::VOID.variable("bfc_forth_compute"),
        parameters,
        body,
    ));
    System { unit, entries: ENTRIES, own_settings: &["BFC_FORTH_BYTES", "BFC_FORTH_SLOTS"] }
}

/// The kind of the operator that a word applies, and the second input that it gives that.
fn as_operator(action: Action) -> Option<[i64; 2]> {
    let Action::ComputeWith(primitive, last) = action else { return None };
    let is_it = |row: &Row| matches!(row.action, Action::Compute(other, Evaluation::Fold) if other.is(primitive));
    kernel::rows().find(|(_, row)| is_it(row)).map(|(kind, _)| [kind, last])
}

fn item(index: usize) -> Expression {
    Expression::element("items", index as i64)
}

/// Keeps the value in `variable`, unless compilers would then warn that it is not used.
fn keep_if(is_needed: bool, ty: Type, variable: String, value: Expression) -> StatementKind {
    if is_needed {
        StatementKind::Declare(ty.variable(variable), Some(value))
    } else {
        StatementKind::Evaluate(value)
    }
}

fn transfer(Transfer { returns, data }: Transfer) -> Word {
    let on_returns = |index: usize| Expression::element("returns", index as i64);
    let place = |index: u8| {
        index
            .checked_sub(returns.takes)
            .map_or(on_returns(index.into()), |index| item(index.into()))
    };
    let targets = (0..).map(on_returns).zip(returns.gives).chain((0..).map(item).zip(data.gives));
    let moves = Vec::from_iter(targets.filter(|(target, from)| *target != place(**from)));
    let mut code = Vec::new();
    if returns.takes > 0 || !returns.gives.is_empty() {
        let counts = [returns.takes.into(), returns.gives.len()].map(Expression::count);
        let items = Expression::call("bfc_forth_return_items", counts);
        code.push(keep_if(!moves.is_empty(), CELL.pointer(), "returns".into(), items));
    }
    // All are read before any is written, since an item may move to the place of another.
    let needed = (0..returns.takes + data.takes)
        .filter(|index| moves.iter().any(|(_, from)| *from == index));
    code.extend(needed.map(|index| keep_if(true, CELL, format!("x{index}"), place(index))));
    let copy = |(target, from)| StatementKind::assign(target, Expression::Name(format!("x{from}")));
    code.extend(moves.into_iter().map(copy));
    Word { takes: data.takes.into(), gives: data.gives.len(), takes_addresses: false, code }
}

fn float(index: usize) -> Expression {
    Expression::Name(format!("f{index}"))
}

fn pop_float(index: usize, is_needed: bool) -> StatementKind {
    let popped = Expression::call("bfc_float_pop", [Expression::name("NULL")]);
    keep_if(is_needed, Type::named("double"), format!("f{index}"), popped)
}

fn push_float(value: Expression) -> StatementKind {
    StatementKind::call("bfc_float_push", [value, Expression::name("NULL")])
}

fn shuffle_floats(Shuffle { takes, gives }: Shuffle) -> Word {
    let pops = (0..takes).rev().map(|index| pop_float(index.into(), gives.contains(&index)));
    let pushes = gives.iter().map(|&index| push_float(float(index.into())));
    Word { code: pops.chain(pushes).collect(), ..Word::default() }
}

fn compute(primitive: &Primitive, last: Option<i64>) -> Word {
    let (floats, _) = floats::effect(primitive);
    let takes = primitive.inputs.len() - floats - usize::from(last.is_some());
    let inputs = (0..floats).map(float).chain((0..takes).map(item));
    let mut arguments = Vec::from_iter(inputs.chain(last.map(Expression::integer)));
    if let outputs @ 2.. = primitive.outputs.len() {
        arguments.extend((0..outputs).map(|index| item(index).prefix("&")));
    }
    // Threaded code has no position. The runtime reports that of the text interpreter.
    arguments.extend(primitive.effects.contains(Effects::FAILS).then(|| Expression::name("NULL")));
    let value = primitive.code.apply(arguments);
    let (gives, statement) = match primitive.outputs {
        [Output::Of(Kinds::FLOAT)] => (0, push_float(value)),
        [Output::Flag] => {
            (1, StatementKind::assign(item(0), Expression::call("bfc_flag", [value])))
        }
        [_] => (1, StatementKind::assign(item(0), value)),
        outputs => (outputs.len(), StatementKind::Evaluate(value)),
    };
    let code = (0..floats).rev().map(|index| pop_float(index, true)).chain([statement]).collect();
    Word { takes, gives, takes_addresses: kernel::takes_addresses(primitive), code }
}
