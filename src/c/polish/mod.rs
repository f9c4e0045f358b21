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
mod operations;
mod ranges;
mod results;
mod scopes;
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
        scopes::narrow(&mut function.body);
        results::return_directly(&mut function.body);
        results::pass_pointers_on(&mut function.body);
    }
    flags::use_bool(unit);
    ranges::prove(unit);
    signs::choose(unit);
    for function in &mut unit.functions {
        statements::shorten(function);
        branches::flatten(&mut function.body);
        loops::count(&mut function.body);
        locals::name(function);
        loops::step_in_test(&mut function.body);
    }
}
