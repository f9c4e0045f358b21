//! BogusForth 0.8.4: one-character commands on numbers, byte strings and functions.

mod ast;
mod commands;
mod lex;
mod lower;
mod parse;
mod primitives;
mod recognise;

pub use recognise::{Likeness, recognise};

use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::FrontEnd;
use crate::stack::ir::Program;

pub struct BogusForth;

impl FrontEnd for BogusForth {
    type Ast = ast::Ast;
    type Ir = Program;

    fn parse(context: &mut Context) -> Result<ast::Ast> {
        parse::parse(context.sources.file(context.file), context.file)
    }

    fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
        Ok(lower::lower(&ast, context.sources.file(context.file), context.optimising()))
    }
}
