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
    let mut tree: Brackets<Node> = Brackets::new();
    for token in tokens::<Grammar, _>(Rule::batch, file, context.file) {
        let token = token?;
        let mut span = token.span;
        let kind = match token.rule {
            Rule::blank | Rule::comment => continue,
            Rule::number => NodeKind::Number(wrapping_number(token.text)),
            Rule::character => {
                NodeKind::Number(token.text.chars().next_back().map_or(0, |code| code as i32))
            }
            Rule::string => NodeKind::Print(file.own_bytes(token.content()).into_owned()),
            Rule::variable => NodeKind::Variable(token.text.as_bytes()[0]),
            Rule::open => {
                tree.open((), span)?;
                continue;
            }
            Rule::close => {
                let lambda = tree.close().ok_or_else(|| unmatched("]", "[", span))?;
                span = lambda.opener.to(span);
                NodeKind::Lambda(lambda.nodes)
            }
            Rule::unclosed_comment => return Err(unclosed("comment", "}", span)),
            Rule::unclosed_string => return Err(unclosed("string", "\"", span)),
            Rule::unclosed_character => {
                return Err(missing_character("unclosed character", "'", span));
            }
            Rule::machine_code => return Err(machine_code(&token)),
            _ => NodeKind::Command(command(&token)?),
        };
        tree.push(Node { kind, span });
    }
    tree.finish(|(), opener| unclosed("lambda", "]", opener)).map(Tree)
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
