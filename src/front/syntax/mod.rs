//! What the parsers share.

mod brackets;
mod errors;
mod outline;
mod tokens;

pub use brackets::Brackets;
pub use errors::{describe_character, missing_character, unclosed, unmatched};
pub use outline::{Outline, Tree, any_node, outline};
pub use tokens::{Token, token_at, tokens, wrapping_number};

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::pipeline::{FrontEnd, Ir};

/// Stands for a language that has no front end.
pub struct Missing;

impl FrontEnd for Missing {
    type Ast = String;
    type Ir = Missing;

    fn parse(context: &mut Context) -> Result<String> {
        Err(Diagnostic::error(format!("{} is not supported", context.language)))
    }

    fn lower(_: String, _: &mut Context) -> Result<Missing> {
        Ok(Missing)
    }
}

impl Ir for Missing {
    type Optimised = String;

    fn optimise(self, context: &mut Context) -> Result<String> {
        Missing::parse(context)
    }

    fn generate(_: String, _: &mut Context) -> Result<crate::c::Unit> {
        Ok(crate::c::Unit::default())
    }
}
