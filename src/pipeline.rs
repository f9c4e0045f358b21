//! The stages of a translation, in order: detect, parse, lower, optimise, generate C.
//!
//! Text goes in and C or a diagnostic comes out. Files, processes and colour stay outside.

use std::fmt::Display;
use std::thread;

use crate::context::{Context, Messages};
use crate::diagnostic::{Diagnostic, Result};
use crate::front::{bogusforth, brainfuck, detect, false_classic, falsish, forth, som};
use crate::index::Index;
use crate::language::Language;
use crate::limits::{COMPILER_STACK_BYTES, memory_cap};
use crate::options::Options;
use crate::source::{FileId, SourceMap};
use crate::{c, stack, tape};

/// An IR's way to C.
struct BackEnd<Ir, Optimised> {
    /// Adds what only a check reports.
    check: fn(&Ir, &mut Context),
    /// Runs the passes, or at `-O0` only what the plain translation needs.
    optimise: fn(Ir, &mut Context) -> Result<Optimised>,
    generate: fn(&Optimised, &mut Context) -> c::Unit,
}

const STACK: BackEnd<stack::ir::Program, stack::Flow> =
    BackEnd { check: stack::check, optimise: stack::optimise, generate: stack::generate };
const TAPE: BackEnd<tape::Program, tape::Program> =
    BackEnd { check: |_, _| {}, optimise: tape::optimise, generate: tape::generate };

/// Where a translation stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// After the last stage that can find an error, with the warnings that only a check gives.
    #[value(skip)]
    Checked,
    Ast,
    Ir,
    C,
}

pub enum Product {
    /// An earlier stage, printed. Empty for [`Stage::Checked`].
    Listing(String),
    C(Box<c::Unit>, Language),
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
        let choice = detect::choose(sources, file, options.language)?;
        messages.warnings.extend(choice.notice.clone());
        let language = choice.language;
        if let Some(name) = options.exports.first().filter(|_| !language.can_export()) {
            let error = Diagnostic::error(format!("cannot export `{name}` from {language}"));
            let reason = "only Forth and FALSE have words that take and give plain numbers";
            return Err(choice.explain(error.hint(reason)));
        }
        messages.index = (stage == Stage::Checked).then(Index::default);
        let context = &mut Context { sources, file, language, options, messages };
        let product = match language {
            Language::False => {
                run(false_classic::parse, false_classic::lower, STACK, context, stage)
            }
            Language::Falsish => run(falsish::parse, falsish::lower, STACK, context, stage),
            Language::Forth | Language::ForthCard if stage == Stage::Checked => {
                forth::check(context).map(|()| Product::Listing(String::new()))
            }
            Language::Forth | Language::ForthCard => {
                run(forth::parse, forth::lower, STACK, context, stage)
            }
            Language::Brainfuck | Language::BrainfuckExt => {
                run(brainfuck::parse, brainfuck::lower, TAPE, context, stage)
            }
            Language::BogusForth => {
                run(bogusforth::parse, bogusforth::lower, STACK, context, stage)
            }
            Language::Som => run(som::parse, som::lower, STACK, context, stage),
        };
        product.map_err(|error| choice.explain(error))
    })
}

fn run<Ast: Display, Ir, Optimised: Display>(
    parse: fn(&mut Context) -> Result<Ast>,
    lower: fn(Ast, &mut Context) -> Result<Ir>,
    BackEnd { check, optimise, generate }: BackEnd<Ir, Optimised>,
    context: &mut Context,
    stage: Stage,
) -> Result<Product> {
    let ast = parse(context)?;
    if stage == Stage::Ast {
        return context.verdict().map(|()| Product::Listing(ast.to_string()));
    }
    let ir = lower(ast, context)?;
    if stage == Stage::Checked {
        check(&ir, context);
        return context.verdict().map(|()| Product::Listing(String::new()));
    }
    context.verdict()?;
    let optimised = optimise(ir, context)?;
    if stage == Stage::Ir {
        return Ok(Product::Listing(optimised.to_string()));
    }
    Ok(Product::C(generate(&optimised, context).into(), context.language))
}

/// The stages walk trees by recursion, as deep as the source nests.
fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    // Under a tight cap, most programs have more use for the memory than for deep nesting.
    let share = memory_cap().map_or(u64::MAX, |cap| cap / 8);
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(share.min(COMPILER_STACK_BYTES as u64) as usize)
            .spawn_scoped(scope, work)
            .map_err(|error| Diagnostic::error(format!("cannot start the compiler: {error}")))?
            .join()
            .unwrap_or_else(|_| Err(Diagnostic::bug("the translation stopped unexpectedly")))
    })
}
