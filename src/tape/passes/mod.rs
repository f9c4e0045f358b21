//! The passes over the tape IR, in the order in which they run.

mod bounds;
mod branches;
mod calls;
mod dead_stores;
mod frames;
mod ladders;
mod pin;
mod prefix;
mod round;
mod shortcuts;
mod signatures;
mod simplify;
mod split;

use super::ir::{Block, Program};

pub use signatures::variables_of;

pub fn optimise(program: &mut Program) {
    let width = program.machine.width;
    each_body(program, |body| ladders::flatten(branches::structure(body), width));
    calls::mark_pointer_keepers(program);
    refine(program);
    prefix::evaluate(program);
    // What one round learns about a loop's body, the next uses at its head.
    refine(program);
    each_body(program, |body| shortcuts::add(body, width));
    refine(program);
    bounds::prune(program);
    dead_stores::remove(program);
    each_body(program, |body| bounds::merge(bounds::lift_out_of_loops(body, width)));
    pin::cells_to_variables(program);
}

fn refine(program: &mut Program) {
    bounds::prune(program);
    // Both while the function is in the processor's cache.
    for function in &mut program.functions {
        simplify::simplify(function, program.machine.width);
        function.rewrite(bounds::merge);
    }
}

/// The passes that the plain translation needs too.
pub fn prepare_for_c(program: &mut Program, optimising: bool) {
    frames::lay_out(program, optimising);
    split::into_parts(program);
    signatures::infer(program, optimising);
}

fn each_body(program: &mut Program, pass: impl Fn(Block) -> Block) {
    program.functions.iter_mut().for_each(|function| function.rewrite(&pass));
}
