//! Prints an integer as its line of the source writes it: as a character, in hexadecimal or by name.
//!
//! The passes keep only values. A value is therefore spelled in a special way only if every constant
//! of that value on its line is.

use std::collections::{BTreeMap, HashMap};

use crate::c::{Declaration, Expression, Names};
use crate::source::{FileId, SourceMap, Span};
use crate::stack::ir::{Constant, OpKind, Program, Spelling};

/// How many lines are searched, from the start of a statement or a function.
const MAX_LINES: usize = 24;

/// Smaller numbers are too likely to have come from elsewhere.
const DISTINCTIVE: std::ops::Range<i64> = 9..i32::MAX as i64;

pub struct Spellings<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    by_line: HashMap<(FileId, usize, i64), Option<&'a Spelling>>,
    /// The macro of each name and value that has been used.
    macros: BTreeMap<(&'static str, &'a str, i64), String>,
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
                if matches!(spelling, Some(Spelling::Slot(_))) {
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
            // From 2^31 to 2^32, C makes a hexadecimal number unsigned.
            Spelling::Hexadecimal if value < 0 || value >> 31 == 1 => return None,
            Spelling::Hexadecimal => Expression::hexadecimal(value),
            Spelling::Name(name) => self.define("CONST", name, value - step),
            Spelling::Macro(name) => Expression::Constant((*name).to_owned(), value),
            Spelling::Slot(_) => return None,
        };
        Some(match step {
            0 => spelled,
            _ => spelled.infix(if step < 0 { "-" } else { "+" }, Expression::integer(1)),
        })
    }

    /// The argument of the primitive at `span`, if that is the number of a slot.
    pub fn slot(&mut self, value: i64, span: Span) -> Option<Expression> {
        let Spelling::Slot(name) = self.program.spellings.get(&(span, value))? else { return None };
        Some(self.define("LATE", name, value))
    }

    fn define(&mut self, prefix: &'static str, name: &'a str, value: i64) -> Expression {
        let named = self.macros.entry((prefix, name, value));
        Expression::Constant(named.or_insert_with(|| self.names.fresh(prefix, name)).clone(), value)
    }

    pub fn declarations(&self) -> impl Iterator<Item = Declaration> {
        self.macros.iter().map(|(&(.., value), name)| {
            Declaration::Define(name.clone(), Expression::integer(value))
        })
    }
}

/// Whether a word is a quote and the character of this code, as most of the languages write one.
fn is_quoted(word: &str, code: i64) -> bool {
    word.strip_prefix(['\'', '`'])
        .and_then(|rest| rest.chars().next())
        .is_some_and(|first| first as i64 == code)
}
