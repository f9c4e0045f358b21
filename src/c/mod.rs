//! C as a tree. A back end builds a [`Unit`], and a [`File`] prints it with the runtime it uses.
//!
//! What is printed is never read back: every question about the C is put to the tree.

mod escape;
mod expression;
mod file;
mod foreign;
mod header;
mod mentions;
mod names;
mod parts;
mod polish;
mod positions;
mod runtime;
mod sections;
mod tree;
mod types;
mod visit;
mod writer;

pub use escape::{MAX_LITERAL_BYTES, comment, excerpt};
pub use expression::{Code, Expression, opposite};
pub use file::{File, Needs};
pub use header::{parameter_name, public_name};
pub use names::Names;
pub use polish::polish;
pub use positions::Positions;
pub use runtime::{Setting, TokenKind, lex, tokens};
pub use tree::{
    Binding, Case, Declaration, Dependencies, Foreign, Function, Header, Inlining, Linkage,
    LoopHead, Piece, Signature, Statement, StatementKind, System, Unit,
};
pub use types::{Type, Variable};
pub use writer::Line;
