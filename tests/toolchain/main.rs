//! The `bfc` command as its users meet it, whatever the language.
//!
//! The ignored tests need more than Rust and a C compiler, or much time. `.ci/run` runs them.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod alone;
mod cache;
mod commands;
mod compilers;
mod debugger;
mod files;
mod foreign;
mod helpers;
mod libraries;
mod limits;
mod outputs;
mod page;
mod samples;
mod scripts;
mod signals;
#[path = "../support/mod.rs"]
mod support;
mod targets;
mod terminals;
mod text;
mod tutorial;
