//! $0M: ints, doubles, chars, strings, arrays and blocks, with commands overloaded on all of them.

mod ast;
mod commands;
mod iteration;
mod lower;
mod parse;
mod primitives;
mod typing;

use crate::context::Context;
use crate::diagnostic::Result;
use crate::pipeline::FrontEnd;
use crate::stack::ir::Program;

pub struct Som;

impl FrontEnd for Som {
    type Ast = ast::Ast;
    type Ir = Program;

    fn parse(context: &mut Context) -> Result<ast::Ast> {
        parse::parse(context.sources.file(context.file), context.file)
    }

    fn lower(ast: ast::Ast, context: &mut Context) -> Result<Program> {
        Ok(lower::lower(&ast, context))
    }
}
