//! Assembles one colon definition of the system's source.

use super::assembler::{Assembler, Reference, Token, Tokens, mistake, next_name, number};
use crate::diagnostic::Result;
use crate::front::forth::kernel::Kind;
use crate::front::forth::kernel::layout::{EXTRA_FIELD, aligned};

/// The state of the definition being assembled.
struct Definition<'a> {
    assembler: &'a mut Assembler,
    /// The addresses of open branches and of the places that loops go back to.
    open: Vec<i64>,
    locals: Vec<String>,
}

impl Assembler {
    pub fn colon(&mut self, name: &'static str, tokens: Tokens) -> Result<()> {
        let xt = self.header(name, Kind::Colon as i64);
        let mut definition = Definition { assembler: self, open: Vec::new(), locals: Vec::new() };
        let mut comment = "";
        loop {
            let token = tokens.next().ok_or_else(|| mistake(format!("{name} has no end")))?;
            match (token.rule, token.text) {
                (_, ";") => break,
                ("comment", text) => comment = text,
                _ => definition.token(&token, tokens)?,
            }
        }
        definition.calls(&["exit"]);
        let Definition { open, locals, .. } = definition;
        if !open.is_empty() {
            return Err(mistake(format!("{name} leaves a structure open")));
        }
        self.set(xt + EXTRA_FIELD, locals.len() as i64);
        let here = self.here();
        if let Some(word) = self.system.words.get_mut(&xt) {
            (word.end, word.locals, word.comment) = (here, locals, comment);
        }
        Ok(())
    }
}

impl Definition<'_> {
    fn token(&mut self, token: &Token, tokens: Tokens) -> Result<()> {
        let argument = token.argument;
        match (token.rule, token.text) {
            ("string", "s\"") => self.text("(s\")", argument.as_bytes()),
            ("string", "s\\\"") => self.text("(s\")", &unescape(argument)),
            ("string", _) => self.text("(.\")", argument.as_bytes()),
            ("quotation", "[']") => self.calls(&["lit", argument]),
            ("quotation", "postpone") => {
                self.calls(&["lit", argument]);
                // Whether the word is immediate is known only once all files have been read.
                self.refer(argument, Reference::Postponer);
            }
            ("float", _) => {
                let value: f64 = token.text.trim_end_matches('e').parse().map_err(mistake)?;
                self.with_operand("(flit)", value.to_bits() as i64);
            }
            _ => match number(token) {
                Some(value) => self.with_operand("lit", value),
                None => self.name(token.text, tokens)?,
            },
        }
        Ok(())
    }

    fn name(&mut self, name: &'static str, tokens: Tokens) -> Result<()> {
        match name {
            "{:" => self.declare_locals(tokens)?,
            "to" => {
                let cell =
                    self.local(next_name(tokens)?).ok_or_else(|| mistake("no such local"))?;
                self.with_operand("(local!)", cell);
            }
            "if" => self.forward("(0branch)"),
            "then" => self.land()?,
            "else" | "while" => {
                let outer = self.close()?;
                self.forward(if name == "else" { "(branch)" } else { "(0branch)" });
                // `while` leaves its branch under the `begin`, which `repeat` needs first.
                self.open.push(outer);
                if name == "else" {
                    self.land()?;
                }
            }
            "begin" => self.open.push(self.assembler.here()),
            "until" => self.back("(0branch)")?,
            "repeat" => self.back("(branch)").and_then(|()| self.land())?,
            "?do" => {
                self.calls(&["2>r", "2r@", "<>"]);
                self.forward("(0branch)");
                self.open.push(self.assembler.here());
            }
            "loop" => {
                self.calls(&["(loop)"]);
                self.back("(0branch)").and_then(|()| self.land())?;
                self.calls(&["unloop"]);
            }
            _ => match self.local(name) {
                Some(cell) => self.with_operand("(local@)", cell),
                None => self.calls(&[name]),
            },
        }
        Ok(())
    }

    fn local(&self, name: &str) -> Option<i64> {
        self.locals.iter().position(|local| local == name).map(|cell| cell as i64)
    }

    /// The locals after a bar start as zero.
    fn declare_locals(&mut self, tokens: Tokens) -> Result<()> {
        let (first, mut zeroed) = (self.locals.len(), false);
        loop {
            match next_name(tokens)? {
                ":}" => break,
                "|" => zeroed = true,
                name => {
                    self.locals.push(name.to_owned());
                    if zeroed {
                        self.with_operand("lit", 0);
                    }
                }
            }
        }
        // The last local named takes the top of the stack.
        (first..self.locals.len())
            .rev()
            .for_each(|cell| self.with_operand("(local!)", cell as i64));
        Ok(())
    }

    fn refer(&mut self, name: &'static str, reference: Reference) {
        self.assembler.references.push((self.assembler.here(), name, reference));
        self.assembler.lay(0);
    }

    fn calls(&mut self, names: &[&'static str]) {
        names.iter().for_each(|name| self.refer(name, Reference::Token));
    }

    fn with_operand(&mut self, name: &'static str, operand: i64) {
        self.calls(&[name]);
        self.assembler.lay(operand);
    }

    fn text(&mut self, name: &'static str, bytes: &[u8]) {
        self.with_operand(name, bytes.len() as i64);
        let code = &mut self.assembler.code;
        code.extend(bytes);
        code.resize(aligned(code.len() as i64) as usize, 0);
    }

    fn close(&mut self) -> Result<i64> {
        self.open.pop().ok_or_else(|| mistake("a control word has no partner"))
    }

    fn forward(&mut self, branch: &'static str) {
        self.calls(&[branch]);
        self.open.push(self.assembler.here());
        self.assembler.lay(0);
    }

    fn land(&mut self) -> Result<()> {
        let offset_cell = self.close()?;
        self.assembler.set(offset_cell, self.assembler.here() - offset_cell);
        Ok(())
    }

    fn back(&mut self, branch: &'static str) -> Result<()> {
        let target = self.close()?;
        self.calls(&[branch]);
        self.assembler.lay(target - self.assembler.here());
        Ok(())
    }
}

/// The system's source has no escapes but `\xHH`, and no other text among them.
fn unescape(text: &str) -> Vec<u8> {
    text.split("\\x").filter_map(|digits| u8::from_str_radix(digits, 16).ok()).collect()
}
