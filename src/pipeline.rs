//! The stages of a translation, in order: detect, parse, lower, optimise, generate C.
//!
//! Text goes in and C or a diagnostic comes out. Files, processes and colour stay outside.

use std::fmt::Display;
use std::thread;

use crate::context::{Context, Messages};
use crate::diagnostic::{Diagnostic, Result};
use crate::language::Language;
use crate::limits::COMPILER_STACK_BYTES;
use crate::options::Options;
use crate::source::{FileId, SourceMap};
use crate::{c, front};

/// A language's way from text to an IR.
pub trait FrontEnd {
    /// Printed by `--stage ast`.
    type Ast: Display;
    type Ir: Ir;

    fn parse(context: &mut Context) -> Result<Self::Ast>;

    fn lower(ast: Self::Ast, context: &mut Context) -> Result<Self::Ir>;
}

/// An IR's way to C.
pub trait Ir {
    /// Printed by `--stage ir`.
    type Optimised: Display;

    /// Runs the passes, or at `-O0` only what the plain translation needs.
    fn optimise(self, context: &mut Context) -> Result<Self::Optimised>;

    fn generate(optimised: Self::Optimised, context: &mut Context) -> Result<c::Unit>;
}

/// Where a translation stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// After the last stage that can find an error in the program.
    Checked,
    Ast,
    Ir,
    C,
}

pub enum Product {
    /// An earlier stage, printed. Empty for [`Stage::Checked`].
    Listing(String),
    C(c::Unit, Language),
}

impl Product {
    pub fn text(self, sources: &SourceMap, layout: c::Layout) -> String {
        match self {
            Product::Listing(text) => text,
            Product::C(unit, _) => c::write(&unit, sources, layout),
        }
    }
}

/// Translates `file` as far as `stage`.
pub fn translate(
    sources: &mut SourceMap,
    file: FileId,
    options: &Options,
    stage: Stage,
    messages: &mut Messages,
) -> Result<Product> {
    on_large_stack(move || {
        let choice = front::detect::choose(sources, file, options.language)?;
        messages.warnings.extend(choice.notice.clone());
        let language = choice.language;
        let context = &mut Context { sources, file, language, options, messages };
        let product = match language {
            Language::False => run::<front::false_classic::False>(context, stage),
            Language::Falsish => run::<front::falsish::Falsish>(context, stage),
            Language::Forth | Language::ForthCard => run::<front::forth::Forth>(context, stage),
            Language::Brainfuck | Language::BrainfuckExt => {
                run::<front::brainfuck::Brainfuck>(context, stage)
            }
            Language::BogusForth => run::<front::bogusforth::BogusForth>(context, stage),
            Language::Som => run::<front::som::Som>(context, stage),
        };
        product.map_err(|error| choice.explain(error))
    })
}

fn run<F: FrontEnd>(context: &mut Context, stage: Stage) -> Result<Product> {
    let ast = F::parse(context)?;
    if stage == Stage::Ast {
        return Ok(Product::Listing(ast.to_string()));
    }
    let ir = F::lower(ast, context)?;
    if stage == Stage::Checked {
        return Ok(Product::Listing(String::new()));
    }
    let optimised = ir.optimise(context)?;
    if stage == Stage::Ir {
        return Ok(Product::Listing(optimised.to_string()));
    }
    Ok(Product::C(F::Ir::generate(optimised, context)?, context.language))
}

/// The stages walk trees by recursion, as deep as the source nests.
fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(COMPILER_STACK_BYTES)
            .spawn_scoped(scope, work)
            .map_err(|error| Diagnostic::error(format!("cannot start the compiler: {error}")))?
            .join()
            .unwrap_or_else(|_| Err(Diagnostic::bug("the translation stopped unexpectedly")))
    })
}
