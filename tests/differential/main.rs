//! Random programs must behave alike at `-O0`, at `-O2`, and in the run-time evaluator.
//!
//! `BFC_PROGRAMS` sets how many programs each language gets, `BFC_FIRST_SEED` where they start, and
//! `BFC_CC` the C compiler, such as the much quicker `tcc`.

#![allow(clippy::unwrap_used, clippy::expect_used, reason = "a failed step fails the test")]

mod bogusforth;
mod brainfuck;
mod brainfuck_ext;
mod brainfuck_reference;
mod dice;
mod false_classic;
mod falsish;
mod forth;
mod grammar;
mod harness;
mod sequences;
mod som;
#[path = "../support/mod.rs"]
mod support;
