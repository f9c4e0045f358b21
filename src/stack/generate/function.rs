//! One function of the flow IR, as C.

use std::collections::HashSet;

use super::Generator;
use super::conversions::{Typed, c_type};
use super::locals::Locals;
use super::naming;
use crate::c::{self, Expression, Inlining, Linkage, Statement, StatementKind};
use crate::source::{FileId, Span};
use crate::stack::flow::{
    Function, FunctionId, Label, LocalId, Origin, Place, Repr, StmtKind, walk,
};

/// Up to how many operands and operations a function is marked `inline`. That also has the C
/// compiler unroll its recursion, which halves the cost of calls.
const MAX_INLINE_SIZE: usize = 80;

const MAX_SHORT_LINES: usize = 4;

/// The parameter through which a function without a source learns where it is called.
pub const POSITION: &str = "at";

pub struct FunctionWriter<'g, 'a> {
    pub generator: &'g mut Generator<'a>,
    pub id: FunctionId,
    pub function: &'a Function,
    pub locals: Locals,
    /// The labels that something jumps to.
    pub targets: HashSet<Label>,
    /// The lines of source that have been quoted.
    pub quoted: HashSet<(FileId, usize)>,
    pub uses_position: bool,
    /// The source of the statement at hand.
    pub span: Span,
    /// That of the whole function.
    pub source: Option<Span>,
}

impl<'g, 'a> FunctionWriter<'g, 'a> {
    pub fn write(generator: &'g mut Generator<'a>, id: FunctionId) -> c::Function {
        let function = generator.flow.function(id);
        let lambda = match function.origin {
            Origin::Lambda(id) => Some(generator.flow.program.lambda(id)),
            Origin::Main | Origin::Dispatcher | Origin::Entry(_) => None,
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
            locals: Locals::of(function, naming::from_source(function, generator)),
            generator,
            id,
            function,
            targets,
            quoted: HashSet::new(),
            uses_position: false,
            span: Span::NONE,
            source: span,
        };
        // The heading quotes a short lambda, whose lines then need no quoting.
        if let Some(span) = span {
            let ((file, first), (_, last)) =
                (writer.line_of(span), writer.line_of(Span { start: span.end, ..span }));
            let last = if last - first < MAX_SHORT_LINES { last } else { first };
            writer.quoted = (first..=last).map(|line| (file, line)).collect();
        }
        let parameters = function.parameters.iter().map(|&local| writer.declaration(local));
        let mut parameters = Vec::from_iter(parameters);
        let (inlining, mut body) = (writer.inlining(), writer.whole_body());
        if writer.generator.takes_position[id.0 as usize] {
            parameters.push(c::Type::string().variable(POSITION));
            if !writer.uses_position {
                body.insert(0, StatementKind::unused(POSITION).into());
            }
        }
        let mut written = writer.generator.results(id).define(inlining, parameters, body);
        // The runtime declares the dispatcher and calls it. An entry's types are its header's.
        if function.origin.is_glue() {
            written.signature.linkage = Linkage::External;
        }
        let effect = lambda.map(|lambda| match &lambda.caption {
            Some(caption) => format!("{caption}  {}", function.effect),
            None => function.effect.to_string(),
        });
        let is_library = function.origin.is_glue()
            || lambda.is_some_and(|lambda| lambda.caption.is_some() && span.is_none());
        c::Function { span, effect, is_library, ..written }
    }

    fn inlining(&self) -> Inlining {
        let mut size = 0;
        self.function.for_each_expr(|_| size += 1);
        match self.function.origin {
            Origin::Lambda(_) if size <= MAX_INLINE_SIZE => Inlining::Wanted,
            _ => Inlining::Unsaid,
        }
    }

    fn whole_body(&mut self) -> Vec<Statement> {
        let unread = self.locals.unread_parameters.iter();
        let unread = unread.map(|&local| StatementKind::unused(self.locals.name(local)));
        let hoisted = self.locals.hoisted.iter().map(|&local| {
            let zero = match self.function.local(local).shape.repr {
                Repr::Value => Expression::List(vec![Expression::integer(0)]),
                _ => Expression::integer(0),
            };
            StatementKind::Declare(self.declaration(local), Some(zero))
        });
        let mut body: Vec<Statement> = unread.chain(hoisted).map(Statement::from).collect();
        body.extend(self.body(&self.function.body));
        body
    }

    pub fn declaration(&self, local: LocalId) -> c::Variable {
        c_type(self.function.local(local).shape.repr).variable(self.locals.name(local))
    }

    pub fn place(&self, place: Place) -> Typed {
        match place {
            Place::Local(local) => Typed::new(
                Expression::name(self.locals.name(local)),
                self.function.local(local).shape,
            ),
            Place::Variable(variable) => {
                let shape = self.generator.flow.storage.variables[variable.0 as usize]
                    .unwrap_or(self.generator.flow.storage.item());
                Typed::new(Expression::name(self.generator.variable_name(variable)), shape)
            }
        }
    }

    pub fn line_of(&self, span: Span) -> (FileId, usize) {
        (span.file, self.generator.sources.file(span.file).line(span.start as usize))
    }
}
