//! Puts small words that take or give floats in place of their calls.
//!
//! The optimiser passes cells between functions as arguments and results, but floats on the stack
//! in memory. Within one function they are C locals.

use std::collections::HashMap;

use crate::front::forth::ast::Ast;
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

    /// Whether a word is to be put in place of its call.
    pub fn takes(&mut self, ast: &Ast, xt: i64) -> bool {
        self.weight(ast, xt, 0).is_some()
    }

    fn weight(&mut self, ast: &Ast, xt: i64, depth: usize) -> Option<usize> {
        if let Some(&weight) = self.weights.get(&xt) {
            return weight;
        }
        // This answers a word that comes back to itself through others.
        self.weights.insert(xt, None);
        let word =
            ast.words.get(&xt).filter(|word| word.passes_floats && !word.callees.contains(&xt));
        let word = word.filter(|_| self.is_on && depth < MAX_DEPTH)?;
        let inner: usize =
            word.callees.iter().filter_map(|&callee| self.weight(ast, callee, depth + 1)).sum();
        let weight = Some(word.size + inner).filter(|&weight| weight <= MAX_WEIGHT);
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
