//! Forth, in both dialects. `docs/internals/forth.md` explains the design.
//!
//! A Forth program extends its own compiler, so to parse it the build has to run it. Each module
//! imports only from those before it:
//!
//! ```text
//! kernel → system → foreign → machine → decode → plan → ast → native → check → library → output
//! ```

mod ast;
mod check;
mod comment;
mod decode;
mod dictionary;
mod foreign;
mod kernel;
mod library;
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
    let plan = plan::make(context)?;
    let exports = context.options.exports.iter().map(|name| plan.export(name));
    let exports = exports.collect::<Result<_>>()?;
    let ast = ast::of_plan(plan, exports);
    ast.foreign.mistakes.iter().try_for_each(|mistake| context.report(mistake.clone()))?;
    Ok(ast)
}

pub fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
    let mut program = native::lower(&ast, context);
    library::add_entries(&mut program, &ast, context)?;
    output::add_support(&mut program, &ast, context.sources);
    Ok(program)
}
