//! Decodes each definition once, after those that it calls.

use std::collections::HashMap;
use std::rc::Rc;

use super::instruction::{Body, Obstacle, Op};
use super::returns::{Levels, Sketch};
use super::{frames, paths, peephole};
use crate::front::forth::dictionary::Words;

pub type Decoded = Result<Rc<Body>, Obstacle>;

#[derive(Default)]
pub struct Decoder {
    bodies: HashMap<i64, Decoded>,
    /// For each definition that does not decode, how many levels of callers need return addresses.
    levels: HashMap<i64, Levels>,
    /// Of the tokens that may be executed, the one that needs most of them.
    worst_token: Option<(i64, Levels)>,
}

impl Decoder {
    /// A decoder for a program that may execute these tokens.
    pub fn for_tokens(words: Words, tokens: impl Iterator<Item = i64>) -> Decoder {
        let mut first = Decoder::default();
        let levels = tokens.map(|xt| (xt, first.levels_of_token(words, xt)));
        match levels.filter(|&(_, levels)| levels > 0).max_by_key(|&(_, levels)| levels) {
            None => first,
            worst_token => Decoder { worst_token, ..Decoder::default() },
        }
    }

    /// The body of a colon definition. Chains of calls may be long, so this does not recurse.
    pub fn body(&mut self, words: Words, xt: i64) -> Decoded {
        let mut pending = vec![(xt, None)];
        while let Some((word, sketch)) = pending.pop() {
            match sketch {
                Some(sketch) => self.decode(words, word, &sketch),
                None if self.bodies.contains_key(&word) => {}
                None => {
                    // This answers the words that call it while it is being read.
                    self.bodies.insert(word, Err(Obstacle::NotCode));
                    let sketch = Sketch::of(self, words, word);
                    let callees: Vec<_> = sketch.callees().map(|callee| (callee, None)).collect();
                    pending.push((word, Some(sketch)));
                    pending.extend(callees);
                }
            }
        }
        self.bodies[&xt].clone()
    }

    fn decode(&mut self, words: Words, xt: i64, sketch: &Sketch) {
        let body = sketch.obstacle().map_or_else(|| self.read_body(words, xt), Err);
        let body = body.map_err(|obstacle| sketch.explain(obstacle));
        if let Err(obstacle) = body {
            self.levels.insert(xt, sketch.levels(self, obstacle));
        }
        self.bodies.insert(xt, body.map(Rc::new));
    }

    fn read_body(&mut self, words: Words, xt: i64) -> Result<Body, Obstacle> {
        let mut body = paths::follow(self, words, xt)?;
        peephole::simplify(&mut body, words.system.xt("?dup"), |token, names_compiler| {
            let mut ops = Vec::new();
            self.expand(words, token, &mut ops, names_compiler).ok()?;
            ops.iter().all(|op| self.hindrance(op).is_none()).then_some(ops)
        });
        if let Some((obstacle, _)) = body.ops().find_map(|op| self.hindrance(op)) {
            return Err(obstacle);
        }
        frames::place_locals(&mut body, words, xt)?;
        peephole::loop_tail_calls(&mut body, xt);
        Ok(body)
    }

    /// The body of a definition that would only run this token.
    pub fn call_of(&mut self, words: Words, xt: i64) -> Result<Body, Obstacle> {
        let (mut body, mut ops) = (Body::default(), Vec::new());
        self.expand(words, xt, &mut ops, &mut body.names_compiler)?;
        if ops.iter().any(Op::names_stack) {
            return Err(Obstacle::StackPointers);
        }
        // A word such as `>r` would leave an item where the return address belongs.
        if body.append(ops, 0, 0, 0)? != 0 {
            return Err(Obstacle::ReturnStack);
        }
        Ok(body)
    }

    fn levels_of_token(&mut self, words: Words, xt: i64) -> Levels {
        match self.call_of(words, xt) {
            // It works on the return stack of the word that executes it, and may leave that word.
            Err(Obstacle::ReturnStack) => 2,
            Err(_) => 0,
            Ok(body) => {
                super::callees(&body).for_each(|callee| _ = self.body(words, callee));
                let hindrances = body.ops().filter_map(|op| self.hindrance(op));
                hindrances.map(|(_, levels)| levels).max().unwrap_or(0)
            }
        }
    }

    /// Whether a word is balanced only together with its callers, and so belongs in their code.
    pub(super) fn reaches_out(&self, xt: i64) -> bool {
        matches!(self.bodies.get(&xt), Some(Err(Obstacle::ReturnStack)))
    }

    /// Why an operation cannot stand in native code, and for how many levels of calls that holds.
    pub(super) fn hindrance(&self, op: &Op) -> Option<(Obstacle, Levels)> {
        match *op {
            Op::Call(xt) => {
                let levels = self.levels.get(&xt).filter(|&&levels| levels > 0)?;
                Some((Obstacle::Calls(xt), *levels))
            }
            _ if op.executes() => {
                self.worst_token.map(|(xt, levels)| (Obstacle::MayExecute(xt), levels))
            }
            _ => None,
        }
    }
}
