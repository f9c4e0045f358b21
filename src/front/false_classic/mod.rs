//! Classic FALSE: untyped 32-bit cells, 26 variables, and lambdas that are numbers.

mod ast;
mod commands;
mod lower;
mod parse;

use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::FrontEnd;
use crate::stack::ir::Program;

pub struct False;

impl FrontEnd for False {
    type Ast = ast::Ast;
    type Ir = Program;

    fn parse(context: &mut Context) -> Result<ast::Ast> {
        parse::parse(context.sources.file(context.file), context.file)
    }

    fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
        Ok(lower::lower(&ast, context.optimising()))
    }
}
