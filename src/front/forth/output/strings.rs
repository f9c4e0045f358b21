//! Takes the strings of the program's definitions out of its image, so that the C shows them.

use std::collections::BTreeMap;

use crate::c::{Expression, Function, Linkage, Statement, Type};
use crate::front::forth::memory::Image;

const NAME: &str = "place_strings";

/// The function that puts the named strings back, and the statement that calls it.
pub fn take(
    image: &mut Image,
    strings: &BTreeMap<i64, i64>,
    names: &BTreeMap<i64, String>,
) -> Option<(Function, Statement)> {
    let place = |(&address, &length): (&i64, &i64)| {
        let (name, text) = (names.get(&address)?, image.read(address..address + length));
        image.erase(address..address + length);
        Some(Statement::call(
            "bfc_forth_place_string",
            [Expression::name(name), Expression::string(text), Expression::integer(length)],
        ))
    };
    let body = Vec::from_iter(strings.iter().filter_map(place));
    let mut function = Function::external(
        Type::VOID.variable(NAME),
        Vec::new(),
        Some(body).filter(|body| !body.is_empty())?,
    );
    (function.signature.linkage, function.is_library) = (Linkage::Static, false);
    Some((function, Statement::call(NAME, [])))
}
