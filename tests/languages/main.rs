//! Tests of the languages that go beyond single cases: whole programs, snapshots and properties.
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod checks;
mod diagnostics;
mod generated_c;
mod large_brainfuck;
mod memory;
mod programs;
mod readable_c;
mod robustness;
mod stack_passes;
#[path = "../support/mod.rs"]
mod support;
mod tape_passes;
