//! Tokens to AST.

use super::ast::{Ast, Node, NodeKind};
use super::lex::{Lexeme, Lexer};
use crate::context::Context;
use crate::diagnostic::Result;
use crate::front::syntax::{Brackets, Tree, unclosed};
use crate::source::Span;

pub fn parse(context: &mut Context) -> Result<Ast> {
    let (file, id) = (&context.main_file(), context.file);
    let mut lexer = Lexer::new(file, id);
    let mut lines = Vec::new();
    let mut start = file.code_start();
    while start < file.text().len() {
        let (kind, line_feed) = line(&mut lexer, context)?;
        let end = line_feed.unwrap_or(file.text().len());
        lines.push(Node { kind, span: Span::new(id, start..end) });
        start = end + 1;
    }
    Ok(Tree(lines))
}

/// The next line, and where its line feed is, if it has one.
fn line(lexer: &mut Lexer, context: &mut Context) -> Result<(NodeKind, Option<usize>)> {
    let mut tree: Brackets<Node> = Brackets::new();
    let (mut defined, mut line_feed) = (None, None);
    while line_feed.is_none()
        && let Some(next) = lexer.next().transpose()
    {
        let (lexeme, span) = match next {
            Ok(next) => next,
            Err(error) => {
                context.report(error)?;
                continue;
            }
        };
        match lexeme {
            Lexeme::Leaf(leaf) => tree.push(Node { kind: NodeKind::Leaf(leaf), span }),
            Lexeme::Open => tree.open((), span)?,
            Lexeme::Close => {
                if let Some(function) = tree.close() {
                    tree.push(Node {
                        kind: NodeKind::Function(function.nodes),
                        span: function.opener.to(span),
                    });
                }
            }
            Lexeme::Comment => {}
            Lexeme::Define(name) => {
                defined = Some((Span { start: span.end - name.len() as u32, ..span }, name))
            }
            Lexeme::LineEnd => line_feed = Some(span.start as usize),
        }
    }
    let body = tree.finish(lexer.is_whole, &mut |error| context.report(error), |(), opener| {
        unclosed("function", "]", opener)
    })?;
    let kind = match defined {
        Some((origin, name)) => NodeKind::Definition { name, origin, body },
        None => NodeKind::Line(body),
    };
    Ok((kind, line_feed))
}
