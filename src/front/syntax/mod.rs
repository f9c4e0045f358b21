//! What the parsers share.

mod brackets;
mod errors;
mod outline;
mod tokens;

pub use brackets::Brackets;
pub use errors::{describe_character, missing_character, unclosed, unmatched};
pub use outline::{Outline, Tree, any_node, outline};
pub use tokens::{Token, token_at, tokens, wrapping_number};
