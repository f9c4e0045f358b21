//! What the parsers share.

mod brackets;
mod errors;
mod node;
mod outline;
mod tokens;

pub use brackets::{Brackets, Report};
pub use errors::{
    describe_character, missing_character, out_of_range, still_open, unclosed, undefined_command,
    unmatched,
};
pub use node::{Kind, Node, accesses};
pub use outline::{Outline, Tree, any_node, outline};
pub use tokens::{Class, Highlight, Token, highlights, token_at, tokens, wrapping_number};
