//! Text to AST, by `grammar/false.pest`.

use super::ast::{Ast, Node, NodeKind};
use super::commands::COMMANDS;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{
    self, Brackets, Class, Highlight, Token, Tree, missing_character, tokens, unclosed,
    undefined_command, unmatched, wrapping_number,
};
use crate::source::SourceFile;
use crate::stack::command::Command;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/false.pest"]
struct Grammar;

pub fn parse(context: &mut Context) -> Result<Ast> {
    let file = &context.main_file();
    let (mut tree, mut is_whole) = (Brackets::<Node>::new(), true);
    for token in tokens::<Grammar, _>(Rule::batch, file, context.file) {
        let token = token?;
        match token.rule {
            Rule::blank | Rule::comment => {}
            Rule::open => tree.open((), token.span)?,
            _ => match node(&token, &mut tree, file) {
                Ok(node) => tree.push(node),
                Err(error) => context.report(error)?,
            },
        }
        if matches!(token.rule, Rule::unclosed_comment | Rule::unclosed_string) {
            is_whole = false;
            break;
        }
    }
    tree.finish(is_whole, &mut |error| context.report(error), |(), opener| {
        unclosed("lambda", "]", opener)
    })
    .map(Tree)
}

/// The node that a token completes.
fn node(token: &Token<Rule>, tree: &mut Brackets<Node>, file: &SourceFile) -> Result<Node> {
    let span = token.span;
    let kind = match token.rule {
        Rule::number => NodeKind::Number(wrapping_number(token.text)),
        Rule::character => {
            NodeKind::Number(token.text.chars().next_back().map_or(0, |code| code as i32))
        }
        Rule::string => NodeKind::Print(file.own_bytes(token.content()).into_owned()),
        Rule::variable => NodeKind::Variable(token.text.as_bytes()[0]),
        Rule::close => {
            let lambda = tree.close().ok_or_else(|| unmatched("]", "[", span))?;
            return Ok(Node { kind: NodeKind::Lambda(lambda.nodes), span: lambda.opener.to(span) });
        }
        Rule::unclosed_comment => return Err(unclosed("comment", "}", span)),
        Rule::unclosed_string => return Err(unclosed("string", "\"", span)),
        Rule::unclosed_character => return Err(missing_character("unclosed character", "'", span)),
        Rule::machine_code => return Err(machine_code(token)),
        _ => NodeKind::Command(command(token)?),
    };
    Ok(Node { kind, span })
}

fn command(token: &Token<Rule>) -> Result<&'static Command> {
    Command::find(COMMANDS, token.text).ok_or_else(|| {
        let hint = match token.text {
            "<" => "FALSE has no `<`; write `\\>`",
            text if text.chars().all(|letter| letter.is_ascii_uppercase()) => {
                "FALSE's variables are `a` to `z`"
            }
            _ => "prose belongs in a `{comment}`",
        };
        undefined_command(token.text, "FALSE", token.span).hint(hint)
    })
}

fn machine_code(token: &Token<Rule>) -> Diagnostic {
    Diagnostic::error("68000 machine code cannot be compiled")
        .at(token.span)
        .label("this inserts a word of machine code")
        .hint("only the Amiga compiler supports it; rewrite this part in plain FALSE")
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::comment => Class::Comment,
        Rule::string | Rule::character => Class::Text,
        Rule::number => Class::Number,
        Rule::variable => Class::Name,
        _ if matches!(token.text, "[" | "]" | "?" | "#" | "!") => Class::Keyword,
        _ => Class::Plain,
    })
}
