//! Falsish: FALSE with floats, text, named variables, nested stacks and code made at run time.

mod ast;
mod commands;
mod loops;
mod lower;
mod parse;
mod primitives;

use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::FrontEnd;
use crate::stack::ir::Program;

pub struct Falsish;

impl FrontEnd for Falsish {
    type Ast = ast::Ast;
    type Ir = Program;

    fn parse(context: &mut Context) -> Result<ast::Ast> {
        parse::parse(
            context.sources.file(context.file),
            context.file,
            &mut context.messages.warnings,
        )
    }

    fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
        Ok(lower::lower(&ast, context.optimising()))
    }
}
