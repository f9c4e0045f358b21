//! Tells FALSE, Falsish and Forth apart, which share the extension `.f`.
//!
//! The text is first reduced to its code, so that nothing in strings or comments counts.

use std::collections::HashSet;

use crate::front::falsish;
use crate::language::Language;
use crate::source::{LINE_ENDS, SourceFile};

const FALSISH_SYMBOLS: &str = "¿¶©™£®§‡";

/// The text with strings emptied, comments blanked, and quoted characters and names removed.
pub struct Code(Vec<char>);

impl Code {
    pub fn of(file: &SourceFile) -> Code {
        Code(falsish::code_of(file).chars().collect())
    }

    /// Whether the signs of Forth outnumber those of FALSE. `text` is the whole file.
    pub fn is_forth(&self, text: &str) -> bool {
        let (mut forth, mut falsy): (HashSet<&[char]>, HashSet<&[char]>) = Default::default();
        let mut start = 0;
        for run in self.0.chunk_by(|a, b| a.is_ascii_alphabetic() && b.is_ascii_alphabetic()) {
            let end = start + run.len();
            let next = self.0.get(end).copied().unwrap_or(' ');
            let is_spelled_out =
                |letters: &[char]| letters.iter().all(|letter| "BO".contains(*letter));
            match *run {
                [ref before @ .., last] if last.is_ascii_alphabetic() && ":;".contains(next) => {
                    falsy.extend(is_spelled_out(before).then(|| &self.0[start..=end]));
                }
                [_, _, ..] => forth.extend((!is_spelled_out(run)).then_some(run)),
                [']'] if "!?#,$[".contains(next) => _ = falsy.insert(&self.0[start..=end]),
                ['<' | '`'] if next == '"' => _ = falsy.insert(&self.0[start..=end]),
                [symbol] if "øß".contains(symbol) || FALSISH_SYMBOLS.contains(symbol) => {
                    _ = falsy.insert(run)
                }
                _ => {}
            }
            start = end;
        }
        let first_words = text
            .split(LINE_ENDS)
            .filter_map(|line| line.trim_start().split_once([' ', '\t', '\u{a0}']));
        let openers: HashSet<&str> = first_words
            .map(|(word, _)| word)
            .filter(|word| [":", "\\", "(", ".\"", ".("].contains(word))
            .collect();
        forth.len() + openers.len() > falsy.len()
    }

    /// FALSE or Falsish. `prefer_falsish` settles a text that could be either.
    pub fn dialect(&self, prefer_falsish: bool) -> Language {
        let spells_commands = || self.0.iter().any(|&letter| "BO".contains(letter));
        let is_falsish = !self.has_machine_code()
            && (self.has_falsish_sign() || (prefer_falsish && !spells_commands()));
        if is_falsish { Language::Falsish } else { Language::False }
    }

    /// Three backticks with numbers before each, as FALSE's inline 68000 code has.
    fn has_machine_code(&self) -> bool {
        let pieces: Vec<&[char]> = self.0.split(|&character| character == '`').collect();
        let is_number =
            |piece: &[char]| !piece.is_empty() && piece.iter().all(char::is_ascii_digit);
        pieces.windows(4).any(|four| {
            four[0].last().is_some_and(char::is_ascii_digit)
                && is_number(four[1])
                && is_number(four[2])
        })
    }

    fn has_falsish_sign(&self) -> bool {
        let mut after_o = HashSet::new();
        for (index, &character) in self.0.iter().enumerate() {
            let rest = &self.0[index + 1..];
            let next_command =
                || rest.iter().copied().find(|next| !next.is_whitespace()).unwrap_or(' ');
            let is_sign = match character {
                '`' | '(' | ')' | '<' => true,
                'B' | 'D' => ":;".contains(next_command()),
                'O' => {
                    after_o.insert(next_command());
                    false
                }
                'A'..='Z' => true,
                ']' | 'a'..='z' => matches!(rest, [',', ..] | ['$', ',', ..]),
                _ => FALSISH_SYMBOLS.contains(character),
            };
            if is_sign {
                return true;
            }
        }
        after_o == HashSet::from([':', ';'])
    }
}
