//! Writes the C of a `c-callback`: a function for each callback that it may make, since C's
//! pointers to functions carry no data.

use super::foreign::{CELL, FLOAT, POINTER, argument, from_c, position, split};
use crate::c::{self, Declaration, Expression, Function, Statement, StatementKind, Unit};
use crate::front::forth::foreign::{Item, Parameter, Type, Word};

pub fn of(word: &Word, at: Expression) -> Unit {
    let Word { name, signature, room, .. } = word;
    let parameters = signature.parameters.iter().zip(1..);
    let parameters = parameters.map(|(one, n)| parameter_type(one).variable(format!("x{n}")));
    let parameters = Vec::from_iter(parameters);
    let names = || parameters.iter().map(|parameter| Expression::name(&parameter.name));
    let returns = plain_type(signature.result.ty);
    let [tokens, state, runner] = ["tokens", "state", "run"].map(|part| format!("{name}_{part}"));

    let takes = Vec::from_iter(signature.parameters.iter().flat_map(|one| one.ty.items()).copied());
    let ([cells, floats], [cells_given, floats_given]) =
        (count(&takes), count(signature.result.ty.items()));
    let counts = [cells, cells_given, floats, floats_given].map(Expression::count);
    let rest = [at, Expression::count(*room), Expression::count(0), Expression::name(&tokens)];
    let fields = Expression::List(counts.into_iter().chain(rest).collect());

    let place = c::Type::named("size_t").variable("place");
    let body = run(word, &state, &parameters, [cells, floats]);
    let mut functions = vec![Function::private(
        returns.clone().variable(&runner),
        [&[place], &parameters[..]].concat(),
        body,
    )];
    let instance = |number: usize| format!("{name}_number_{number}");
    for number in 0..*room {
        let call =
            Expression::call(&runner, [Expression::count(number)].into_iter().chain(names()));
        let statement = match returns == c::Type::VOID {
            true => StatementKind::Evaluate(call),
            false => StatementKind::Return(Some(call)),
        };
        let name = returns.clone().variable(instance(number));
        functions.push(Function::private(name, parameters.clone(), vec![statement.into()]));
    }

    let pointers = (0..*room).map(|number| Expression::name(instance(number)).cast(POINTER));
    let [xt, at] = [CELL.variable("xt"), position()];
    let arguments = [
        Expression::name(&state).prefix("&"),
        Expression::name(&xt.name),
        Expression::name(&at.name),
    ];
    let chosen = Expression::call("bfc_forth_add_callback", arguments);
    let body = [
        StatementKind::Declare(
            POINTER.constant().array().variable("functions"),
            Some(Expression::Table(pointers.collect(), 2)),
        ),
        StatementKind::Declare(c::Type::named("size_t").variable("place"), Some(chosen)),
        StatementKind::Return(Some(Expression::name("functions[place]"))),
    ];
    functions.push(Function::private(
        CELL.variable(name),
        vec![xt, at],
        body.map(Statement::from).into(),
    ));
    let declarations = vec![
        Declaration::private(CELL.array().variable(tokens), zeros(*room)),
        Declaration::private(c::Type::named("bfc_forth_callbacks").variable(state), fields),
    ];
    Unit { declarations, functions, ..Unit::default() }
}

/// How many of the items are cells, and how many floats.
fn count(items: &[Item]) -> [usize; 2] {
    let floats = items.iter().filter(|&&item| item == Item::Float).count();
    [items.len() - floats, floats]
}

fn zeros(count: usize) -> Expression {
    Expression::List(vec![Expression::integer(0); count])
}

/// Turns C's arguments into items, runs the token, and turns its items into C's result.
fn run(word: &Word, state: &str, parameters: &[c::Variable], counts: [usize; 2]) -> Vec<Statement> {
    // There is room for any result too.
    let mut body = vec![
        StatementKind::Declare(CELL.array().variable("cells"), Some(zeros(counts[0].max(2)))),
        StatementKind::Declare(FLOAT.array().variable("floats"), Some(zeros(counts[1].max(1)))),
    ];
    let places = |array| (0..).map(move |index| Expression::element(array, index));
    let (mut cells, mut floats) = (places("cells"), places("floats"));
    let mut cell = || cells.next().unwrap_or(Expression::integer(0));
    for (parameter, variable) in word.signature.parameters.iter().zip(parameters) {
        let value = Expression::name(&variable.name);
        body.extend(match parameter.ty {
            Type::Float => floats.next().map(|place| StatementKind::assign(place, value)),
            Type::String | Type::Double | Type::UnsignedDouble => {
                let value = if parameter.ty == Type::String { value.cast(POINTER) } else { value };
                Some(split(parameter.ty, value, [cell().prefix("&"), cell().prefix("&")]))
            }
            Type::Address | Type::Function | Type::Tuple => {
                let pointer = if parameter.is_fetched() { value.prefix("&") } else { value };
                Some(StatementKind::assign(cell(), from_c(pointer.cast(POINTER))))
            }
            _ => Some(StatementKind::assign(cell(), value)),
        });
    }
    let arguments = ["place", "cells", "floats"].map(Expression::name);
    let state = Expression::name(state).prefix("&");
    body.push(StatementKind::call(
        "bfc_forth_call_back",
        [state.clone()].into_iter().chain(arguments),
    ));

    let ty = word.signature.result.ty;
    let mut results = places(if ty == Type::Float { "floats" } else { "cells" });
    let mut next = || results.next().unwrap_or(Expression::integer(0));
    if ty == Type::String {
        body.push(StatementKind::Declare(position(), Some(Expression::name("NULL"))));
    }
    let result = argument(&Parameter { ty, cast: String::new() }, &mut next);
    body.extend((ty != Type::Void).then_some(StatementKind::Return(Some(result))));
    body.into_iter().map(Statement::from).collect()
}

fn plain_type(ty: Type) -> c::Type {
    match ty {
        Type::Number | Type::Unsigned => POINTER,
        Type::Double | Type::UnsignedDouble => CELL,
        Type::Float => FLOAT,
        Type::Void | Type::Null => c::Type::VOID,
        Type::Address | Type::Function | Type::String | Type::Tuple => c::Type::VOID.pointer(),
    }
}

/// A cast names the type that C passes: `n{int}` or `n{(int)}`, and `a{*(point *)}` for a structure.
fn parameter_type(parameter: &Parameter) -> c::Type {
    let cast = parameter.cast.trim_start_matches('*').trim_start();
    let name = cast.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(cast);
    let name = if parameter.cast.starts_with('*') {
        name.trim_end().strip_suffix('*').unwrap_or(name)
    } else {
        name
    };
    if name.is_empty() {
        plain_type(parameter.ty)
    } else {
        c::Type::Named(name.trim().to_owned().into())
    }
}
