//! The C writer. A code generator builds a [`Unit`]; [`write`] prints it with the runtime it uses.

mod escape;
mod expression;
mod names;
mod parts;
mod positions;
mod runtime;
mod tree;
mod writer;

pub use escape::{excerpt, string_literal};
pub use expression::Expression;
pub use names::Names;
pub use parts::split;
pub use positions::hide_runtime;
pub use runtime::used_by as runtime_used_by;
pub use tree::{Case, Declaration, Function, Statement, StatementKind, Unit};
pub use writer::{Layout, Line, program_lines, write};
