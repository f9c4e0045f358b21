//! Tests of the optimiser that need no C compiler.

mod agreement;
mod passes;
#[path = "../../../tests/differential/brainfuck_reference.rs"]
mod reference;

use std::path::Path;

use super::Program;
use crate::context::{Context, Messages};
use crate::front::brainfuck::Brainfuck;
use crate::language::Language;
use crate::options::{Options, TapeOptions};
use crate::pipeline::FrontEnd;
use crate::source::{Disk, SourceMap};

fn plain_ir(source: &str, language: Language, tape: TapeOptions) -> Program {
    let sources = &mut SourceMap::new(Disk);
    let file = sources.add(Path::new("test"), source.as_bytes()).unwrap();
    let (options, messages) = (&Options { tape, ..Options::default() }, &mut Messages::default());
    let context = &mut Context { sources, file, language, options, messages };
    Brainfuck::lower(Brainfuck::parse(context).unwrap(), context).unwrap()
}
