//! The primitives for input, output and ending that several stack languages have alike.

use super::ir::{Effects, Input, Output, Primitive};

pub const PRINT_INTEGER: Primitive =
    Primitive::call("bfc_put_decimal", &[Input::INT], &[]).writes();
/// Writes the low 8 bits.
pub const PRINT_BYTE: Primitive = Primitive::call("bfc_put_byte", &[Input::INT], &[]).writes();
/// Gives -1 at the end.
pub const READ_BYTE: Primitive = Primitive::call("bfc_get_byte", &[], &[Output::INT]).writes();
pub const FLUSH: Primitive = Primitive::call("bfc_flush", &[], &[]).writes();
/// Ends the program with a status.
pub const EXIT: Primitive = Primitive::call("bfc_exit", &[Input::INT], &[]).with(Effects::ENDS);
