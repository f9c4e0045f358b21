//! The passes over the tape IR, in the order in which they run.

#[cfg(test)]
mod agreement;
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
mod texts;
mod trips;

use super::ir::{Block, Program, Width, verify};
use crate::context::Context;
use crate::diagnostic::Result;

pub use signatures::variables_of;

/// A name, for the verifier, and the pass.
type Pass = (&'static str, fn(&mut Program));

const OPTIMISING: &[Pass] = &[
    ("branches", |program| each_body(program, |body, _| branches::structure(body))),
    ("ladders", |program| each_body(program, ladders::flatten)),
    ("calls", calls::mark_pointer_keepers),
    ("refine", refine),
    ("prefix", prefix::evaluate),
    // What one round learns about a loop's body, the next uses at its head.
    ("refine", refine),
    ("trips", |program| each_body(program, trips::fold)),
    ("shortcuts", |program| each_body(program, shortcuts::add)),
    ("refine", refine),
    ("prune", bounds::prune),
    ("dead_stores", dead_stores::remove),
    ("lift", |program| {
        each_body(program, |body, width| bounds::merge(bounds::lift_out_of_loops(body, width)))
    }),
    ("overtake", |program| each_body(program, |body, _| bounds::drop_overtaken(body))),
    ("texts", |program| each_body(program, |body, _| texts::gather(body))),
    ("pin", pin::cells_to_variables),
];

pub fn optimise(mut program: Program, context: &mut Context) -> Result<Program> {
    let optimising = context.optimising();
    run(&mut program, if optimising { OPTIMISING } else { &[] })?;
    // The plain translation needs these too.
    frames::lay_out(&mut program, optimising);
    verify(&program, "frames")?;
    split::into_parts(&mut program);
    signatures::infer(&mut program, optimising);
    verify(&program, "split or signatures").and(Ok(program))
}

fn run(program: &mut Program, passes: &[Pass]) -> Result<()> {
    verify(program, "lowering")?;
    passes.iter().try_for_each(|(name, pass)| {
        pass(program);
        verify(program, name)
    })
}

fn refine(program: &mut Program) {
    bounds::prune(program);
    // Both while the function is in the processor's cache.
    for function in &mut program.functions {
        simplify::simplify(function, program.machine.width);
        function.rewrite(bounds::merge);
    }
}

fn each_body(program: &mut Program, pass: fn(Block, Width) -> Block) {
    let width = program.machine.width;
    program.functions.iter_mut().for_each(|function| function.rewrite(|body| pass(body, width)));
}
