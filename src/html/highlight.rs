//! Colours text by a table for each language. It only has to look right, and never fails.

use std::ops::Range;

use crate::language::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Plain,
    Comment,
    Text,
    Number,
    Keyword,
    Name,
}

impl Class {
    /// Its class in `page.css`.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Class::Plain => None,
            Class::Comment => Some("comment"),
            Class::Text => Some("text"),
            Class::Number => Some("number"),
            Class::Keyword => Some("keyword"),
            Class::Name => Some("name"),
        }
    }
}

pub struct Syntax {
    /// Openers and closers. An empty closer takes one character, as in FALSE's `'a`.
    enclosed: &'static [(&'static str, &'static str, Class)],
    /// Whether a backslash hides the next character of a text.
    escapes: bool,
    /// The characters that form longer tokens. Any other stands alone.
    joins: fn(char) -> bool,
    /// Separated by spaces, in lower case.
    keywords: &'static str,
    /// The class of any other token, given the token before it and the text after it.
    otherwise: fn(token: &str, before: &str, after: &str) -> Class,
}

const STRING: (&str, &str, Class) = ("\"", "\"", Class::Text);
const BRACES: (&str, &str, Class) = ("{", "}", Class::Comment);

const FALSE: Syntax = Syntax {
    enclosed: &[STRING, BRACES, ("'", "", Class::Text)],
    escapes: false,
    joins: |character| character.is_ascii_digit(),
    keywords: "[ ] ( ) ? # ! ¿",
    otherwise: |token, _, _| name_if(token.starts_with(|first: char| first.is_ascii_alphabetic())),
};

const BOGUSFORTH: Syntax = Syntax {
    enclosed: &[STRING, BRACES, ("`", "", Class::Text)],
    escapes: true,
    keywords: "[ ] ? # @",
    otherwise: |token, _, after| {
        name_if(token.starts_with(char::is_alphabetic) && after.starts_with(['!', ':']))
    },
    ..FALSE
};

const SOM: Syntax = Syntax {
    enclosed: &[STRING],
    keywords: "[ ] { } ? w",
    otherwise: |token, _, _| name_if(token.starts_with(char::is_uppercase)),
    ..FALSE
};

const BRAINFUCK: Syntax = Syntax {
    enclosed: &[],
    escapes: false,
    joins: char::is_alphabetic,
    keywords: "[ ]",
    otherwise: |token, _, _| match token {
        "+" | "-" => Class::Plain,
        "<" | ">" => Class::Name,
        "." | "," => Class::Text,
        _ => Class::Comment,
    },
};

const BRAINFUCK_EXT: Syntax = Syntax {
    enclosed: &[
        ("#", "\n", Class::Comment),
        ("${", "}", Class::Number),
        ("$", "", Class::Number),
        ("/", "/", Class::Comment),
        ("\\", "\\", Class::Text),
        ("i{", "}", Class::Text),
        ("(", ")", Class::Name),
        ("`", "`", Class::Name),
    ],
    keywords: "[ ] { } :",
    otherwise: |_, _, _| Class::Plain,
    ..FALSE
};

const FORTH: Syntax = Syntax {
    enclosed: &[
        ("\\ ", "\n", Class::Comment),
        ("( ", ")", Class::Comment),
        (".( ", ")", Class::Text),
        (".\" ", "\"", Class::Text),
        ("s\" ", "\"", Class::Text),
        ("s\\\" ", "\"", Class::Text),
        ("c\" ", "\"", Class::Text),
        ("abort\" ", "\"", Class::Text),
    ],
    escapes: false,
    joins: |character| !character.is_whitespace(),
    keywords: ": ; :noname if else then begin until while repeat again do ?do loop +loop leave \
               case of endof endcase exit recurse create does> variable constant value defer \
               immediate postpone [ ] catch throw",
    otherwise: |_, before, _| name_if(is_among(before, ": create variable constant value defer")),
};

impl Syntax {
    pub const C: Syntax = Syntax {
        enclosed: &[("/*", "*/", Class::Comment), STRING, ("'", "'", Class::Text)],
        escapes: true,
        joins: |character| character.is_ascii_alphanumeric() || "_#".contains(character),
        keywords: "break case const continue default do else enum for goto if inline return \
                   sizeof static struct switch typedef union volatile while bool char double int \
                   long unsigned void #define #include #if #elif #else #endif",
        otherwise: |token, _, after| name_if(token.len() > 1 && after.starts_with('(')),
    };

    pub fn of(language: Language) -> &'static Syntax {
        match language {
            Language::False | Language::Falsish => &FALSE,
            Language::Forth | Language::ForthCard => &FORTH,
            Language::Brainfuck => &BRAINFUCK,
            Language::BrainfuckExt => &BRAINFUCK_EXT,
            Language::BogusForth => &BOGUSFORTH,
            Language::Som => &SOM,
        }
    }

    /// Cuts all of `text` into tokens. What lies before `code_start` is a comment.
    pub fn tokens(&self, text: &str, code_start: usize) -> Vec<(Range<usize>, Class)> {
        let mut tokens =
            Vec::from_iter((code_start > 0).then_some((0..code_start, Class::Comment)));
        let (mut start, mut before) = (code_start, "");
        while start < text.len() {
            let (length, class) = self.token(&text[start..], before);
            let range = start..start + length;
            before =
                Some(text[range.clone()].trim()).filter(|word| !word.is_empty()).unwrap_or(before);
            start = range.end;
            tokens.push((range, class));
        }
        tokens
    }

    /// The length and the class of the token that starts `rest`.
    fn token(&self, rest: &str, before: &str) -> (usize, Class) {
        let opens = |opener: &str| {
            rest.get(..opener.len()).is_some_and(|start| start.eq_ignore_ascii_case(opener))
        };
        if let Some(&(opener, closer, class)) = self.enclosed.iter().find(|rule| opens(rule.0)) {
            let escapes = self.escapes && class == Class::Text;
            return (opener.len() + length_through(&rest[opener.len()..], closer, escapes), class);
        }
        let run = |belongs: fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
        let first = rest.chars().next().map_or(1, char::len_utf8);
        let (token, after) =
            rest.split_at(run(self.joins).max(run(char::is_whitespace)).max(first));
        let class = match (self.otherwise)(token, before, after) {
            _ if token.trim().is_empty() => Class::Plain,
            Class::Plain if is_number(token) => Class::Number,
            Class::Plain | Class::Comment if is_among(token, self.keywords) => Class::Keyword,
            Class::Name if token.len() > 1 && is_among(token, self.keywords) => Class::Keyword,
            class => class,
        };
        (token.len(), class)
    }
}

/// The length of `text` up to the end of `closer`, or all of it.
fn length_through(text: &str, closer: &str, escapes: bool) -> usize {
    let mut characters = text.char_indices();
    while let Some((offset, character)) = characters.next() {
        if closer.is_empty() {
            return character.len_utf8();
        } else if text[offset..].starts_with(closer) {
            return offset + closer.len();
        } else if escapes && character == '\\' {
            characters.next();
        }
    }
    text.len()
}

fn is_number(token: &str) -> bool {
    let digits = token.trim_start_matches('-').trim_end_matches(['u', 'e', '.']);
    digits.starts_with("0x") || (!digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
}

fn is_among(token: &str, words: &str) -> bool {
    words.split(' ').any(|word| word.eq_ignore_ascii_case(token))
}

fn name_if(is_name: bool) -> Class {
    if is_name { Class::Name } else { Class::Plain }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn coloured<'t>(syntax: &Syntax, text: &'t str) -> Vec<(&'t str, Class)> {
        let tokens = syntax.tokens(text, 0).into_iter();
        tokens
            .filter(|token| token.1 != Class::Plain)
            .map(|(at, class)| (&text[at], class))
            .collect()
    }

    #[test]
    fn a_quoted_delimiter_opens_and_closes_nothing() {
        use Class::{Comment, Keyword, Name, Number, Text};
        assert_eq!(coloured(&FALSE, "'\"1{\"}"), [("'\"", Text), ("1", Number), ("{\"}", Comment)]);
        assert_eq!(coloured(&Syntax::C, r#"put("\"/*");"#), [("put", Name), (r#""\"/*""#, Text)]);
        assert_eq!(coloured(&FORTH, ": a( 2dup ;"), [(":", Keyword), ("a(", Name), (";", Keyword)]);
    }

    proptest! {
        #[test]
        fn the_tokens_are_the_whole_text(text in r#"[ \n"'`{}()/*\\$#a1é😀]{0,30}"#) {
            let languages = Language::ALL.iter().map(|&language| Syntax::of(language));
            for syntax in languages.chain([&Syntax::C]) {
                let tokens = syntax.tokens(&text, 0).into_iter().map(|(range, _)| &text[range]);
                prop_assert_eq!(&tokens.collect::<String>(), &text);
            }
        }
    }
}
