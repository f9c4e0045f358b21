//! Text to AST, by `grammar/falsish.pest`.

use super::ast::{Ast, Node, NodeKind};
use super::commands::{COMMANDS, HALT};
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{
    self, Brackets, Class, Highlight, Token, Tree, describe_character, missing_character,
    out_of_range, tokens, unclosed,
};
use crate::options::Integers;
use crate::source::SourceFile;
use crate::stack::command::Command;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/falsish.pest"]
pub struct Grammar;

pub fn parse(context: &mut Context) -> Result<Ast> {
    let file = &context.main_file();
    let mut tree: Brackets<Node> = Brackets::new();
    let (mut has_warned, mut is_whole) = (false, true);
    for token in tokens::<Grammar, _>(Rule::batch, file, context.file) {
        let token = token?;
        match token.rule {
            Rule::blank | Rule::comment => {}
            Rule::open => tree.open((), token.span)?,
            _ => match node(&token, &mut tree, context.options.integers) {
                Ok(Some(node)) => tree.push(node),
                Ok(None) if !std::mem::replace(&mut has_warned, true) => {
                    context.warn(ignored(&token))
                }
                Ok(None) => {}
                Err(error) => context.report(error)?,
            },
        }
        // After a broken `<"`, its closing mark would open a string.
        is_whole = !matches!(token.rule, Rule::unclosed_comment | Rule::unclosed_string)
            && token.text != "<\"";
        // What follows the end of the program is free text.
        if !is_whole || matches!(token.rule, Rule::leave | Rule::halt) && tree.innermost().is_none()
        {
            break;
        }
    }
    tree.finish(is_whole, &mut |error| context.report(error), |(), opener| {
        unclosed("lambda", "]", opener)
    })
    .map(Tree)
}

/// The node that a token completes, or `None` if Falsish ignores the token.
fn node(
    token: &Token<Rule>,
    tree: &mut Brackets<Node>,
    integers: Integers,
) -> Result<Option<Node>> {
    let span = token.span;
    let kind = match token.rule {
        Rule::integer => integer(token, integers)?,
        Rule::float => NodeKind::Float(token.text[1..].parse().unwrap_or_default()),
        Rule::character => {
            NodeKind::Integer(token.text.chars().next_back().map_or(0, u32::from).into())
        }
        Rule::print => NodeKind::Print(token.content().to_owned()),
        Rule::string => NodeKind::Text(token.content().to_owned()),
        Rule::letter => NodeKind::Text(token.text.to_owned()),
        Rule::name | Rule::nameless => name(token)?,
        Rule::leave => NodeKind::Leave,
        Rule::halt => NodeKind::Command(&HALT),
        Rule::close => {
            return Ok(tree.close().map(|lambda| Node {
                kind: NodeKind::Lambda(lambda.nodes),
                span: lambda.opener.to(span),
            }));
        }
        Rule::unclosed_comment => return Err(unclosed("comment", "}", span)),
        Rule::unclosed_string => return Err(unclosed("string", "\"", span)),
        Rule::unclosed_character => return Err(missing_character("unclosed character", "'", span)),
        _ => match Command::find(COMMANDS, token.text) {
            Some(command) => NodeKind::Command(command),
            None => return Ok(None),
        },
    };
    Ok(Some(Node { kind, span }))
}

fn integer(token: &Token<Rule>, integers: Integers) -> Result<NodeKind> {
    match (token.text.parse(), integers) {
        (Ok(number), _) => Ok(NodeKind::Integer(number)),
        (Err(_), Integers::Big) => Ok(NodeKind::BigInteger(token.text.to_owned())),
        (Err(_), Integers::Bits64) => Err(out_of_range("integer", token.span)
            .hint("`--integers big` lifts the limit, and a backtick before it makes it a float")),
    }
}

fn name(token: &Token<Rule>) -> Result<NodeKind> {
    let word = &token.text[1..];
    let quoted = word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    if !quoted.unwrap_or(word).starts_with(|first: char| first.is_ascii_alphabetic()) {
        let hint = if token.rule == Rule::name {
            "`<\"name\"` must be followed by white space"
        } else {
            "`<` starts the name of a variable; for \"less than\", write `\\>`"
        };
        return Err(Diagnostic::error("expected a name that starts with a letter")
            .at(token.span)
            .hint(hint));
    }
    Ok(match quoted {
        Some(name) => NodeKind::Define(name.to_owned()),
        None if word.ends_with('!') => NodeKind::Run(word.to_owned()),
        None => NodeKind::Text(word.to_owned()),
    })
}

fn ignored(token: &Token<Rule>) -> Diagnostic {
    let (what, label) = match token.text.strip_prefix('`') {
        Some(rest) => (
            format!("the backtick and {}", describe_character(rest)),
            "together they make no command",
        ),
        None if matches!(token.text, "]" | "}") => {
            (describe_character(token.text), "this closes nothing")
        }
        None => (describe_character(token.text), "not a Falsish command"),
    };
    Diagnostic::warning(format!("Falsish ignores {what}"))
        .at(token.span)
        .label(label)
        .hint("only the first such place is reported")
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::comment => Class::Comment,
        Rule::print | Rule::string | Rule::character => Class::Text,
        Rule::integer | Rule::float => Class::Number,
        Rule::letter | Rule::name => Class::Name,
        _ if matches!(token.text, "[" | "]" | "(" | ")" | "?" | "¿" | "#" | "!") => Class::Keyword,
        _ => Class::Plain,
    })
}
