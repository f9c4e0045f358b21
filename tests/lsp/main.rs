//! The language server, through its protocol and through a real editor.
#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod client;
mod neovim;
mod protocol;
#[path = "../support/mod.rs"]
mod support;
