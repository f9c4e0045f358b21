//! Text to AST, by `grammar/som.pest`.

use super::ast::{Ast, Node, NodeKind};
use super::commands::COMMANDS;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{
    self, Brackets, Class, Highlight, Token, Tree, out_of_range, still_open, tokens, unclosed,
    undefined_command, unmatched,
};
use crate::source::SourceFile;
use crate::stack::command::Command;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/som.pest"]
struct Grammar;

#[derive(Clone, Copy, PartialEq)]
struct Bracket {
    name: &'static str,
    opener: &'static str,
    closer: &'static str,
}

const ARRAY: Bracket = Bracket { name: "array", opener: "[", closer: "]" };
const BLOCK: Bracket = Bracket { name: "block", opener: "{", closer: "}" };

pub fn parse(context: &mut Context) -> Result<Ast> {
    let file = &context.main_file();
    let (mut tree, mut is_whole, mut skipped_to) = (Brackets::new(), true, 0);
    for token in tokens::<Grammar, _>(Rule::batch, file, context.file) {
        let token = token?;
        let bracket = if matches!(token.text, "[" | "]") { ARRAY } else { BLOCK };
        match token.rule {
            _ if token.span.start < skipped_to => continue,
            Rule::blank => {}
            Rule::open => tree.open(bracket, token.span)?,
            Rule::close => close(&token, bracket, &mut tree, context)?,
            _ => match leaf(&token) {
                Ok(kind) => tree.push(Node { kind, span: token.span }),
                Err(error) => {
                    context.report(error)?;
                    skipped_to = end_of_pasted_string(&token, file.text());
                }
            },
        }
        if token.rule == Rule::unclosed_string {
            is_whole = false;
            break;
        }
    }
    tree.finish(is_whole, &mut |error| context.report(error), |bracket, opener| {
        unclosed(bracket.name, bracket.closer, opener)
    })
    .map(Tree)
}

/// What stands between typographic quotes is text, and would only give more errors.
fn end_of_pasted_string(start: &Token<Rule>, text: &str) -> u32 {
    let rest = if start.text == "“" { &text[start.span.end as usize..] } else { "" };
    let end = rest.match_indices(['”', '“', '"', '\n']).next().filter(|(_, sign)| *sign == "”");
    start.span.end + end.map_or(0, |(offset, sign)| offset + sign.len()) as u32
}

fn close(
    token: &Token<Rule>,
    bracket: Bracket,
    tree: &mut Brackets<Node, Bracket>,
    context: &mut Context,
) -> Result<()> {
    if tree.innermost().is_none_or(|(&inner, _)| inner != bracket) && tree.excuses_closer() {
        return Ok(());
    }
    let Some((&inner, opener)) = tree.innermost() else {
        return context.report(unmatched(bracket.closer, bracket.opener, token.span));
    };
    if inner != bracket {
        context.report(still_open(
            bracket.closer,
            (inner.name, inner.closer),
            token.span,
            opener,
        ))?;
    }
    if let Some(closed) = tree.close_one_that(|&tag| tag == bracket) {
        let kind = if closed.tag == ARRAY {
            NodeKind::Array(closed.nodes)
        } else {
            NodeKind::Block(closed.nodes)
        };
        tree.push(Node { kind, span: closed.opener.to(token.span) });
    }
    Ok(())
}

fn leaf(token: &Token<Rule>) -> Result<NodeKind> {
    Ok(match token.rule {
        Rule::int => {
            NodeKind::Int(token.text.parse().map_err(|_| {
                out_of_range("int", token.span).hint("a final `.` makes it a double")
            })?)
        }
        Rule::double => NodeKind::Double(token.text.parse().unwrap_or_default()),
        Rule::string => NodeKind::String(token.content().to_owned()),
        Rule::unclosed_string => return Err(unclosed("string", "\"", token.span)),
        Rule::variable => NodeKind::Fetch(token.text.as_bytes()[0]),
        Rule::store => NodeKind::Store(token.text.as_bytes()[1]),
        _ => {
            NodeKind::Command(Command::find(COMMANDS, token.text).ok_or_else(|| undefined(token))?)
        }
    })
}

fn undefined(token: &Token<Rule>) -> Diagnostic {
    let hint = match token.text {
        "“" | "”" | "„" | "‘" | "’" | "«" | "»" => {
            "typographic quotes come from pasting out of a PDF; strings need plain `\"`"
        }
        "−" | "–" | "—" => {
            "typographic dashes come from pasting out of a PDF; write a plain `-`"
        }
        "ˆ" | "˜" | "∼" | "∗" => {
            "this comes from pasting out of a PDF; write a plain `^`, `~` or `*`"
        }
        "e" => "`e` starts `e&`, `e|`, `e<` or `e>`",
        ":" => "`:` needs a capital letter right after it, as in `:A`",
        _ => "variables are the capital letters, and $0M has no comments",
    };
    undefined_command(token.text, "$0M", token.span).hint(hint)
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::string => Class::Text,
        Rule::int | Rule::double => Class::Number,
        Rule::variable | Rule::store => Class::Name,
        _ if matches!(token.text, "[" | "]" | "{" | "}" | "?" | "w") => Class::Keyword,
        _ => Class::Plain,
    })
}
