//! The primitives that take single elements out of sequences, and add them to arrays.

use super::primitives::{
    A_CHAR, A_SEQ, CHAR, DOUBLE, MOVED_ARRAY, SEEN_SEQ, SEEN_STRING, array, value,
};
use super::typing;
use crate::stack::ir::OpKind::{Apply, Push};
use crate::stack::ir::{
    Code, Constant, Effects, Input, Inputs, Kinds, OpKind, Output, Outputs, Primitive, Role,
    Shuffle, Type, failing,
};

const ELEMENT_VALUE: Outputs = &[value(typing::element)];
pub const INDEXED: Inputs = &[SEEN_SEQ, Input::INT];

/// The element of a string, of an array of ints and of one of doubles.
const fn bare_elements(names: [&'static str; 3], effects: Effects, role: Role) -> [Primitive; 3] {
    const INPUTS: [Inputs; 3] = [
        &[SEEN_STRING, Input::INT],
        &[Input::array_of(Kinds::INT).looked(), Input::INT],
        &[Input::array_of(Kinds::FLOAT).looked(), Input::INT],
    ];
    const AN_INT: Outputs = &[Output::Typed(Kinds::INT, typing::element)];
    [
        Primitive::call(names[0], INPUTS[0], CHAR).with(effects).playing(role),
        Primitive::call(names[1], INPUTS[1], AN_INT).with(effects).playing(role),
        Primitive::call(names[2], INPUTS[2], DOUBLE).with(effects).playing(role),
    ]
}

const CHECKED: [&str; 3] = ["bfc_som_index_string", "bfc_som_index_ints", "bfc_som_index_doubles"];
const UNCHECKED: [&str; 3] = ["bfc_code_at", "bfc_int_at", "bfc_float_at"];
const LENT_INDEX: Primitive = failing("BFC_SOM_LEND_INDEX", INDEXED, ELEMENT_VALUE);
const LENT_ELEMENT: Primitive = Primitive::call("BFC_LEND_ELEMENT", INDEXED, ELEMENT_VALUE);

pub const INDEX: Primitive = failing("bfc_som_index", INDEXED, ELEMENT_VALUE)
    .playing(Role::Indexes { lent: Some(&LENT_INDEX) })
    .expanding(index_tuple)
    .or(&bare_elements(CHECKED, Effects::FAILS, Role::Indexes { lent: None }));
/// `INDEX` where the index is known to be in range.
const ELEMENT: Primitive = PLAIN
    .expanding(|inputs| fetch_tuple(inputs, INDEXED_TUPLES))
    .playing(Role::Indexes { lent: Some(&LENT_ELEMENT) })
    .or(&bare_elements(UNCHECKED, Effects::empty(), Role::Indexes { lent: None }));
/// The element that a walk has reached.
pub const VISIT: Primitive = PLAIN
    .expanding(|inputs| fetch_tuple(inputs, VISITED_TUPLES))
    .playing(Role::Visits { lent: Some(&LENT_ELEMENT) })
    .or(&bare_elements(UNCHECKED, Effects::empty(), Role::Visits { lent: None }));
pub const SPREAD: Primitive = failing("bfc_som_spread", &[A_SEQ], &[])
    .with(Effects::WRITES_STACK)
    .storing(typing::element)
    .expanding(spread_short);

fn int(number: u8) -> OpKind {
    Push(Constant::Int(number.into()))
}

/// The elements of an array of known length stay out of the stack in memory.
fn spread_short(inputs: &[Type]) -> Option<Vec<OpKind>> {
    let element = |index| {
        [OpKind::Shuffle(Shuffle::DUP), int(index), Apply(&ELEMENT), OpKind::Shuffle(Shuffle::SWAP)]
    };
    Some(
        (0..inputs[0].length()?)
            .flat_map(element)
            .chain([OpKind::Shuffle(Shuffle::DROP)])
            .collect(),
    )
}

const CHECK_INDEX: Primitive = failing("bfc_som_check_index", INDEXED, &[]);
const TUPLE: Outputs = &[array(typing::element)];
const LENT_TUPLES: [Primitive; 2] = [
    Primitive::call("BFC_LEND_PAIR", INDEXED, TUPLE),
    Primitive::call("BFC_LEND_TRIPLE", INDEXED, TUPLE),
];
const PLAIN: Primitive = Primitive::call("bfc_element", INDEXED, ELEMENT_VALUE);
const INDEXED_TUPLES: &[Primitive; 2] = &[
    PLAIN.playing(Role::Indexes { lent: Some(&LENT_TUPLES[0]) }),
    PLAIN.playing(Role::Indexes { lent: Some(&LENT_TUPLES[1]) }),
];
const VISITED_TUPLES: &[Primitive; 2] = &[
    PLAIN.playing(Role::Visits { lent: Some(&LENT_TUPLES[0]) }),
    PLAIN.playing(Role::Visits { lent: Some(&LENT_TUPLES[1]) }),
];

/// An array may hold pairs or triples of ints in place. One of those is fetched as its ints and built
/// anew, which the passes undo wherever it is only taken apart or put into another array.
fn fetch_tuple(inputs: &[Type], fetches: &'static [Primitive; 2]) -> Option<Vec<OpKind>> {
    let tuple = inputs[0].element();
    let length = tuple.length().filter(|_| tuple.element().kinds() == Kinds::INT)?;
    let fetch = fetches.get(usize::from(length.checked_sub(2)?))?;
    let bury = Shuffle { takes: 3, gives: &[2, 0, 1] };
    let part = |index| {
        [
            OpKind::Shuffle(Shuffle::TWO_DUP),
            Apply(fetch),
            int(index),
            Apply(&ELEMENT),
            OpKind::Shuffle(bury),
        ]
    };
    let mut ops: Vec<OpKind> = (0..length).flat_map(part).collect();
    ops.extend([
        OpKind::Shuffle(Shuffle { takes: 2, gives: &[] }),
        int(length),
        Apply(&NEW_LITERAL),
    ]);
    ops.extend((1..=length).rev().flat_map(|depth| [int(depth), OpKind::Roll, Apply(&COLLECT)]));
    Some(ops)
}

fn index_tuple(inputs: &[Type]) -> Option<Vec<OpKind>> {
    let check = [OpKind::Shuffle(Shuffle::TWO_DUP), Apply(&CHECK_INDEX)];
    Some(check.into_iter().chain(fetch_tuple(inputs, INDEXED_TUPLES)?).collect())
}

/// `( n -- array )` is empty, and will probably get n elements.
pub const NEW_ARRAY: Primitive =
    Primitive::call("bfc_new_array", &[Input::INT], &[array(typing::no_elements)]).playing(
        Role::Starts { as_element: &[None, None, Some(&APPEND_PAIR), Some(&APPEND_TRIPLE)] },
    );
/// The same for a literal, whose length is followed.
pub const NEW_LITERAL: Primitive = Primitive { outputs: &[array(typing::empty)], ..NEW_ARRAY };

/// `( array x -- array )` for an int, a double, a char and anything.
const fn appends(outputs: Outputs, role: Role) -> [Primitive; 4] {
    const INPUTS: [Inputs; 4] = [
        &[MOVED_ARRAY, Input::INT],
        &[MOVED_ARRAY, Input::FLOAT],
        &[MOVED_ARRAY, A_CHAR],
        &[MOVED_ARRAY, Input::ANY.consumed()],
    ];
    [
        failing("bfc_append_int", INPUTS[0], outputs).playing(role),
        failing("bfc_append_float", INPUTS[1], outputs).playing(role),
        failing("bfc_append_code", INPUTS[2], outputs).playing(role),
        failing("bfc_append", INPUTS[3], outputs).playing(role),
    ]
}

const APPEND_PAIR: Primitive =
    failing("bfc_append_pair", &[MOVED_ARRAY, Input::INT, Input::INT], &[Output::Of(Kinds::ARRAY)])
        .playing(Role::Appends);
const APPEND_TRIPLE: Primitive = Primitive {
    inputs: &[MOVED_ARRAY, Input::INT, Input::INT, Input::INT],
    code: Code::Function("bfc_append_triple"),
    ..APPEND_PAIR
};
pub const APPENDS: [Primitive; 4] = appends(&[array(typing::appended)], Role::Appends);
const COLLECTED: Outputs = &[array(typing::collected)];
const COLLECTS: [Primitive; 4] = appends(COLLECTED, Role::Collects { on_condition: None });
const INTS: Input = Input::array_of(Kinds::INT).consumed();
const COLLECT_INT_IF: Primitive =
    failing("bfc_collect_int_if", &[INTS, Input::INT, Input::FLAG], COLLECTED)
        .playing(Role::Collects { on_condition: None });
pub const COLLECT: Primitive = COLLECTS[3].or(&[
    failing("bfc_collect_int", &[INTS, Input::INT], COLLECTED)
        .playing(Role::Collects { on_condition: Some(&COLLECT_INT_IF) }),
    COLLECTS[0],
    COLLECTS[1],
    COLLECTS[2],
]);
