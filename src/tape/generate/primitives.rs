//! The C of the pointer and of primitives, for functions and for tables alike.

use super::values::CELL;
use crate::c::{Expression, StatementKind, Type};
use crate::tape::ir::{Primitive, Variable, Variables};

pub fn pointer() -> Expression {
    Expression::name(Variable::Pointer)
}

pub fn move_pointer(function: &str, arguments: [Expression; 2]) -> StatementKind {
    StatementKind::assign(pointer(), Expression::call(function, arguments))
}

/// The call of a primitive, given where its state lies and what position it reports.
pub fn apply(
    primitive: Primitive,
    inputs: Vec<Expression>,
    place: fn(Variable) -> Expression,
    position: impl FnOnce() -> Expression,
) -> Expression {
    let definition = primitive.definition();
    let state = definition.state.iter().map(|&variable| place(variable).prefix("&"));
    let mut arguments = Vec::from_iter(state.chain(inputs));
    if primitive == Primitive::PutText {
        let shifts = Expression::List(arguments.split_off(2));
        arguments.push(shifts.cast(CELL.array()));
    }
    if primitive.shows_state() {
        let registers = (Variables::SHOWN - Variable::Pointer.into()).iter();
        let registers = Expression::List(registers.map(place).collect());
        arguments.extend([pointer(), registers.cast(Type::named("int64_t").array())]);
    }
    arguments.extend(definition.has_position.then(position));
    definition.code.apply(arguments)
}
