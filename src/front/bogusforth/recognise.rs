//! Tells BogusForth from Brainfuck, with which it shares the extension `.bf`.

use super::ast::Leaf;
use super::lex::{Lexeme, Lexer};
use crate::source::{FileId, SourceFile};

/// The commands that a program can start with, since they need no operand.
const OPENERS: &str = "<}):.]fhdvwz";

#[derive(Debug, PartialEq, Eq)]
pub enum Likeness {
    Certain,
    /// It looks like BogusForth as far as its first syntax error.
    UpToAnError,
    None,
}

/// A program starts with something that needs no operand, and has more values than `+`, `-` and
/// `>`. Definitions do not count.
pub fn recognise(file: &SourceFile, id: FileId) -> Likeness {
    let mut lexer = Lexer::new(file, id);
    let (mut values, mut tape_commands, mut open_functions) = (0_usize, 0_usize, 0_usize);
    let (mut has_started, mut in_definition) = (false, false);
    // A bracket that opens the file may be Brainfuck's comment loop, whose prose is no evidence.
    let (mut in_first_bracket, mut values_in_first_bracket) = (false, 0);
    let is_whole = loop {
        let lexeme = match lexer.next() {
            Ok(Some((lexeme, _))) => lexeme,
            Ok(None) => break open_functions == 0,
            Err(_) => break false,
        };
        match lexeme {
            Lexeme::Define(_) => in_definition = true,
            Lexeme::LineEnd => in_definition = false,
            Lexeme::Open => {
                open_functions += 1;
                in_first_bracket |= !has_started && !in_definition;
                has_started |= !in_definition;
            }
            Lexeme::Comment => {}
            Lexeme::Close => {
                open_functions -= 1;
                in_first_bracket &= open_functions > 0;
            }
            Lexeme::Leaf(_) if in_definition => {}
            Lexeme::Leaf(leaf) => {
                if !std::mem::replace(&mut has_started, true) && needs_operand(&leaf) {
                    return Likeness::None;
                }
                match leaf {
                    Leaf::Command(command) => {
                        tape_commands += usize::from(matches!(command.spelling, "+" | "-" | ">"));
                    }
                    Leaf::Call(_) => {}
                    _ => {
                        values += 1;
                        values_in_first_bracket += usize::from(in_first_bracket);
                    }
                }
            }
        }
    };
    match (values > tape_commands, is_whole) {
        (true, true) => Likeness::Certain,
        (true, false) if values > values_in_first_bracket => Likeness::UpToAnError,
        _ => Likeness::None,
    }
}

fn needs_operand(leaf: &Leaf) -> bool {
    match leaf {
        Leaf::Command(command) => !OPENERS.contains(command.spelling),
        other => matches!(other, Leaf::Store(_)),
    }
}
