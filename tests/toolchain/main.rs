//! The `bfc` command as its users meet it, whatever the language.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod cache;
mod commands;
mod compilers;
mod helpers;
mod outputs;
#[path = "../support/mod.rs"]
mod support;
