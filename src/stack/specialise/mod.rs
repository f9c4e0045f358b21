//! Turns the stack IR into the flow IR by running the program on types in place of values.
//!
//! The top of the stack is *cached*: a list of constants and locals that exists only while
//! compiling. Shuffles rearrange that list and cost nothing. What cannot stay in it is *spilled* to
//! the checked stack in memory, and popped from there on demand. So no proof is ever needed to
//! compile a program; every fact found only moves more of it into locals.
//!
//! A lambda becomes one function, an *instance*, for each list of argument types it is called with.
//! What is known at the entry and the exit of each instance, and at the head of each loop, starts
//! at nothing and is widened until it holds. Each walk also writes code, and the last one's stands.

mod analysis;
mod apply;
mod branches;
mod cache;
mod calls;
mod dispatch;
mod entries;
mod facts;
mod floats;
mod inlined;
mod instance;
mod layout;
mod loops;
mod merge;
mod nested;
mod output;
mod rearrange;
mod returns;
mod state;
mod trust;
mod variables;
mod versions;
mod walker;

use super::flow::Function;
use super::ir::Program;
use analysis::Analysis;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Nothing is inferred, and nothing stays cached from one command to the next.
    Plain,
    Optimising,
}

/// The program's functions, the main one first. `None` if the types would not settle in time
/// linear in the program's size, which the plain mode always does.
pub fn specialise(program: &Program, mode: Mode) -> Option<Vec<Function>> {
    Analysis::new(program, mode).run()
}
