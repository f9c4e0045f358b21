//! Prints a [`Unit`]: a banner, the runtime that it uses, then the program.

use std::collections::{HashMap, HashSet};

use super::escape::{comment, excerpt};
use super::positions;
use super::runtime::{self, identifiers};
use super::{Case, Declaration, Function, Statement, StatementKind, Unit};
use crate::indent::indent;
use crate::source::{SourceMap, Span};

const INDENT: &str = "    ";

#[derive(Clone, Copy)]
pub struct Layout {
    /// Whether the runtime is included, without which the file does not compile.
    pub runtime: bool,
    /// Whether `#line` directives make a debugger show the user's source.
    pub line_directives: bool,
}

/// One line of the program's part, and the source it came from.
#[derive(Default)]
pub struct Line {
    pub text: String,
    pub span: Option<Span>,
    pub starts_function: bool,
}

pub fn write(unit: &Unit, sources: &SourceMap, layout: Layout) -> String {
    let lines = program_lines(unit, sources);
    let program = if layout.line_directives {
        positions::with_directives(&lines, sources)
    } else {
        lines.iter().flat_map(|line| [&line.text, "\n"]).collect()
    };

    let name = sources.main_name();
    let mut text = comment(&format!("{name}, translated by bfc {}.", env!("CARGO_PKG_VERSION")));
    text.push('\n');
    if layout.runtime {
        text += &section("Runtime");
        text += if layout.line_directives { positions::RUNTIME } else { "" };
        text += &runtime::used_by(&program, &unit.settings);
    }
    text + &section("Program") + &program
}

pub(super) fn section(title: &str) -> String {
    format!("\n/* {:=<74} */\n\n", format!("==== {title} "))
}

pub fn program_lines(unit: &Unit, sources: &SourceMap) -> Vec<Line> {
    let mut definitions = Printer { sources, lines: Vec::new(), depth: 0 };
    for declaration in &unit.declarations {
        definitions.declaration(declaration);
    }
    let mut starts = Vec::new();
    for function in &unit.functions {
        definitions.blank();
        starts.push(definitions.lines.len());
        definitions.function(function);
    }

    let early = named_early(unit, &starts, &definitions.lines);
    let mut printer = Printer { sources, lines: Vec::new(), depth: 0 };
    for function in unit.functions.iter().filter(|function| early.contains(&*function.name)) {
        printer.line(format!("{};", signature(function)), None);
    }
    printer.blank();
    printer.lines.append(&mut definitions.lines);
    printer.lines
}

/// The functions that are named above their definition, and so need a prototype.
fn named_early<'u>(unit: &'u Unit, starts: &[usize], lines: &[Line]) -> HashSet<&'u str> {
    let names = unit.functions.iter().map(|function| function.name.as_str());
    let start_of: HashMap<&str, usize> = names.zip(starts.iter().copied()).collect();
    let mut early = HashSet::new();
    for (number, line) in lines.iter().enumerate() {
        let named = identifiers(&line.text).filter_map(|name| start_of.get_key_value(name));
        early.extend(named.filter(|&(_, &start)| number < start).map(|(&name, _)| name));
    }
    early
}

fn signature(function: &Function) -> String {
    let Function { returns, name, parameters, .. } = function;
    let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
    let space = if returns.ends_with('*') { "" } else { " " };
    format!("{returns}{space}{name}({parameters})")
}

fn leaves(statement: &Statement) -> bool {
    let StatementKind::Simple(text) = &statement.kind else { return false };
    matches!(identifiers(text).next(), Some("return" | "goto" | "break" | "continue"))
}

struct Printer<'a> {
    sources: &'a SourceMap,
    lines: Vec<Line>,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, text: impl AsRef<str>, span: Option<Span>) {
        let span = span.filter(|&span| span != Span::NONE);
        for text in text.as_ref().split('\n') {
            let text = indent(INDENT, self.depth) + text;
            self.lines.push(Line { text, span, starts_function: false });
        }
    }

    fn blank(&mut self) {
        if !self.lines.is_empty() {
            self.lines.push(Line::default());
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        if let Some(text) = &declaration.comment {
            self.blank();
            self.line(comment(text), None);
        }
        self.line(&declaration.text, None);
    }

    fn function(&mut self, function: &Function) {
        let first_line = self.lines.len();
        let mut heading = Vec::new();
        if let Some(span) = function.span.filter(|&span| span != Span::NONE) {
            let file = self.sources.file(span.file);
            heading.push(format!("{}:{}", file.portable_name(), file.line(span.start as usize)));
            heading.push(excerpt(self.sources.text(span)));
        }
        heading.extend(function.effect.clone());
        if !heading.is_empty() {
            self.line(comment(&heading.join("  ")), function.span);
        }
        self.line(format!("{} {{", signature(function)), function.span);
        self.block(&function.body);
        self.line(
            "}",
            function.span.map(|span| Span { start: span.end.saturating_sub(1), ..span }),
        );
        self.lines[first_line].starts_function = true;
    }

    fn block(&mut self, body: &[Statement]) {
        self.depth += 1;
        for statement in body {
            self.statement(statement);
        }
        self.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Simple(text) => self.line(format!("{text};"), span),
            StatementKind::Comment(text) => self.line(comment(text), span),
            StatementKind::Label(name) => {
                self.depth -= 1;
                // In C11 a label needs a statement, and a declaration or a `}` is none.
                self.line(format!("{name}:;"), span);
                self.depth += 1;
            }
            StatementKind::If { .. } => self.if_chain(statement),
            StatementKind::Loop { head, body } => {
                self.line(format!("{head} {{"), span);
                self.block(body);
                self.line("}", None);
            }
            StatementKind::DoWhile { body, test } => {
                self.line("do {", span);
                self.block(body);
                self.line(format!("}} while ({test});"), span);
            }
            StatementKind::Switch { subject, cases } => {
                self.line(format!("switch ({subject}) {{"), span);
                cases.iter().for_each(|case| self.case(case));
                self.line("}", None);
            }
        }
    }

    fn if_chain(&mut self, mut statement: &Statement) {
        let mut opener = "if";
        while let StatementKind::If { test, then, otherwise } = &statement.kind {
            self.line(format!("{opener} ({test}) {{"), statement.span);
            self.block(then);
            match otherwise.as_slice() {
                [] => break,
                [next @ Statement { kind: StatementKind::If { .. }, .. }] => statement = next,
                _ => {
                    self.line("} else {", None);
                    self.block(otherwise);
                    break;
                }
            }
            opener = "} else if";
        }
        self.line("}", None);
    }

    fn case(&mut self, case: &Case) {
        match &case.value {
            Some(value) => self.line(format!("case {value}: {{"), None),
            None => self.line("default: {", None),
        }
        self.block(&case.body);
        if !case.body.last().is_some_and(leaves) {
            self.line(format!("{INDENT}break;"), None);
        }
        self.line("}", None);
    }
}
