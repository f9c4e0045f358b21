//! Rewrites correct C into the C that a person would write.
//!
//! A back end may say everything in its plainest form: wrapping arithmetic as calls, loops as they
//! were lowered, and each local under a [`Names::local`](super::Names::local) of its own.

mod branches;
mod flags;
mod jumps;
mod locals;
mod loops;
mod nouns;
mod ranges;
mod signs;
mod statements;
mod survey;

pub(super) use locals::allowed;

use super::Unit;

pub fn polish(unit: &mut Unit) {
    for function in &mut unit.functions {
        jumps::straighten(&mut function.body);
        loops::test_last(&mut function.body);
        loops::test_first(&mut function.body);
        statements::drop_unread(&mut function.body);
        statements::initialise(function);
        branches::return_in_arms(&mut function.body);
    }
    flags::use_bool(unit);
    ranges::prove(unit);
    signs::choose(unit);
    for function in &mut unit.functions {
        statements::shorten(&mut function.body);
        branches::flatten(&mut function.body);
        loops::count(&mut function.body);
        locals::name(function);
    }
}
