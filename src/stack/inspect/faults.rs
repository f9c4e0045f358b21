//! The commands that fail on every path, and the words for that.

use std::collections::{BTreeMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack::ir::{Dialect, Kinds};

/// What one walk has seen of its commands. A loop's body is walked several times, on ever less
/// knowledge, so only the end of the walk can tell what holds on all paths.
#[derive(Default)]
pub struct Verdicts {
    faults: BTreeMap<Span, Fault>,
    passed: HashSet<Span>,
    /// `None` once a command has been seen to give no cause for doubt.
    doubts: BTreeMap<Span, Option<Diagnostic>>,
    /// Whether a path has ended otherwise than in a fault.
    pub has_other_end: bool,
}

#[derive(Clone)]
pub struct Fault {
    pub message: String,
    pub label: String,
    /// The command inside a callee that fails.
    pub cause: Span,
}

impl Verdicts {
    pub fn fail(&mut self, span: Span, fault: Fault) {
        self.faults.insert(span, fault);
    }

    pub fn pass(&mut self, span: Span) {
        self.passed.insert(span);
    }

    pub fn doubt(&mut self, span: Span, doubt: Option<Diagnostic>) {
        let earlier = self.doubts.entry(span).or_insert_with(|| doubt.clone());
        earlier.take_if(|_| doubt.is_none());
    }

    /// Takes over the doubts of the walk through a callee.
    pub fn adopt_doubts(&mut self, callee: &mut Verdicts) {
        std::mem::take(&mut callee.doubts)
            .into_iter()
            .for_each(|(span, doubt)| self.doubt(span, doubt));
    }

    pub fn certain_faults(&self) -> impl Iterator<Item = (Span, &Fault)> {
        self.faults
            .iter()
            .filter(|(span, _)| **span == Span::NONE || !self.passed.contains(span))
            .map(|(&span, fault)| (span, fault))
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let faults = self.certain_faults().map(|(span, fault)| {
            let cause = if fault.cause == span { Span::NONE } else { fault.cause };
            Diagnostic::warning(&fault.message)
                .at(span)
                .label(&fault.label)
                .also(cause, "it fails here")
        });
        let doubts = self.doubts.iter().filter_map(|(&span, doubt)| Some(doubt.clone()?.at(span)));
        faults.chain(doubts).filter(|warning| warning.span != Some(Span::NONE))
    }
}

impl Fault {
    fn new(message: impl Into<String>, label: impl Into<String>) -> Fault {
        Fault { message: message.into(), label: label.into(), cause: Span::NONE }
    }

    pub fn underflow(stack: &str, wanted: usize, found: isize) -> Fault {
        let items = if wanted == 1 { "an item".to_owned() } else { format!("{wanted} items") };
        let label = match found {
            0 => format!("this needs {items}, and the {stack} is empty"),
            _ => format!("this needs {items}, and the {stack} has {found}"),
        };
        Fault::new(format!("{stack} underflow"), label)
    }

    pub fn zero_divisor() -> Fault {
        Fault::new("division by zero", "the divisor is always 0 here")
    }

    pub fn wrong_kind(wanted: Kinds, found: Kinds, dialect: &Dialect) -> Fault {
        let [wanted, found] = [wanted, found].map(|kinds| nouns(kinds, dialect));
        Fault::new(format!("wrong type: expected {wanted}, found {found}"), ALWAYS)
    }

    pub fn wrong_operands(found: [Kinds; 2], dialect: &Dialect) -> Fault {
        let [first, second] = found.map(|kinds| nouns(kinds, dialect));
        Fault::new(format!("wrong type: this cannot take {first} and {second}"), ALWAYS)
    }

    /// The same fault, seen from a call that leads to it.
    pub fn through_call(&self, span: Span) -> Fault {
        let cause = if self.cause == Span::NONE { span } else { self.cause };
        Fault { cause, ..Fault::new(&self.message, "this call always fails") }
    }
}

const ALWAYS: &str = "this fails whenever it runs";

fn nouns(kinds: Kinds, dialect: &Dialect) -> String {
    let nouns = Vec::from_iter(
        dialect.nouns.iter().filter(|noun| kinds.contains(noun.0)).map(|noun| noun.1),
    );
    match nouns.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => nouns.concat(),
    }
}
