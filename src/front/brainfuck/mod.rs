//! Classic and extended Brainfuck: text in, the tape IR out.
//!
//! Each dialect has a grammar and a parser. They build one AST, which has one lowering.

mod ast;
mod classic;
mod commands;
mod dialect;
mod extended;
mod link;
mod lower;
mod operands;

pub use classic::highlights as classic_highlights;
#[cfg(test)]
pub use commands::plain;
pub use dialect::dialect;
pub use extended::highlights as extended_highlights;
pub use operands::documented_form;

use crate::context::Context;
use crate::diagnostic::Result;
use crate::language::Language;
use crate::tape;

pub fn parse(context: &mut Context) -> Result<ast::Module> {
    match context.language {
        Language::BrainfuckExt => extended::parse(context.file, context),
        _ => classic::parse(context),
    }
}

pub fn lower(main: ast::Module, context: &mut Context) -> Result<tape::Program> {
    let linked = link::link(main, context)?;
    context.verdict()?;
    Ok(lower::lower(&linked, context))
}
