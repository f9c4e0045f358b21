//! The kernel's words behind the C interface. `system/compiler/foreign.fs` has the public ones.

use super::{Event, NOTHING, Row, Stop, code, on_cells, run};
use crate::stack::ir::{Effects, Primitive};

/// What a declaration is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// The start or the end of a `c-library`.
    Library,
    Line,
    Lib,
    LibPath,
    IncDir,
    /// How many callbacks the next type of them has.
    Room,
    Word(Form),
}

/// What a declared word does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Function,
    FunctionPointer,
    Value,
    Variable,
    Callback,
}

const SUBJECTS: [(&str, Subject); 11] = [
    ("C-LIBRARY-KIND", Subject::Library),
    ("C-LINE-KIND", Subject::Line),
    ("C-LIB-KIND", Subject::Lib),
    ("C-LIBPATH-KIND", Subject::LibPath),
    ("C-INCDIR-KIND", Subject::IncDir),
    ("C-ROOM-KIND", Subject::Room),
    ("C-FUNCTION-KIND", Subject::Word(Form::Function)),
    ("C-FUNPTR-KIND", Subject::Word(Form::FunctionPointer)),
    ("C-VALUE-KIND", Subject::Word(Form::Value)),
    ("C-VARIABLE-KIND", Subject::Word(Form::Variable)),
    ("C-CALLBACK-KIND", Subject::Word(Form::Callback)),
];

/// The names by which the system's source knows the subjects.
pub fn constants() -> impl Iterator<Item = (&'static str, i64)> {
    SUBJECTS.iter().map(|&(name, _)| name).zip(0..)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub subject: Subject,
    pub text: Vec<u8>,
    /// A word's key, or the room.
    pub number: i64,
}

/// Only threaded code gets here, in a word for which the build has made no C.
const UNSEEN: Primitive = on_cells("bfc_forth_unseen_c", 1, 0).with(Effects::READS).writes();

/// These two take the key of a declared word, and stand for all that the word does.
pub static CALL: Primitive = UNSEEN;
pub static CALLBACK: Primitive = UNSEEN;

pub const ROWS: &[Row] = &[
    run("(declare)", &on_cells("bfc_forth_declare", 4, 0), |machine, n| {
        let subject = usize::try_from(n[2]).ok().and_then(|index| SUBJECTS.get(index));
        let &(_, subject) = subject.ok_or(Stop::Thrown(code::INVALID_NUMBER))?;
        let (text, place) = (machine.bytes(n[0], n[1])?.to_vec(), *machine.place());
        let declaration = Declaration { subject, text, number: n[3] };
        machine.note(Event::Declared(declaration, place)).and(NOTHING)
    }),
    run("(call-c)", &CALL, |machine, n| machine.guess_call(n[0]).and(NOTHING)),
    run("(callback)", &CALLBACK, |machine, n| machine.guess_call(n[0]).and(NOTHING)),
];
