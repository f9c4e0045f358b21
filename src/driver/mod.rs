//! The edge of the compiler: files in, files out, and the system's C compiler in between.
//!
//! A [`Job`] reads a program and translates it. A [`Compiler`] turns the C into an executable,
//! which an [`Output`] puts in place or the [`Cache`] keeps.

mod artifact;
mod blame;
mod cache;
mod compile;
mod compiler;
mod failure;
mod flags;
pub mod inputs;
mod job;
mod locate;
mod output;
mod stand_ins;
mod target;
pub mod temporary;

pub use artifact::Artifact;
pub use cache::Cache;
pub use compiler::Compiler;
pub use job::{Job, Source};
pub use output::{Content, Output};
pub use target::Target;

use crate::diagnostic::Diagnostic;

/// The settings that decide what executable the C becomes.
#[derive(Clone, Debug, Default)]
pub struct Toolchain {
    /// The C compiler's command. `None` leaves the choice to `CC` and to what is installed.
    pub command: Option<String>,
    /// `None` is the machine that bfc runs on.
    pub target: Option<Target>,
    pub link_statically: bool,
}

/// The error for a failed step on a file, such as "cannot write `prog`: permission denied".
pub fn cannot(step: &str, path: &std::path::Path, reason: impl std::fmt::Display) -> Diagnostic {
    let reason = reason.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    Diagnostic::error(format!("cannot {step} `{}`: {reason}", path.display()))
}
