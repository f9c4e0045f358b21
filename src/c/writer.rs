//! Prints a [`Section`] as lines that remember their source.

use std::collections::HashSet;

use super::escape::{comment, excerpt, in_lines, string_literal};
use super::expression::joined;
use super::mentions::{NEVER_INLINED, PUBLIC};
use super::runtime::SHARED;
use super::sections::Section;
use super::{
    Case, Declaration, Expression, Function, Inlining, Linkage, LoopHead, Signature, Statement,
    StatementKind,
};
use crate::indent::indent;
use crate::source::{SourceMap, Span};

const INDENT: &str = "    ";

/// Lambdas nest, so quoting each whole could square the size of the C.
const MAX_QUOTED_BYTES: usize = 2000;

#[derive(Default)]
pub struct Line {
    pub text: String,
    pub span: Option<Span>,
    /// For a line that only ends a block, the source of what opened it.
    pub opener: Option<Span>,
    pub starts_function: bool,
}

pub fn lines(section: &Section, sources: &SourceMap) -> Vec<Line> {
    let mut printer = Printer { sources, lines: Vec::new(), depth: 0 };
    let mut named = HashSet::new();
    section.declarations.iter().for_each(|one| one.each_name(&mut |name| _ = named.insert(name)));
    let mut early = Vec::new();
    for function in &section.functions {
        // What is named above its definition needs a prototype.
        if named.contains(function.signature.name.as_str()) {
            early.push(prototype(function));
        }
        function.each_name(&mut |name| _ = named.insert(name));
    }
    // A prototype may name a structure, and an object a function.
    let (types, others): (Vec<&Declaration>, _) =
        section.declarations.iter().partition(|one| matches!(one, Declaration::Structure(..)));
    types.into_iter().for_each(|declaration| printer.declaration(declaration));
    early.into_iter().for_each(|prototype| printer.line(prototype, None));
    printer.paragraph();
    others.into_iter().for_each(|declaration| printer.declaration(declaration));
    section.functions.iter().for_each(|function| printer.function(function));
    printer.lines
}

/// The prototypes of the functions of `later` that a section names.
pub fn prototypes(section: &Section, later: &Section) -> String {
    let mut named = HashSet::new();
    section.declarations.iter().for_each(|one| one.each_name(&mut |name| _ = named.insert(name)));
    section.functions.iter().for_each(|one| one.each_name(&mut |name| _ = named.insert(name)));
    let wanted =
        later.functions.iter().filter(|function| named.contains(function.signature.name.as_str()));
    wanted.map(|function| prototype(function) + "\n").collect()
}

fn prototype(function: &Function) -> String {
    signature(&function.signature) + ";"
}

fn linkage(linkage: Linkage) -> &'static str {
    match linkage {
        Linkage::Static => "static ",
        Linkage::External => "",
        Linkage::Public => PUBLIC,
        Linkage::Shared => SHARED,
    }
}

pub fn signature(signature: &Signature) -> String {
    let Signature { returns, name, parameters, .. } = signature;
    let specifiers = match (signature.inlining, signature.linkage) {
        (Inlining::Wanted, Linkage::Static) => "static inline ".to_owned(),
        (Inlining::Never, other) => format!("{NEVER_INLINED} {}", linkage(other)),
        (_, other) => linkage(other).to_owned(),
    };
    let parameters = if parameters.is_empty() { "void".into() } else { joined(parameters) };
    specifiers + &returns.declare(&format!("{name}({parameters})"))
}

/// A statement that may stand in the head of a `for`, without its semicolon.
fn simple(kind: &StatementKind) -> String {
    match kind {
        StatementKind::Evaluate(value) => value.to_string(),
        StatementKind::Assign(
            place @ (Expression::Name(_) | Expression::Index(..)),
            operator @ ("+=" | "-="),
            value,
        ) if value.as_integer() == Some(1) => {
            format!("{place}{}", operator[..1].repeat(2))
        }
        StatementKind::Assign(place, operator, value) => format!("{place} {operator} {value}"),
        StatementKind::Declare(variable, None) => variable.to_string(),
        StatementKind::Declare(variable, Some(value)) => format!("{variable} = {value}"),
        _ => String::new(),
    }
}

struct Printer<'a> {
    sources: &'a SourceMap,
    lines: Vec<Line>,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, text: impl AsRef<str>, span: Option<Span>) {
        for text in text.as_ref().split('\n') {
            let text = indent(INDENT, self.depth) + text;
            self.lines.push(Line { text, span, ..Line::default() });
        }
    }

    fn close(&mut self, text: &str, span: Option<Span>, opener: Option<Span>) {
        let text = indent(INDENT, self.depth) + text;
        self.lines.push(Line { text, span, opener, starts_function: false });
    }

    fn paragraph(&mut self) {
        if self.lines.last().is_some_and(|last| !last.text.is_empty()) {
            self.lines.push(Line::default());
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let text = match declaration {
            Declaration::Comment(text) => {
                self.paragraph();
                comment(text)
            }
            Declaration::Include(header) => format!("#include <{header}>"),
            Declaration::Define(name, value) => format!("#define {name} {value}"),
            Declaration::Position(name, file) => {
                let file = string_literal(format!("{file}:").as_bytes());
                format!("#define {name}(line, column) {file} #line \":\" #column")
            }
            Declaration::Structure(ty, members) => {
                let members: String = members.iter().map(|member| format!("{member}; ")).collect();
                format!("{} {{ {members}}};", ty.base())
            }
            Declaration::Object(kind, variable, value) => {
                format!("{}{variable} = {value};", linkage(*kind))
            }
            Declaration::Prototype(prototype) => signature(prototype) + ";",
        };
        self.line(text, None);
    }

    fn function(&mut self, function: &Function) {
        self.paragraph();
        let first_line = self.lines.len();
        self.heading(function).iter().for_each(|line| self.line(comment(line), function.span));
        self.line(format!("{} {{", signature(&function.signature)), function.span);
        self.block(&function.body);
        let end = function.span.map(|span| Span { start: span.end.saturating_sub(1), ..span });
        self.close("}", end, function.span);
        self.lines[first_line].starts_function = true;
    }

    /// Where a function comes from, its effect, and its source unless that is very long.
    fn heading(&self, function: &Function) -> Vec<String> {
        let Some(span) = function.span else { return Vec::from_iter(function.effect.clone()) };
        let (file, source) = (self.sources.file(span.file), self.sources.text(span));
        let place = format!("{}:{}", file.portable_name(), file.line(span.start as usize));
        let title =
            [place].into_iter().chain(function.effect.clone()).collect::<Vec<_>>().join("  ");
        let source =
            if source.len() > MAX_QUOTED_BYTES { vec![excerpt(source)] } else { in_lines(source) };
        let width =
            source.iter().chain([&title]).map(|line| line.chars().count()).max().unwrap_or(0);
        [title].into_iter().chain(source).map(|line| format!("{line:width$}")).collect()
    }

    fn block(&mut self, body: &[Statement]) {
        self.depth += 1;
        body.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        let text = match &statement.kind {
            StatementKind::Evaluate(_) | StatementKind::Assign(..) | StatementKind::Declare(..) => {
                simple(&statement.kind) + ";"
            }
            StatementKind::Return(None) => "return;".to_owned(),
            StatementKind::Return(Some(value)) => format!("return {value};"),
            StatementKind::Break => "break;".to_owned(),
            StatementKind::Goto(label) => format!("goto {label};"),
            StatementKind::Comment(text) => comment(text),
            StatementKind::Label(name) => {
                // In C11 a label needs a statement, and a declaration or a `}` is none.
                let text = format!("{}{name}:;", indent(INDENT, self.depth - 1));
                return self.lines.push(Line { text, span, ..Line::default() });
            }
            StatementKind::If { .. } => return self.if_chain(statement),
            StatementKind::Loop(head, body) => return self.repeat(head, body, span),
            StatementKind::Switch(subject, cases) => {
                self.line(format!("switch ({subject}) {{"), span);
                cases.iter().for_each(|case| self.case(case));
                return self.close("}", None, span);
            }
        };
        self.line(text, span);
    }

    fn repeat(&mut self, head: &LoopHead, body: &[Statement], span: Option<Span>) {
        let opening = match head {
            LoopHead::Forever => "for (;;) {".to_owned(),
            LoopHead::While(test) => format!("while ({test}) {{"),
            LoopHead::DoWhile(_) => "do {".to_owned(),
            LoopHead::For { start, test, step } => {
                let [start, step] = [start, step]
                    .map(|one| String::from_iter(one.iter().map(|one| simple(&one.kind))));
                let test = test.as_ref().map(|test| format!(" {test}")).unwrap_or_default();
                format!("for ({start};{test}; {step}) {{")
            }
            LoopHead::Hinted(hint, test) => format!("{hint} while ({test}) {{"),
            LoopHead::Macro(name, test) => format!("{name}({test}) {{"),
        };
        self.line(opening, span);
        self.block(body);
        match head {
            LoopHead::DoWhile(test) => self.line(format!("}} while ({test});"), span),
            _ => self.close("}", None, span),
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
                    self.close("} else {", None, statement.span);
                    self.block(otherwise);
                    break;
                }
            }
            opener = "} else if";
        }
        self.close("}", None, statement.span);
    }

    fn case(&mut self, case: &Case) {
        use StatementKind::{Break, Goto, Return};
        match &case.value {
            Some(value) => self.line(format!("case {value}: {{"), None),
            None => self.line("default: {", None),
        }
        self.block(&case.body);
        if !case.body.last().is_some_and(|last| matches!(last.kind, Return(_) | Goto(_) | Break)) {
            self.line(format!("{INDENT}break;"), None);
        }
        self.line("}", None);
    }
}
