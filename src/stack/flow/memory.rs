//! The primitives through which the flow IR reaches the stack in memory and the other machinery
//! of `crt/stack/`.

use crate::stack::ir::{Effects, Input, Inputs, Kinds, Output, Outputs, Passing, Primitive};

const ITEM: Input = Input::ANY.passed(Passing::Item { consumed: false });
const MOVED_ITEM: Input = Input::ANY.passed(Passing::Item { consumed: true });

const fn reading(name: &'static str, inputs: Inputs, outputs: Outputs) -> Primitive {
    Primitive::call(name, inputs, outputs).with(Effects::READS_STACK)
}

const fn writing(name: &'static str, inputs: Inputs, outputs: Outputs) -> Primitive {
    Primitive::call(name, inputs, outputs).with(Effects::WRITES_STACK)
}

pub const PUSH: Primitive = writing("bfc_push", &[MOVED_ITEM], &[]).fails();
pub const POP: Primitive = writing("bfc_pop", &[], &[Output::Item]).fails();
/// A pop from a stack that is known not to be empty.
pub const TAKE: Primitive = writing("bfc_take", &[], &[Output::Item]);
/// A pop that may go a few items below the floor.
pub const BORROW: Primitive = writing("bfc_borrow", &[], &[Output::Item]).fails();
pub const DEPTH: Primitive = reading("bfc_depth", &[], &[Output::INT]);
pub const CLEAR: Primitive = writing("bfc_clear", &[], &[]);
pub const ROLL: Primitive = writing("bfc_roll", &[Input::INT], &[Output::Item]).fails();
pub const PUT: Primitive = writing("bfc_put", &[MOVED_ITEM, Input::INT], &[]).fails();
/// An item by its index from the bottom, or 0.
pub const ITEM_OR_ZERO: Primitive = reading("bfc_item_or_zero", &[Input::INT], &[Output::Item]);

/// A pick, by how many of the top items are passed beside the stack.
pub const PICKS: [Primitive; 4] = [
    reading("bfc_pick", &[Input::INT], &[Output::Item]).fails(),
    reading("bfc_pick_1", &[ITEM, Input::INT], &[Output::Item]).fails(),
    reading("bfc_pick_2", &[ITEM, ITEM, Input::INT], &[Output::Item]).fails(),
    reading("bfc_pick_3", &[ITEM, ITEM, ITEM, Input::INT], &[Output::Item]).fails(),
];

pub const OPEN_STACK: Primitive = writing("bfc_open_stack", &[Input::INT], &[]).fails();
pub const CLOSE_STACK: Primitive = writing("bfc_close_stack", &[], &[]).fails();

/// These save and restore the scoped variables.
pub const OPEN_SCOPE: Primitive = Primitive::call("bfc_open_scope", &[], &[]).writes();
pub const CLOSE_SCOPE: Primitive = Primitive::call("bfc_close_scope", &[], &[]).writes();

/// A copy of the header of a string, or of an array, which lasts until the end of the block.
pub const PIN_STRING: Primitive =
    Primitive::call("BFC_PIN", &[Input::STRING.looked()], &[Output::Of(Kinds::STRING)]);
pub const PIN_ARRAY: Primitive =
    Primitive::call("BFC_PIN", &[Input::of(Kinds::ARRAY).looked()], &[Output::Of(Kinds::ARRAY)]);

pub const PUSH_FLOAT: Primitive =
    Primitive::call("bfc_float_push", &[Input::FLOAT], &[]).with(Effects::FLOATS).fails();
pub const POP_FLOAT: Primitive =
    Primitive::call("bfc_float_pop", &[], &[Output::FLOAT]).with(Effects::FLOATS).fails();
pub const BORROW_FLOAT: Primitive =
    Primitive::call("bfc_float_borrow", &[], &[Output::FLOAT]).with(Effects::FLOATS).fails();

/// Runs the lambda with a given number on the stack in memory, and says whether there is one.
pub const CALL_LAMBDA: Primitive =
    Primitive::call("bfc_call_lambda", &[Input::INT], &[Output::Flag]).with(Effects::CALLS).fails();

/// Fails unless a value is of the kinds given as a number.
pub const EXPECT: Primitive =
    Primitive::call("bfc_expect", &[Input::of(Kinds::all()), Input::INT], &[]).fails();

/// These stand before and after calls that may recurse.
pub const ENTER: Primitive = Primitive::call("bfc_enter", &[], &[]).fails().writes();
pub const LEAVE: Primitive = Primitive::call("bfc_leave", &[], &[]).writes();

/// These stand before and after each call that an error should list.
pub const BEGIN_CALL: Primitive = Primitive::call("bfc_begin_call", &[], &[]).fails().writes();
pub const END_CALL: Primitive = Primitive::call("bfc_end_call", &[], &[]).writes();

impl Primitive {
    /// Whether both stand for the same C.
    pub fn is(&self, other: &Primitive) -> bool {
        self.code == other.code
    }

    /// Whether it saves or restores the scoped variables.
    pub fn changes_scope(&self) -> bool {
        self.is(&OPEN_SCOPE) || self.is(&CLOSE_SCOPE)
    }

    /// Whether it works on the stack in memory, and needs its items to carry tags.
    pub fn needs_tagged_stack(&self) -> bool {
        let own = [PUSH, POP, TAKE, BORROW, DEPTH, CLEAR, ROLL, PUT, ITEM_OR_ZERO];
        let is_own =
            own.iter().chain(&PICKS).chain(&[OPEN_STACK, CLOSE_STACK]).any(|own| self.is(own));
        self.effects.intersects(Effects::READS_STACK | Effects::WRITES_STACK) && !is_own
    }
}

pub const EXPECT_NO_MORE: Primitive = Primitive::call("bfc_expect_no_more", &[], &[])
    .with(Effects::READS_STACK.union(Effects::FLOATS))
    .fails();
