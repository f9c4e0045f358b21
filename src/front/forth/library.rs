//! Tells the stack IR of the words that a library exports, and what their comments say of them.

use super::ast::Ast;
use super::check::Claim;
use super::comment::{self, Comment, Subject};
use super::native::{EXECUTE, item_names};
use crate::context::Context;
use crate::diagnostic::Result;
use crate::source::Span;
use crate::stack::exports::{self, Request};
use crate::stack::ir::{
    Constant, Input, ItemNames, LambdaId, OpKind, Output, Primitive, Program, failing,
};

/// The token of the export with this index, in a library that interprets its top level.
static EXPORTED: Primitive = failing("bfc_forth_exported", &[Input::INT], &[Output::INT]);

pub fn add_entries(program: &mut Program, ast: &Ast, context: &mut Context) -> Result<()> {
    let requests = ast.exports.iter().zip(0..).map(|(export, index)| {
        let (word, number) = (&ast.words[&export.xt], ast.number_of(export.xt));
        let lambda = program.lambdas.iter().position(|lambda| lambda.number == number);
        let lambda = lambda.map(|index| LambdaId(index as u32));
        let call = match lambda.filter(|_| ast.interpreter.is_none()) {
            Some(lambda) => vec![OpKind::Invoke(lambda)],
            None => vec![
                OpKind::Push(Constant::Int(index)),
                OpKind::Apply(&EXPORTED),
                OpKind::Apply(&EXECUTE),
            ],
        };
        let span = word.span.unwrap_or(Span::NONE);
        let source =
            word.span.filter(|_| word.is_colon).map_or("", |span| context.sources.text(span));
        let comments = comments(source);
        let claims = Claim::of(&comments, false).map(|claim| claim.counts()).unwrap_or_default();
        let (name, lambdas) = (export.name.clone(), Vec::from_iter(lambda));
        Request { name, span, lambdas, call, claims, item_names: names(&comments) }
    });
    let requests = requests.collect();
    exports::add(program, requests, context)
}

/// The comments of a definition, with a list of locals taken for one.
fn comments(source: &str) -> Vec<Comment<'_>> {
    let mut comments = comment::of_definition(source);
    for locals in comments.iter_mut().filter(|comment| comment.subject == Subject::Locals) {
        locals.subject = Subject::Items;
        locals.takes.truncate(locals.takes.iter().take_while(|&&name| name != "|").count());
    }
    comments
}

/// What the comments call the items that are taken and those that are given, with the floats last.
fn names(comments: &[Comment]) -> [Vec<String>; 2] {
    let ItemNames { takes, gives, floats_last } = item_names(comments);
    [takes, gives].map(|mut side| {
        side.sort_by_key(|name| !floats_last && comment::type_of(name) == "r");
        side
    })
}
