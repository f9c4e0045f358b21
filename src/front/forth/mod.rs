//! Forth, in both dialects. `docs/internals/forth.md` explains the design.
//!
//! A Forth program extends its own compiler, so to parse it the build has to run it. Each module
//! imports only from those before it:
//!
//! ```text
//! kernel → system → machine → decode → plan → ast → native → output, check
//! ```

mod ast;
mod check;
mod comment;
mod decode;
mod dictionary;
mod kernel;
mod machine;
mod memory;
mod native;
mod output;
mod plan;
mod syntax;
mod system;

pub use check::check;
pub use syntax::{dialect, highlights};

use crate::context::Context;
use crate::diagnostic::Result;
use crate::stack::ir::Program;

pub fn parse(context: &mut Context) -> Result<ast::Ast> {
    plan::make(context).map(ast::of_plan)
}

pub fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
    let mut program = native::lower(&ast, context);
    output::add_support(&mut program, &ast);
    Ok(program)
}
