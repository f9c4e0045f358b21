//! One function of the flow IR, as C.

use std::collections::HashSet;

use super::Generator;
use super::conversions::{Typed, c_type, declare};
use super::locals::Locals;
use crate::c::{self, Expression, Statement, StatementKind};
use crate::source::{FileId, Span};
use crate::stack::flow::{Function, Label, LocalId, Origin, Place, Repr, StmtKind, walk};

/// Up to how many operands and operations a function is marked `inline`. That also has the C
/// compiler unroll its recursion, which halves the cost of calls.
const MAX_INLINE_SIZE: usize = 80;

pub struct FunctionWriter<'g, 'a> {
    pub generator: &'g mut Generator<'a>,
    pub function: &'a Function,
    pub locals: Locals,
    /// The labels that something jumps to.
    pub targets: HashSet<Label>,
    /// The lines of source that have been quoted.
    pub quoted: HashSet<(FileId, usize)>,
}

impl<'g, 'a> FunctionWriter<'g, 'a> {
    pub fn write(generator: &'g mut Generator<'a>, index: usize) -> c::Function {
        let function = &generator.flow.functions[index];
        let lambda = match function.origin {
            Origin::Lambda(id) => Some(generator.flow.program.lambda(id)),
            Origin::Main | Origin::Dispatcher => None,
        };
        let span = lambda.map(|lambda| lambda.span).filter(|&span| span != Span::NONE);
        let mut targets = HashSet::new();
        walk(&function.body, &mut |stmt| {
            if let StmtKind::Goto(label) = stmt.kind {
                targets.insert(label);
            }
            generator.note_needs(stmt);
        });
        let mut writer = FunctionWriter {
            locals: Locals::of(function, &generator.global_names),
            generator,
            function,
            targets,
            quoted: HashSet::new(),
        };
        // The heading quotes the start of the source, which for a short lambda is all of it.
        writer.quoted = span.iter().map(|&span| writer.line_of(span)).collect();
        c::Function {
            returns: writer.return_type(),
            name: writer.generator.function_names[index].clone(),
            parameters: writer.parameters(),
            body: writer.whole_body(),
            span,
            effect: lambda.map(|lambda| match &lambda.caption {
                Some(caption) => format!("{caption}  {}", function.effect),
                None => function.effect.to_string(),
            }),
        }
    }

    fn return_type(&self) -> String {
        let mut size = 0;
        self.function.for_each_expr(|_| size += 1);
        let linkage = match self.function.origin {
            // The runtime declares the dispatcher, and calls it.
            Origin::Dispatcher => "",
            Origin::Lambda(_) if size <= MAX_INLINE_SIZE => "static inline ",
            _ => "static ",
        };
        match self.function.results[..] {
            [only] => format!("{linkage}{}", c_type(only.repr)),
            _ => format!("{linkage}void"),
        }
    }

    /// Several results are written through pointers.
    fn parameters(&self) -> Vec<String> {
        let mut parameters: Vec<String> =
            self.function.parameters.iter().map(|&local| self.declaration(local)).collect();
        if self.function.results.len() > 1 {
            let results = self.function.results.iter().zip(1..);
            parameters.extend(
                results.map(|(shape, number)| declare(shape.repr, &format!("*result{number}"))),
            );
        }
        parameters
    }

    fn whole_body(&mut self) -> Vec<Statement> {
        let unread = self
            .locals
            .unread_parameters
            .iter()
            .map(|&local| format!("(void){}", self.locals.name(local)));
        let hoisted = self.locals.hoisted.iter().map(|&local| {
            let zero =
                if self.function.local(local).shape.repr == Repr::Value { "{0}" } else { "0" };
            format!("{} = {zero}", self.declaration(local))
        });
        let mut body: Vec<Statement> = unread.chain(hoisted).map(Statement::simple).collect();
        body.extend(self.body(&self.function.body));
        body.pop_if(|last| matches!(&last.kind, StatementKind::Simple(text) if text == "return"));
        body
    }

    pub fn declaration(&self, local: LocalId) -> String {
        declare(self.function.local(local).shape.repr, self.locals.name(local))
    }

    pub fn place(&self, place: Place) -> Typed {
        match place {
            Place::Local(local) => Typed::new(
                Expression::atom(self.locals.name(local)),
                self.function.local(local).shape,
            ),
            Place::Variable(variable) => {
                let shape = self.generator.flow.storage.variables[variable.0 as usize]
                    .unwrap_or(self.generator.flow.storage.item());
                Typed::new(Expression::atom(self.generator.variable_name(variable)), shape)
            }
        }
    }

    pub fn line_of(&self, span: Span) -> (FileId, usize) {
        (span.file, self.generator.sources.file(span.file).line(span.start as usize))
    }
}
