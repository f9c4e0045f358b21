//! Text to tokens, by `grammar/bogusforth.pest` and the names defined so far.

use std::collections::HashSet;

use super::ast::Leaf;
use super::commands::COMMANDS;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{
    Class, Highlight, Token, describe_character, missing_character, token_at, unclosed,
    undefined_command, wrapping_number,
};
use crate::source::{FileId, SourceFile, Span};
use crate::stack::command::Command;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/bogusforth.pest"]
struct Grammar;

pub enum Lexeme {
    Leaf(Leaf),
    Open,
    Close,
    /// `def` and a name.
    Define(String),
    /// A line feed outside all functions.
    LineEnd,
    Comment,
}

pub struct Lexer<'a> {
    file: &'a SourceFile,
    id: FileId,
    offset: usize,
    open_functions: usize,
    at_line_start: bool,
    names: HashSet<&'a str>,
    longest_name: usize,
    /// False once the rest of the text is lost in a string or a comment.
    pub is_whole: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a SourceFile, id: FileId) -> Lexer<'a> {
        let (offset, (open_functions, names, longest_name)) =
            (file.code_start(), Default::default());
        Lexer {
            file,
            id,
            offset,
            open_functions,
            at_line_start: true,
            names,
            longest_name,
            is_whole: true,
        }
    }

    /// The next token that is not blank.
    pub fn next(&mut self) -> Result<Option<(Lexeme, Span)>> {
        loop {
            if std::mem::take(&mut self.at_line_start)
                && let Some(token) = self.take(Rule::line_start)
                && token.rule == Rule::definition
            {
                let name = token.content();
                self.names.insert(name);
                self.longest_name = self.longest_name.max(name.len());
                return Ok(Some((Lexeme::Define(name.to_owned()), token.span)));
            }
            if let Some(name) = self.defined_name() {
                self.offset += name.len();
                let span = Span::new(self.id, self.offset - name.len()..self.offset);
                return Ok(Some((Lexeme::Leaf(Leaf::Call(name.to_owned())), span)));
            }
            let Some(token) = self.take(Rule::token) else { return Ok(None) };
            if let Some(lexeme) = self.lexeme(&token)? {
                return Ok(Some((lexeme, token.span)));
            }
        }
    }

    fn take(&mut self, rule: Rule) -> Option<Token<'a, Rule>> {
        token_at::<Grammar, _>(rule, self.file, self.id, self.offset)
            .inspect(|token| self.offset = token.span.end as usize)
    }

    /// The run of letters and digits that starts here, if it is a name.
    fn defined_name(&self) -> Option<&'a str> {
        let rest = self.file.text().get(self.offset..)?;
        let length =
            rest.bytes().take(self.longest_name + 1).take_while(u8::is_ascii_alphanumeric).count();
        self.names.get(&rest[..length]).copied()
    }

    fn lexeme(&mut self, token: &Token<Rule>) -> Result<Option<Lexeme>> {
        let leaf = match token.rule {
            Rule::newline if self.open_functions == 0 => {
                self.at_line_start = true;
                return Ok(Some(Lexeme::LineEnd));
            }
            Rule::blank | Rule::newline => return Ok(None),
            Rule::comment | Rule::line_comment => return Ok(Some(Lexeme::Comment)),
            Rule::open => {
                self.open_functions += 1;
                return Ok(Some(Lexeme::Open));
            }
            Rule::command if token.text == "]" && self.open_functions > 0 => {
                self.open_functions -= 1;
                return Ok(Some(Lexeme::Close));
            }
            Rule::number => Leaf::Number(wrapping_number(token.text)),
            Rule::string => Leaf::String(unescape(&self.file.own_bytes(token.content()))),
            Rule::byte => match *self.file.own_bytes(&token.text[1..]) {
                [byte] => Leaf::Number(byte.into()),
                _ => return Err(wide_byte(token)),
            },
            Rule::store => Leaf::Store(token.text.as_bytes()[0]),
            Rule::fetch => Leaf::Fetch(token.text.as_bytes()[0]),
            Rule::unclosed_string | Rule::unclosed_comment => {
                (self.offset, self.is_whole) = (self.file.text().len(), false);
                let (what, closer) =
                    if token.text == "{" { ("comment", "}") } else { ("string", "\"") };
                return Err(unclosed(what, closer, token.span));
            }
            Rule::missing_byte => {
                return Err(missing_character("expected a character", "a backtick", token.span));
            }
            _ => {
                Leaf::Command(Command::find(COMMANDS, token.text).ok_or_else(|| undefined(token))?)
            }
        };
        Ok(Some(Lexeme::Leaf(leaf)))
    }
}

pub fn highlights(file: &SourceFile) -> Vec<Highlight> {
    let mut lexer = Lexer::new(file, FileId::default());
    let class = |lexeme| match lexeme {
        Lexeme::Comment => Class::Comment,
        Lexeme::Leaf(Leaf::String(_)) => Class::Text,
        Lexeme::Leaf(Leaf::Number(_)) => Class::Number,
        Lexeme::Leaf(Leaf::Command(command)) if "?#@".contains(command.spelling) => Class::Keyword,
        Lexeme::Leaf(Leaf::Command(_)) | Lexeme::LineEnd => Class::Plain,
        Lexeme::Leaf(_) | Lexeme::Define(_) => Class::Name,
        Lexeme::Open | Lexeme::Close => Class::Keyword,
    };
    let lexemes = std::iter::from_fn(|| lexer.next().transpose()).flatten();
    lexemes.map(|(lexeme, span)| (span.range(), class(lexeme))).collect()
}

/// A backslash that starts no escape stays.
fn unescape(written: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(written.len());
    let mut rest = written.iter().copied().peekable();
    while let Some(byte) = rest.next() {
        bytes.push(match rest.next_if(|next| byte == b'\\' && b"\"\\nt".contains(next)) {
            Some(b'n') => b'\n',
            Some(b't') => b'\t',
            escaped => escaped.unwrap_or(byte),
        });
    }
    bytes
}

fn wide_byte(token: &Token<Rule>) -> Diagnostic {
    Diagnostic::error(format!("undefined bytes in {}", describe_character(&token.text[1..])))
        .at(token.span)
        .label("a backtick takes one byte, and this character has more")
        .hint("put it in a string")
}

fn undefined(token: &Token<Rule>) -> Diagnostic {
    let hint = match token.text {
        letter if letter.chars().all(|letter| letter.is_ascii_uppercase()) => {
            format!("a variable is read by `{letter}:` and set by `{letter}!`, without a blank")
        }
        _ => "prose belongs after `t`, or in a `{comment}`".to_owned(),
    };
    undefined_command(token.text, "BogusForth", token.span).hint(hint)
}
