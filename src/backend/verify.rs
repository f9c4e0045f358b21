//! Runs the verifier of an IR between passes, in tests and debug builds.

use crate::diagnostic::{Diagnostic, Result};

/// The invariant that does not hold, as a sentence.
pub type Verdict = std::result::Result<(), &'static str>;

pub fn require(holds: bool, invariant: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(invariant) }
}

/// Blames `pass`, which has just run, for what `check` finds.
pub fn after(pass: &str, check: impl FnOnce() -> Verdict) -> Result<()> {
    let verdict = if cfg!(any(test, debug_assertions)) { check() } else { Ok(()) };
    verdict.map_err(|invariant| Diagnostic::bug(format!("after {pass}, this fails: {invariant}")))
}
