//! Prints an integer as its line of the source writes it: as a character, in hexadecimal or by name.
//!
//! The passes keep only values. A value is therefore spelled in a special way only if every constant
//! of that value on its line is.

use std::collections::{BTreeMap, HashMap};

use crate::c::{Declaration, Expression, Names};
use crate::source::{FileId, SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Primitive, Program, Spelling};

/// How many lines are searched, from the start of a statement or a function.
const MAX_LINES: usize = 24;

/// Smaller numbers are too likely to have come from elsewhere.
const DISTINCTIVE: std::ops::Range<i64> = 9..i32::MAX as i64;

pub struct Spellings<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    by_line: HashMap<(FileId, usize, i64), Option<&'a Spelling>>,
    /// For each name and value that has been used, its macro and what that stands for.
    macros: BTreeMap<(&'static str, &'a str, i64), (String, Expression)>,
    names: Names,
}

impl<'a> Spellings<'a> {
    pub fn new(program: &'a Program, sources: &'a SourceMap) -> Spellings<'a> {
        let mut by_line = HashMap::new();
        program.for_each_op(|op| {
            if let (&OpKind::Push(Constant::Int(value)), false) = (&op.kind, op.span == Span::NONE)
            {
                let line = sources.file(op.span.file).line(op.span.start as usize);
                let quoted =
                    is_quoted(sources.text(op.span), value).then_some(&Spelling::Character);
                let spelling = program.spellings.get(&(op.span, value)).or(quoted);
                if matches!(spelling, Some(Spelling::Slot(..))) {
                    return;
                }
                let earlier = by_line.entry((op.span.file, line, value)).or_insert(spelling);
                *earlier = spelling.filter(|_| *earlier == spelling);
            }
        });
        Spellings { program, sources, by_line, macros: BTreeMap::new(), names: Names::default() }
    }

    /// A constant of a statement, which the passes may have brought from elsewhere in its function.
    pub fn of(
        &mut self,
        value: i64,
        statement: Span,
        function: Option<Span>,
    ) -> Option<Expression> {
        self.within(value, statement)
            .or_else(|| self.within(value, function.filter(|_| DISTINCTIVE.contains(&value))?))
    }

    fn within(&mut self, value: i64, span: Span) -> Option<Expression> {
        let file = self.sources.file(Some(span).filter(|&span| span != Span::NONE)?.file);
        let lines = (file.line(span.start as usize)..=file.line(span.end as usize)).take(MAX_LINES);
        let written = |value| {
            let spellings = lines
                .clone()
                .filter_map(|line| self.by_line.get(&(span.file, line, value)).copied());
            spellings.reduce(|all, one| all.filter(|_| all == one))
        };
        // The passes fold `size 1-`.
        let beside = |step: i64| {
            let named = value.checked_sub(step).filter(|named| DISTINCTIVE.contains(named))?;
            Some((written(named)?.filter(|spelling| matches!(spelling, Spelling::Name(_)))?, step))
        };
        let (spelling, step) = match written(value) {
            Some(spelling) => (spelling?, 0),
            None => beside(-1).or_else(|| beside(1))?,
        };
        let spelled = match spelling {
            Spelling::Character => Expression::character(u32::try_from(value).ok()?),
            Spelling::Hexadecimal if value < 0 => return None,
            Spelling::Hexadecimal => Expression::hexadecimal(value),
            Spelling::Name(name) => {
                let named = value - step;
                Expression::Constant(
                    self.define("CONST", name, named, Expression::integer(named)),
                    named,
                )
            }
            Spelling::Macro(name) => Expression::Constant((*name).to_owned(), value),
            Spelling::Slot(..) => return None,
        };
        Some(match step {
            0 => spelled,
            _ => spelled.infix(if step < 0 { "-" } else { "+" }, Expression::integer(1)),
        })
    }

    /// Names the one constant that a primitive is applied to, if it is a throw code or a slot.
    pub fn name_argument(
        &mut self,
        applied: &mut Expression,
        primitive: &Primitive,
        value: i64,
        span: Span,
    ) {
        let (takers, codes) = self.program.dialect.throw_codes;
        if let Some(Spelling::Slot(fetcher, word)) = self.program.spellings.get(&(span, value))
            && *fetcher == primitive.code
        {
            let fetch = fetcher.apply(vec![Expression::integer(value)]);
            *applied = Expression::name(self.define("LATE", word, value, fetch));
        } else if let Expression::Call(function, arguments) = applied
            && takers.contains(&function.as_str())
            && let Some((argument, &(_, name))) =
                arguments.first_mut().zip(codes.iter().find(|code| code.0 == value))
        {
            *argument = Expression::Constant(name.to_owned(), value);
        }
    }

    fn define(&mut self, prefix: &'static str, name: &'a str, value: i64, c: Expression) -> String {
        let named = self.macros.entry((prefix, name, value));
        named.or_insert_with(|| (self.names.fresh(prefix, name), c)).0.clone()
    }

    pub fn declarations(&self) -> impl Iterator<Item = Declaration> {
        self.macros.values().map(|(name, c)| Declaration::Define(name.clone(), c.clone()))
    }
}

/// Whether a word is a quote and the character of this code, as most of the languages write one.
fn is_quoted(word: &str, code: i64) -> bool {
    word.strip_prefix(['\'', '`'])
        .and_then(|rest| rest.chars().next())
        .is_some_and(|first| first as i64 == code)
}
