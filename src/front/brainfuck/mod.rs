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

pub use dialect::dialect;

use crate::context::Context;
use crate::diagnostic::Result;
use crate::language::Language;
use crate::pipeline::FrontEnd;
use crate::tape;

pub struct Brainfuck;

impl FrontEnd for Brainfuck {
    type Ast = ast::Module;
    type Ir = tape::Program;

    fn parse(context: &mut Context) -> Result<ast::Module> {
        let (file, id) = (context.sources.file(context.file), context.file);
        match context.language {
            Language::BrainfuckExt => extended::parse_and_warn(id, context),
            _ => classic::parse(file, id),
        }
    }

    fn lower(main: ast::Module, context: &mut Context) -> Result<tape::Program> {
        Ok(lower::lower(&link::link(main, context)?, context))
    }
}
