//! Lays the system's source out as a dictionary, without running any of it.
//!
//! The source is a plain subset of Forth with a few directives. All its names are distinct, so a
//! word may be used before it is defined.

use super::{System, Word};
use crate::diagnostic::{Diagnostic, Result};
use crate::front::forth::kernel::layout::*;
use crate::front::forth::kernel::{self, Kind};

/// A token of the system's source.
pub struct Token {
    /// The name of its rule in the grammar.
    pub rule: &'static str,
    pub text: &'static str,
    /// What the word parses, if it is one that does.
    pub argument: &'static str,
}

pub type Tokens<'a> = &'a mut dyn Iterator<Item = Token>;

/// A cell that waits for the token of a word.
pub enum Reference {
    Token,
    /// The word that carries out the compilation semantics of the token before it.
    Postponer,
}

pub struct Assembler {
    pub system: System,
    /// The dictionary, from its start.
    pub code: Vec<u8>,
    pub references: Vec<(i64, &'static str, Reference)>,
    latest: i64,
    newest: i64,
    /// The free space for the variables of the library, those of the compiler, and steady ones.
    next_variable: [i64; 3],
    in_compiler: bool,
    is_public: bool,
}

pub fn mistake(message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::bug(format!("the source of the Forth system is wrong: {message}"))
}

pub fn next_name(tokens: Tokens) -> Result<&'static str> {
    Ok(tokens.next().ok_or_else(|| mistake("a name is missing"))?.text)
}

/// The value of an integer or a character.
pub fn number(token: &Token) -> Option<i64> {
    match (token.rule, token.text.strip_prefix('$')) {
        ("character", _) => Some(token.text.as_bytes()[1].into()),
        ("integer", Some(digits)) => i64::from_str_radix(digits, 16).ok(),
        ("integer", None) => token.text.parse().ok(),
        _ => None,
    }
}

impl Assembler {
    pub fn new() -> Assembler {
        let mut assembler = Assembler {
            system: System::default(),
            code: Vec::new(),
            references: Vec::new(),
            latest: 0,
            newest: 0,
            next_variable: [LIBRARY_VARIABLES, COMPILER_VARIABLES, STEADY_VARIABLES],
            in_compiler: false,
            is_public: false,
        };
        for (kind, row) in kernel::rows() {
            assembler.is_public = row.is_public();
            assembler.primitive(row.name, kind);
        }
        // The public ones are addresses in the compiler's memory, so naming one uses the compiler.
        let private = Vec::from_iter(CONSTANTS.iter().copied().chain(kernel::foreign::constants()));
        for (constants, is_public) in [(&private[..], false), (PUBLIC_CONSTANTS, true)] {
            (assembler.is_public, assembler.in_compiler) = (is_public, is_public);
            constants.iter().for_each(|&(name, value)| assembler.constant(name, value));
        }
        assembler
    }

    pub fn file(&mut self, file: &'static str, in_compiler: bool) -> Result<()> {
        (self.in_compiler, self.is_public) = (in_compiler, true);
        let tokens: Tokens = &mut file.lines().map(|line| {
            let mut fields = line.splitn(3, '\t');
            let [rule, text, argument] = [(); 3].map(|()| fields.next().unwrap_or_default());
            Token { rule, text, argument }
        });
        let mut value = 0;
        while let Some(token) = tokens.next() {
            match token.text {
                "internal" | "external" => self.is_public = token.text == "external",
                "compiler" => self.in_compiler = true,
                "immediate" => *self.byte(self.newest + COUNT_FIELD) |= FLAG_IMMEDIATE,
                "compile-only" => self.add_trait(self.newest, COMPILE_ONLY_TRAIT),
                "state-smart" => self.add_trait(self.newest, STATE_SMART_TRAIT),
                "in-root" => self.add_trait(self.newest, IN_ROOT_TRAIT),
                "block-word" => self.add_trait(self.newest, BLOCKS_TRAIT),
                "control-word" => self.add_trait(self.newest, SHARED_CONTROL_TRAIT),
                "alias" => {
                    let xt = self.header(next_name(tokens)?, Kind::Alias as i64);
                    let model = next_name(tokens)?;
                    self.references.push((xt + EXTRA_FIELD, model, Reference::Token));
                }
                "constant" => self.constant(next_name(tokens)?, value),
                "value" => {
                    self.header(next_name(tokens)?, Kind::Value as i64);
                    self.lay(value);
                }
                "buffer:" => self.buffer(next_name(tokens)?, value, self.in_compiler.into()),
                "variable" => self.buffer(next_name(tokens)?, CELL, self.in_compiler.into()),
                "steady:" => self.buffer(next_name(tokens)?, value, 2),
                "primitive" => {
                    let (name, model) = (next_name(tokens)?, next_name(tokens)?);
                    let kind = self.get(self.token_of(model)? + KIND_FIELD);
                    self.primitive(name, kind);
                }
                ":" => self.colon(token.argument, tokens)?,
                text => value = number(&token).ok_or_else(|| mistake(format!("stray {text}")))?,
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<System> {
        // References are resolved by name only now, so a second definition would capture them all.
        let is_hidden = |(xt, word): &(&i64, &Word)| self.system.tokens[word.name] != **xt;
        if self.system.tokens.len() != self.system.words.len()
            && let Some((_, word)) = self.system.words.iter().find(is_hidden)
        {
            return Err(mistake(format!("{} is defined twice", word.name)));
        }
        for (address, name, reference) in std::mem::take(&mut self.references) {
            let xt = self.token_of(name)?;
            let is_immediate = *self.byte(xt + COUNT_FIELD) & FLAG_IMMEDIATE != 0;
            let cell = match reference {
                Reference::Token => xt,
                Reference::Postponer if is_immediate => self.token_of("execute")?,
                Reference::Postponer => self.token_of("compile,")?,
            };
            self.set(address, cell);
        }
        // A row of the kernel has no place for a trait.
        self.add_trait(self.token_of("exit")?, COMPILE_ONLY_TRAIT);
        self.system.end = self.here();
        self.system.image.write(DICTIONARY, &self.code);
        self.system.image.write(LATEST, &self.latest.to_le_bytes());
        (self.system.base, self.system.here) =
            (self.system.variable("base"), self.system.variable("dp"));
        Ok(self.system)
    }

    fn token_of(&self, name: &str) -> Result<i64> {
        self.system.tokens.get(name).copied().ok_or_else(|| mistake(format!("undefined {name}")))
    }

    pub fn here(&self) -> i64 {
        DICTIONARY + self.code.len() as i64
    }

    pub fn lay(&mut self, cell: i64) {
        self.code.extend(cell.to_le_bytes());
    }

    fn byte(&mut self, address: i64) -> &mut u8 {
        &mut self.code[(address - DICTIONARY) as usize]
    }

    fn get(&self, address: i64) -> i64 {
        let bytes = self.code[(address - DICTIONARY) as usize..].first_chunk();
        bytes.map_or(0, |bytes| i64::from_le_bytes(*bytes))
    }

    pub fn set(&mut self, address: i64, cell: i64) {
        self.code[(address - DICTIONARY) as usize..][..8].copy_from_slice(&cell.to_le_bytes());
    }

    fn add_trait(&mut self, xt: i64, bit: i64) {
        self.set(xt + TRAITS_FIELD, self.get(xt + TRAITS_FIELD) | bit);
    }

    /// Only a public word's header has a link. A hidden primitive keeps its name, for `see`.
    pub fn header(&mut self, name: &'static str, kind: i64) -> i64 {
        let xt = self.here() - TRAITS_FIELD;
        self.code.resize((xt + BODY - DICTIONARY) as usize, 0);
        self.set(xt + KIND_FIELD, kind);
        if self.is_public || kind > Kind::Alias as i64 {
            self.set(xt + TRAITS_FIELD, name.len() as i64);
            let counted = [name.len() as u8].into_iter().chain(name.bytes());
            counted.zip(xt + COUNT_FIELD..).for_each(|(byte, address)| *self.byte(address) = byte);
        }
        if self.is_public {
            self.set(xt, self.latest);
            self.set(xt + EARLIER_FIELD, self.latest);
            self.latest = xt;
        }
        let in_compiler = self.in_compiler;
        self.system.tokens.insert(name, xt);
        let word = Word { name, in_compiler, comment: "", end: xt + BODY, locals: Vec::new() };
        self.system.words.insert(xt, word);
        self.newest = xt;
        xt
    }

    fn primitive(&mut self, name: &'static str, kind: i64) {
        let xt = self.header(name, kind);
        *self.byte(xt + COUNT_FIELD) |= FLAG_PRIMITIVE;
        // Programs that walk the dictionary expect a primitive's first cell to be its token.
        self.lay(xt);
    }

    fn constant(&mut self, name: &'static str, value: i64) {
        self.header(name, Kind::Constant as i64);
        self.lay(value);
    }

    /// The system's data lies apart from its dictionary, which most binaries do not have.
    fn buffer(&mut self, name: &'static str, bytes: i64, area: usize) {
        let next = &mut self.next_variable[area];
        let address = std::mem::replace(next, *next + aligned(bytes));
        self.constant(name, address);
        self.system.data_names.insert(address, name.to_owned());
        self.system.variables.extend((bytes == CELL).then_some(address));
    }
}
