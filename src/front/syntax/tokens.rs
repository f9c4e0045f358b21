//! Runs a pest grammar over a file, a batch of tokens at a time.
//!
//! pest keeps some 80 bytes for each pair until a parse ends, which a large file cannot afford.
//! So a grammar has a rule `batch = _{ token{1, 256} }`, whose tokens together match any text.

use std::ops::Range;

use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use crate::diagnostic::{Diagnostic, Result};
use crate::source::{FileId, SourceFile, Span};

pub struct Token<'a, Rule> {
    pub rule: Rule,
    pub text: &'a str,
    pub span: Span,
    pair: Pair<'a, Rule>,
}

impl<'a, Rule: RuleType> Token<'a, Rule> {
    fn new(pair: Pair<'a, Rule>, file: FileId, batch_start: usize) -> Self {
        let (start, end) = (pair.as_span().start(), pair.as_span().end());
        let span = Span::new(file, batch_start + start..batch_start + end);
        Token { rule: pair.as_rule(), text: pair.as_str(), span, pair }
    }

    /// The rules that matched inside this one.
    pub fn parts(&self) -> impl Iterator<Item = Token<'a, Rule>> + use<'a, Rule> {
        let (file, batch_start) =
            (self.span.file, self.span.start as usize - self.pair.as_span().start());
        self.pair.clone().into_inner().map(move |pair| Token::new(pair, file, batch_start))
    }

    /// The text of the first rule inside this one, such as the content of a string.
    pub fn content(&self) -> &'a str {
        self.parts().next().map_or("", |part| part.text)
    }
}

/// The token that `rule` matches at `offset`, for a language whose tokens depend on earlier ones.
pub fn token_at<Grammar: Parser<Rule>, Rule: RuleType>(
    rule: Rule,
    file: &SourceFile,
    id: FileId,
    offset: usize,
) -> Option<Token<'_, Rule>> {
    let pair = Grammar::parse(rule, file.text().get(offset..)?).ok()?.next()?;
    Some(Token::new(pair, id, offset))
}

/// The tokens of `file` after its `#!` line.
pub fn tokens<'a, Grammar: Parser<Rule>, Rule: RuleType>(
    batch: Rule,
    file: &'a SourceFile,
    id: FileId,
) -> impl Iterator<Item = Result<Token<'a, Rule>>> {
    let mut pairs: Option<Pairs<Rule>> = None;
    let mut batch_start = file.code_start();
    let mut batch_end = batch_start;
    std::iter::from_fn(move || {
        if pairs.as_ref().is_none_or(|pairs| pairs.peek().is_none()) {
            batch_start = batch_end;
            let rest = file.text().get(batch_start..).filter(|rest| !rest.is_empty())?;
            pairs = Grammar::parse(batch, rest).ok();
        }
        let Some(pair) = pairs.as_mut().and_then(Iterator::next) else {
            batch_end = file.text().len();
            let here = Span::new(id, batch_start..batch_start);
            return Some(Err(Diagnostic::bug("the grammar has no token for this text").at(here)));
        };
        let token = Token::new(pair, id, batch_start);
        batch_end = token.span.end as usize;
        Some(Ok(token))
    })
}

/// What a token is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Plain,
    Comment,
    Text,
    Number,
    Keyword,
    Name,
}

pub type Highlight = (Range<usize>, Class);

/// Each token of `file` with the class that `classify` gives it.
pub fn highlights<Grammar: Parser<Rule>, Rule: RuleType>(
    batch: Rule,
    file: &SourceFile,
    classify: fn(&Token<Rule>) -> Class,
) -> Vec<Highlight> {
    let tokens = tokens::<Grammar, _>(batch, file, FileId::default()).flatten();
    tokens.map(|token| (token.span.range(), classify(&token))).collect()
}

/// The value of decimal digits, modulo 2^32.
pub fn wrapping_number(digits: &str) -> i32 {
    digits
        .bytes()
        .fold(0, |number: i32, digit| number.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}
