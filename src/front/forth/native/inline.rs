//! Puts small words that take or give floats in place of their calls.
//!
//! The optimiser passes cells between functions as arguments and results, but floats on the stack
//! in memory. Within one function they are C locals.

use std::collections::HashMap;
use std::rc::Rc;

use super::instruction::Body;
use super::survey::{Survey, callees};
use crate::front::forth::dictionary::Words;
use crate::source::Span;
use crate::stack::ir::{Block, Label, OpKind};

/// How many instructions an inlined word may have, with those that are inlined in it.
const MAX_WEIGHT: usize = 120;

/// How many words may be inlined one within another.
const MAX_DEPTH: usize = 12;

pub struct Inliner {
    is_on: bool,
    /// For each word that is inlined, its weight.
    weights: HashMap<i64, Option<usize>>,
    /// Above every label of a definition, which is the index of an instruction.
    next_label: u32,
}

impl Inliner {
    pub fn new(is_on: bool) -> Inliner {
        Inliner { is_on, weights: HashMap::new(), next_label: u32::MAX / 2 }
    }

    /// The body of a word, if that is to be put in place of its call.
    pub fn body(&mut self, words: Words, survey: &mut Survey, xt: i64) -> Option<Rc<Body>> {
        self.weight(words, survey, xt, 0)?;
        survey.decoder.body(words, xt).ok()
    }

    fn weight(
        &mut self,
        words: Words,
        survey: &mut Survey,
        xt: i64,
        depth: usize,
    ) -> Option<usize> {
        if let Some(&weight) = self.weights.get(&xt) {
            return weight;
        }
        self.weights.insert(xt, None);
        if !self.is_on || depth == MAX_DEPTH || survey.definition(words, xt).floats == (0, 0) {
            return None;
        }
        let body = survey
            .decoder
            .body(words, xt)
            .ok()
            .filter(|body| callees(body).all(|callee| callee != xt))?;
        let inner: usize =
            callees(&body).filter_map(|callee| self.weight(words, survey, callee, depth + 1)).sum();
        let weight = Some(body.instructions.len() + inner).filter(|&weight| weight <= MAX_WEIGHT);
        self.weights.insert(xt, weight);
        weight
    }

    /// Gives a definition's block labels of its own, and makes its returns jump to its end.
    pub fn embed(&mut self, block: &mut Block, span: Span) {
        let mut labels = HashMap::new();
        self.relabel(block, &mut labels);
        block.extend(labels.get(&None).map(|&end| OpKind::Label(end).at(span)));
    }

    /// `None` stands for the end.
    fn relabel(&mut self, block: &mut Block, labels: &mut HashMap<Option<Label>, Label>) {
        for op in block {
            let mut fresh = |old| {
                *labels.entry(old).or_insert_with(|| {
                    self.next_label += 1;
                    Label(self.next_label)
                })
            };
            match op.kind {
                OpKind::Label(old) => op.kind = OpKind::Label(fresh(Some(old))),
                OpKind::Goto(old) => op.kind = OpKind::Goto(fresh(Some(old))),
                OpKind::Return => op.kind = OpKind::Goto(fresh(None)),
                _ => op.blocks_mut().for_each(|inner| self.relabel(inner, labels)),
            }
        }
    }
}
