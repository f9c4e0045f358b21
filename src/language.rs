//! The languages that bfc compiles.

use std::fmt;

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Classic FALSE.
    False,
    /// FALSE with floats, text, named variables and nested stacks.
    Falsish,
    /// Forth-2012.
    Forth,
    /// A small Forth dialect whose few conflicting words override Forth-2012's.
    ForthCard,
    /// Classic Brainfuck.
    Brainfuck,
    /// Brainfuck with registers, a stack, conditionals and functions.
    BrainfuckExt,
    /// BogusForth 0.8.4.
    BogusForth,
    /// $0M.
    Som,
}

impl Language {
    /// Every language, in the order that `bfc languages` lists them.
    pub const ALL: &[Language] = &[
        Language::False,
        Language::Falsish,
        Language::Forth,
        Language::ForthCard,
        Language::Brainfuck,
        Language::BrainfuckExt,
        Language::BogusForth,
        Language::Som,
    ];

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Language::False => "false",
            Language::Falsish => "falsish",
            Language::Forth => "forth",
            Language::ForthCard => "forth-card",
            Language::Brainfuck => "brainfuck",
            Language::BrainfuckExt => "brainfuck-ext",
            Language::BogusForth => "bogusforth",
            Language::Som => "som",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Language> {
        Language::ALL.iter().copied().find(|language| language.name() == name)
    }

    pub(crate) fn is_forth(self) -> bool {
        matches!(self, Language::Forth | Language::ForthCard)
    }

    pub(crate) fn can_export(self) -> bool {
        matches!(self, Language::False | Language::Forth | Language::ForthCard)
    }

    /// The extensions of its files, without the dot. Languages may share one.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::False => &["f", "false", "fal", "df", "fls"],
            Language::Falsish => &["fls", "f", "false", "fal", "df"],
            Language::Forth | Language::ForthCard => {
                &["fs", "fth", "4th", "f", "fr", "frt", "forth", "gforth"]
            }
            Language::Brainfuck => &["b", "bf"],
            Language::BrainfuckExt => &["bfx", "b", "bf"],
            Language::BogusForth => &["bf"],
            Language::Som => &["som"],
        }
    }
}

/// The name as people write it.
impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Language::False => "FALSE",
            Language::Falsish => "Falsish",
            Language::Forth => "Forth",
            Language::ForthCard => "Forth (card dialect)",
            Language::Brainfuck => "Brainfuck",
            Language::BrainfuckExt => "extended Brainfuck",
            Language::BogusForth => "BogusForth",
            Language::Som => "$0M",
        })
    }
}
