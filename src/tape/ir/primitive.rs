//! The table of what the runtime does for a program, beyond arithmetic on cells.

use std::fmt;

use super::Variable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// How C spells a primitive.
#[derive(Clone, Copy)]
pub enum Code {
    /// A function of `crt/tape/`: `bfc_tape_` and the primitive's name.
    Own,
    /// A function that other languages use too.
    Shared(&'static str),
    Operator(&'static str),
    /// Just its input.
    Input,
}

pub struct Definition {
    pub name: &'static str,
    pub code: Code,
    pub effect: Effect,
    /// The variables that it reads and changes, which C passes first and by address.
    pub state: &'static [Variable],
    /// Whether C passes its position last.
    pub has_position: bool,
}

impl Primitive {
    pub fn definition(self) -> Definition {
        const DEPTH: &[Variable] = &[Variable::Depth];
        const FRAME: &[Variable] = &[Variable::Depth, Variable::Mark];
        let pure = |name| Definition {
            name,
            code: Code::Own,
            effect: Effect::None,
            state: &[],
            has_position: false,
        };
        let acts = |name, state| Definition { effect: Effect::Observable, state, ..pure(name) };
        let reports = |name, state| Definition { has_position: true, ..acts(name, state) };
        let with = |code, definition| Definition { code, ..definition };
        match self {
            Primitive::Copy => with(Code::Input, pure("copy")),
            Primitive::Add => with(Code::Shared("bfc_add"), pure("add")),
            Primitive::Subtract => with(Code::Shared("bfc_sub"), pure("subtract")),
            Primitive::Multiply => with(Code::Shared("bfc_mul"), pure("multiply")),
            Primitive::Divide => with(Code::Shared("bfc_div"), reports("divide", &[])),
            Primitive::Remainder => with(Code::Shared("bfc_rem"), reports("remainder", &[])),
            Primitive::And => with(Code::Operator("&"), pure("and")),
            Primitive::Or => with(Code::Operator("|"), pure("or")),
            Primitive::Xor => with(Code::Operator("^"), pure("xor")),
            Primitive::Minimum => pure("minimum"),
            Primitive::Read => acts("read", &[]),
            Primitive::Random => acts("random", &[]),
            Primitive::PutByte => acts("put_byte", &[]),
            Primitive::PutDecimal => {
                with(Code::Shared("bfc_put_decimal"), acts("put_decimal", &[]))
            }
            Primitive::PutHex => acts("put_hex", &[]),
            Primitive::Push => reports("push", DEPTH),
            Primitive::Pop => reports("pop", FRAME),
            Primitive::SetDepth => reports("set_depth", FRAME),
            Primitive::Release => acts("release", FRAME),
            Primitive::PushLine => reports("push_line", DEPTH),
            Primitive::PutString => acts("put_string", DEPTH),
            Primitive::Peek => acts("peek", DEPTH),
            Primitive::Discard => acts("discard", FRAME),
            Primitive::NeedEntries => reports("need_entries", &[]),
            Primitive::NeedRoom => reports("need_room", &[]),
            Primitive::Signal => reports("signal", &[]),
            Primitive::Breakpoint => reports("breakpoint", &[]),
            Primitive::Trace => reports("trace", &[]),
            Primitive::ToggleVerbose => acts("toggle_verbose", &[]),
            Primitive::ToggleStepping => acts("toggle_stepping", &[]),
        }
    }

    /// Whether it reads the pointer, its cell if that is on the tape, and every register.
    pub fn shows_state(self) -> bool {
        matches!(self, Primitive::Breakpoint | Primitive::Trace)
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.definition().name)
    }
}
