//! The table of what the runtime does for a program, beyond arithmetic on cells.

use super::Variable;
use crate::c::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display(rename_all = "snake_case")]
pub enum Primitive {
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    Minimum,
    Read,
    Random,
    PutByte,
    /// Takes a text, a key for each of its letters, and the shifts that the keys name from `a` on.
    /// Prints each letter plus its shift.
    PutText,
    PutDecimal,
    PutHex,
    Push,
    Pop,
    SetDepth,
    /// Drops the entries from the mark up.
    Release,
    PushLine,
    PutString,
    /// The entry so far below the top, for a function that keeps its entries in slots.
    Peek,
    /// Drops the entries that such a function took.
    Discard,
    /// Fails unless a stack of some depth has so many entries.
    NeedEntries,
    /// Fails unless a stack of some depth has room for so many more.
    NeedRoom,
    Signal,
    Breakpoint,
    Trace,
    ToggleVerbose,
    ToggleStepping,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It only computes its output.
    None,
    /// It may print, read, fail or change the stack.
    Observable,
}

pub struct Definition {
    pub code: Code,
    pub effect: Effect,
    /// The variables that it reads and changes, which C passes first and by address.
    pub state: &'static [Variable],
    /// Whether C passes its position last.
    pub has_position: bool,
}

impl Primitive {
    pub fn definition(self) -> Definition {
        use Code::Function;
        const DEPTH: &[Variable] = &[Variable::Depth];
        const FRAME: &[Variable] = &[Variable::Depth, Variable::Mark];
        let pure =
            |code| Definition { code, effect: Effect::None, state: &[], has_position: false };
        let acts =
            |name, state| Definition { effect: Effect::Observable, state, ..pure(Function(name)) };
        let reports = |name, state| Definition { has_position: true, ..acts(name, state) };
        match self {
            Primitive::Copy => pure(Code::Identity),
            Primitive::Add => pure(Function("bfc_add")),
            Primitive::Subtract => pure(Function("bfc_sub")),
            Primitive::Multiply => pure(Function("bfc_mul")),
            Primitive::Divide => reports("bfc_div", &[]),
            Primitive::Remainder => reports("bfc_rem", &[]),
            Primitive::And => pure(Code::Infix("&")),
            Primitive::Or => pure(Code::Infix("|")),
            Primitive::Xor => pure(Code::Infix("^")),
            Primitive::Minimum => pure(Function("bfc_tape_minimum")),
            Primitive::PutDecimal => acts("bfc_put_decimal", &[]),
            Primitive::Read => acts("bfc_tape_read", &[]),
            Primitive::Random => acts("bfc_tape_random", &[]),
            Primitive::PutByte => acts("bfc_tape_put_byte", &[]),
            Primitive::PutText => acts("bfc_tape_put_text", &[]),
            Primitive::PutHex => acts("bfc_tape_put_hex", &[]),
            Primitive::Push => reports("bfc_tape_push", DEPTH),
            Primitive::Pop => reports("bfc_tape_pop", FRAME),
            Primitive::SetDepth => reports("bfc_tape_set_depth", FRAME),
            Primitive::Release => acts("bfc_tape_release", FRAME),
            Primitive::PushLine => reports("bfc_tape_push_line", DEPTH),
            Primitive::PutString => acts("bfc_tape_put_string", DEPTH),
            Primitive::Peek => acts("bfc_tape_peek", DEPTH),
            Primitive::Discard => acts("bfc_tape_discard", FRAME),
            Primitive::NeedEntries => reports("bfc_tape_need_entries", &[]),
            Primitive::NeedRoom => reports("bfc_tape_need_room", &[]),
            Primitive::Signal => reports("bfc_tape_signal", &[]),
            Primitive::Breakpoint => reports("bfc_tape_breakpoint", &[]),
            Primitive::Trace => reports("bfc_tape_trace", &[]),
            Primitive::ToggleVerbose => acts("bfc_tape_toggle_verbose", &[]),
            Primitive::ToggleStepping => acts("bfc_tape_toggle_stepping", &[]),
        }
    }

    /// Whether it reads the pointer, its cell if that is on the tape, and every register.
    pub fn shows_state(self) -> bool {
        matches!(self, Primitive::Breakpoint | Primitive::Trace)
    }
}
