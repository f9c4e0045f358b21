//! Parses extended Brainfuck: pairs its brackets, numbers its instructions and checks its jumps.

use std::collections::HashMap;
use std::mem;

use super::ast::{Definition, Include, Kind, Module, Node, Place, Scope};
use super::commands::{self, Command, Operand};
use super::operands;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{
    self, Brackets, Class, Highlight, Report, still_open, tokens, unclosed, unmatched,
};
use crate::source::{FileId, SourceFile, Span};
use crate::tape::Relation;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/brainfuck-ext.pest"]
pub struct Grammar;

pub type Token<'a> = syntax::Token<'a, Rule>;

/// Hears of each instruction, and of each `]`.
pub type Visitor<'a> = &'a mut dyn FnMut(Span);

/// Whether the text parses and has no stray letter. It builds no tree, which would be large.
pub fn is_clean(file: &SourceFile, id: FileId, visit: Visitor) -> bool {
    read(file, id, Some(visit), &mut Err).is_ok_and(|module| module.stray_letter.is_none())
}

fn read<'a>(
    file: &'a SourceFile,
    id: FileId,
    visitor: Option<Visitor<'a>>,
    report: Report<'a>,
) -> Result<Module> {
    let mut parser = Parser {
        file,
        visitor,
        report,
        brackets: Brackets::new(),
        scope: OpenScope::default(),
        module: Module::default(),
        defined: HashMap::new(),
    };
    let (mut is_whole, mut skipped_to) = (true, 0);
    for token in tokens::<Grammar, _>(Rule::batch, file, id) {
        let token = token?;
        if token.span.start >= skipped_to && is_whole {
            parser.token(&token)?;
            skipped_to = operands::end_of_broken(&token, file.text());
            is_whole = !matches!((token.rule, token.text), (Rule::unclosed, "\\" | "/"));
        }
    }
    // A body that never ends still defines its name.
    while let Some((open, opener)) = parser.brackets.innermost() {
        let words @ (what, _, closer) = open.words();
        if is_whole {
            (parser.report)(unclosed(what, closer, opener))?;
        }
        parser.close(words, opener)?;
    }
    let nodes = parser.brackets.into_nodes();
    Ok(Module { top_level: parser.scope.finish(nodes, parser.report)?, is_whole, ..parser.module })
}

pub fn parse(id: FileId, context: &mut Context) -> Result<Module> {
    let file = context.sources.file(id).clone();
    let module = read(&file, id, None, &mut |error| context.report(error))?;
    if let Some(span) = module.stray_letter {
        let warning = format!("stray letter `{}` is ignored", context.sources.text(span));
        context.warn(
            Diagnostic::warning(warning)
                .at(span)
                .hint("letters such as `c`, `d`, `h`, `s` and `v` are commands, even in prose")
                .hint("put comments after `#` or between two `/`"),
        );
    }
    Ok(module)
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    syntax::highlights::<Grammar, _>(Rule::batch, file, |token| match token.rule {
        Rule::comment => Class::Comment,
        Rule::string | Rule::include => Class::Text,
        Rule::add | Rule::store | Rule::invert | Rule::arithmetic => Class::Number,
        Rule::definition | Rule::end_definition | Rule::declaration | Rule::call => Class::Name,
        Rule::open | Rule::close | Rule::condition | Rule::end_condition => Class::Keyword,
        _ => Class::Plain,
    })
}

struct Parser<'a> {
    file: &'a SourceFile,
    /// If there is one, it gets the nodes in place of the tree.
    visitor: Option<Visitor<'a>>,
    report: Report<'a>,
    brackets: Brackets<Node, Open>,
    scope: OpenScope,
    module: Module,
    defined: HashMap<&'a str, Span>,
}

enum Open {
    Loop(Place),
    Conditional(Place, Vec<(Relation, Operand)>),
    Body { name: String, top_level: Box<OpenScope> },
}

const LOOP: Words = ("loop", "[", "]");
const CONDITIONAL: Words = ("conditional", "{…:", "}");
const BODY: Words = ("function body", "(name):", ":");

/// What a structure is called, what opens it and what closes it.
type Words = (&'static str, &'static str, &'static str);

impl Open {
    fn words(&self) -> Words {
        match self {
            Open::Loop(_) => LOOP,
            Open::Conditional(..) => CONDITIONAL,
            Open::Body { .. } => BODY,
        }
    }
}

#[derive(Default)]
struct OpenScope {
    scope: Scope,
    /// The names that the next include will request.
    initialized: Vec<String>,
    jumps: Vec<(usize, Span)>,
}

impl OpenScope {
    fn finish(self, nodes: Vec<Node>, report: Report) -> Result<Scope> {
        for &(_, span) in self.jumps.iter().filter(|(target, _)| *target > self.scope.length) {
            report(jump_out_of_range(span, "past the end"))?;
        }
        let jump_targets = self.jumps.iter().map(|&(target, _)| target).collect();
        Ok(Scope { nodes, jump_targets, ..self.scope })
    }
}

fn jump_out_of_range(span: Span, direction: &str) -> Diagnostic {
    Diagnostic::error("jump target out of range")
        .at(span)
        .label(format!("this lands {direction}"))
        .hint("`j[a]` counts instructions, and stays within one function body or top level")
}

impl<'a> Parser<'a> {
    fn token(&mut self, token: &Token<'a>) -> Result<()> {
        let span = token.span;
        match token.rule {
            Rule::open => self.brackets.open(Open::Loop(self.scope.scope.place(span)), span),
            Rule::condition => self.condition(operands::tests(token), span),
            Rule::malformed if token.text == "{" => {
                self.condition(Err(operands::malformed(token)), span)
            }
            Rule::definition => self.definition(token),
            Rule::close => self.close(LOOP, span),
            Rule::end_condition => self.close(CONDITIONAL, span),
            Rule::end_definition => self.close(BODY, span),
            _ => self.leaf(token).or_else(|error| {
                // It keeps its number, so that the jumps around it land where they should.
                self.scope.scope.place(span);
                (self.report)(error)
            }),
        }
    }

    fn condition(&mut self, tests: Result<Vec<(Relation, Operand)>>, span: Span) -> Result<()> {
        let tests = tests.or_else(|error| (self.report)(error).map(|()| Vec::new()))?;
        self.brackets.open(Open::Conditional(self.scope.scope.place(span), tests), span)
    }

    fn leaf(&mut self, token: &Token<'a>) -> Result<()> {
        let span = token.span;
        match token.rule {
            Rule::comment => {}
            Rule::run => {
                for (start, sign) in (span.start..).zip(token.text.split_inclusive(|_| true)) {
                    if let Some(command) = commands::plain(sign) {
                        let span = Span { start, end: start + 1, ..span };
                        self.instruction(Kind::Command(command), span);
                    }
                }
            }
            Rule::declaration => {
                self.scope.scope.declarations.push((token.content().to_owned(), span));
                self.scope.initialized.push(token.content().to_owned());
            }
            Rule::include => self.include(token)?,
            Rule::call => {
                self.scope.scope.calls.push((token.content().to_owned(), span));
                self.instruction(Kind::Call(token.content().to_owned()), span);
            }
            Rule::jump => self.jump(token)?,
            Rule::string => {
                let bytes = self.file.own_bytes(token.content()).into_owned();
                self.instruction(Kind::Command(Command::Print(bytes.into())), span);
            }
            Rule::malformed => return Err(operands::malformed(token)),
            Rule::unclosed => return Err(operands::left_open(token)),
            _ => match operands::command(token)? {
                Some(command) => self.instruction(Kind::Command(command), span),
                None => self.ignored(token)?,
            },
        }
        Ok(())
    }

    fn instruction(&mut self, kind: Kind, span: Span) {
        let place = self.scope.scope.place(span);
        self.add(Node { kind, place });
    }

    fn add(&mut self, node: Node) {
        let Some(visit) = &mut self.visitor else { return self.brackets.push(node) };
        visit(node.place.span);
        if let Kind::Loop { close, .. } = node.kind {
            visit(close.span);
        }
    }

    fn ignored(&mut self, token: &Token) -> Result<()> {
        if token.text == ")" {
            return Err(unmatched(")", "(", token.span));
        }
        if token.text.starts_with(|character: char| character.is_ascii_alphabetic()) {
            self.module.stray_letter.get_or_insert(token.span);
        }
        Ok(())
    }

    fn jump(&mut self, token: &Token) -> Result<()> {
        let distance = operands::number(token.content(), token.span)?;
        let target = usize::try_from(distance.saturating_add(self.scope.scope.length as i64));
        let direction = if distance < 0 { "before the start" } else { "past the end" };
        let target = target.map_err(|_| jump_out_of_range(token.span, direction))?;
        self.scope.jumps.push((target, token.span));
        self.instruction(Kind::Jump { target }, token.span);
        Ok(())
    }

    fn include(&mut self, token: &Token) -> Result<()> {
        let path = token.content().trim_matches([' ', '\t', '\u{a0}']).to_owned();
        if path.is_empty() {
            return Err(Diagnostic::error("expected a file name in `i{}`").at(token.span));
        }
        let names = mem::take(&mut self.scope.initialized);
        self.scope.scope.includes.push(Include { path, span: token.span, names });
        Ok(())
    }

    fn definition(&mut self, token: &Token<'a>) -> Result<()> {
        let name = token.content();
        if let Some((open, opener)) = self.brackets.innermost() {
            let words @ (outer, ..) = open.words();
            let error =
                Diagnostic::error(format!("`{name}` is defined inside a {outer}")).at(token.span);
            (self.report)(
                error
                    .also(opener, "opened here")
                    .hint("functions are defined at the top level of a file"),
            )?;
            // Most likely the body before it has lost its end.
            if words == BODY && self.file.text()[..token.span.start as usize].ends_with('\n') {
                self.close(BODY, opener)?;
            }
        }
        if let Some(first) = self.defined.insert(name, token.span) {
            let error = Diagnostic::error(format!("`{name}` is defined twice")).at(token.span);
            (self.report)(
                error
                    .also(first, "first defined here")
                    .hint("give one of the two functions another name"),
            )?;
        }
        let top_level = Box::new(mem::take(&mut self.scope));
        self.brackets.open(Open::Body { name: name.to_owned(), top_level }, token.span)
    }

    fn close(&mut self, words: Words, span: Span) -> Result<()> {
        let (_, opener, closer) = words;
        if self.brackets.innermost().is_none_or(|(inner, _)| inner.words() != words)
            && self.brackets.excuses_closer()
        {
            return Ok(());
        }
        let Some((inner, opened)) = self.brackets.innermost() else {
            return (self.report)(unmatched(closer, opener, span));
        };
        let inner @ (what, _, inner_closer) = inner.words();
        if inner != words {
            (self.report)(still_open(closer, (what, inner_closer), span, opened))?;
            // A body is not ended by a stray bracket.
            if inner == BODY {
                return Ok(());
            }
        }
        let Some(closed) = self.brackets.close_one_that(|open| open.words() == words) else {
            return Ok(());
        };
        let body = closed.nodes;
        match closed.tag {
            Open::Loop(place) => {
                let close = self.scope.scope.place(span);
                self.add(Node { kind: Kind::Loop { body, close }, place });
            }
            Open::Conditional(place, tests) => {
                self.add(Node { kind: Kind::Conditional { tests, body }, place });
            }
            Open::Body { name, top_level } => {
                let body = mem::replace(&mut self.scope, *top_level).finish(body, self.report)?;
                let span = closed.opener.to(span);
                self.module.definitions.push(Definition { name, span, body });
            }
        }
        Ok(())
    }
}
