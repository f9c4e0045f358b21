//! Parses classic Brainfuck, in which all but eight characters are comments.

use super::ast::{Kind, Module, Node, Place, Scope};
use super::commands::{self, Command};
use crate::context::Context;
use crate::diagnostic::Result;
use crate::front::syntax::{self, Brackets, Class, Highlight, tokens, unclosed, unmatched};
use crate::source::SourceFile;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/brainfuck.pest"]
struct Grammar;

pub const COMMANDS: &[u8] = b"+-<>[].,";

pub fn parse(context: &mut Context) -> Result<Module> {
    let (file, id) = (&context.main_file(), context.file);
    let mut scope = Scope::default();
    let mut brackets = Brackets::<Node, Place>::new();
    for token in tokens::<Grammar, _>(Rule::batch, file, id) {
        let token = token?;
        let place = scope.place(token.span);
        let command = match token.rule {
            Rule::additions => Some(Command::Increase(balance(token.text, b'+'))),
            Rule::moves => Some(Command::Move(balance(token.text, b'>'))),
            Rule::write | Rule::read => commands::plain(token.text),
            Rule::open => brackets.open(place, token.span).map(|()| None)?,
            Rule::close => {
                let Some(closed) = brackets.close() else {
                    context.report(unmatched("]", "[", token.span))?;
                    continue;
                };
                let kind = Kind::Loop { body: closed.nodes, close: place };
                brackets.push(Node { kind, place: closed.tag });
                None
            }
            _ => None,
        };
        if let Some(command) = command {
            brackets.push(Node { kind: Kind::Command(command), place });
        }
    }
    scope.nodes = brackets.finish(true, &mut |error| context.report(error), |_, opener| {
        unclosed("loop", "]", opener)
    })?;
    Ok(Module { top_level: scope, is_whole: true, ..Module::default() })
}

/// How many more of a run's commands are `up` than are not.
fn balance(run: &str, up: u8) -> i64 {
    run.bytes().map(|command| if command == up { 1 } else { -1 }).sum()
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::comment => Class::Comment,
        Rule::moves => Class::Name,
        Rule::write | Rule::read => Class::Text,
        Rule::open | Rule::close => Class::Keyword,
        _ => Class::Plain,
    })
}
