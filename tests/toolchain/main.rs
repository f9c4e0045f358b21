//! The `bfc` command as its users meet it, whatever the language.
//!
//! The ignored tests need more than Rust and a C compiler. `.ci/run` installs that and runs them.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod cache;
mod commands;
mod compilers;
mod debugger;
mod files;
mod helpers;
mod limits;
mod outputs;
mod page;
mod samples;
#[path = "../support/mod.rs"]
mod support;
mod targets;
mod text;
mod tutorial;
