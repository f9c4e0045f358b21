//! The invariants of the stack IR, which front ends must keep and the specialiser relies on.

use std::collections::HashSet;

use super::{Block, Code, Constant, Label, Op, OpKind, Primitive, Program, Slot};
use crate::backend::verify::{Verdict, after, require};
use crate::diagnostic::Result;

pub fn verify(program: &Program, pass: &str) -> Result<()> {
    after(pass, || {
        let mut numbers = HashSet::from([0]);
        let distinct = program.lambdas.iter().all(|lambda| numbers.insert(lambda.number));
        require(distinct, "each lambda has a number of its own, which is not 0")?;
        let fallback = program.call_fallback.iter().map(|kind| kind.clone().at(Default::default()));
        let fallback: Block = fallback.collect();
        let bodies = program.lambdas.iter().map(|lambda| &lambda.body);
        bodies.chain([&program.main, &fallback]).try_for_each(|body| {
            let mut checker = Checker { program, labels: HashSet::new(), set: HashSet::new() };
            checker.block(body, &mut Vec::new(), Exits { breaks: false, returns: true })
        })
    })
}

/// The ways out that the operations of a block may take.
#[derive(Clone, Copy)]
struct Exits {
    breaks: bool,
    returns: bool,
}

/// Follows one lambda in the order of its text.
struct Checker<'a> {
    program: &'a Program,
    labels: HashSet<Label>,
    set: HashSet<Slot>,
}

impl Checker<'_> {
    /// `in_sight` holds the labels of each block around this one.
    fn block(
        &mut self,
        block: &Block,
        in_sight: &mut Vec<HashSet<Label>>,
        exits: Exits,
    ) -> Verdict {
        let label = |op: &Op| if let OpKind::Label(label) = op.kind { Some(label) } else { None };
        in_sight.push(block.iter().filter_map(label).collect());
        block.iter().try_for_each(|op| self.op(op, in_sight, exits))?;
        in_sight.pop();
        Ok(())
    }

    fn op(&mut self, op: &Op, in_sight: &mut Vec<HashSet<Label>>, exits: Exits) -> Verdict {
        let program = self.program;
        let exists = |id: u32, count: usize| require((id as usize) < count, "what is named exists");
        match &op.kind {
            OpKind::Push(Constant::Lambda(id)) | OpKind::Invoke(id) => {
                exists(id.0, program.lambdas.len())
            }
            OpKind::Push(Constant::Text(id)) => exists(id.0, program.texts.len()),
            OpKind::Load(id) | OpKind::Store(id) => exists(id.0, program.variables.len()),
            OpKind::Shuffle(shuffle) => require(
                shuffle.gives.iter().all(|&index| index < shuffle.takes),
                "a shuffle gives only items that it takes",
            ),
            OpKind::Apply(applied) => primitive(applied),
            OpKind::Set(slot) => {
                self.set.insert(*slot);
                exists(slot.0, program.slot_names.len())
            }
            // Code that only a jump back reaches may stand above the `Set`.
            OpKind::Get(slot) => require(
                self.set.contains(slot) || !self.labels.is_empty(),
                "a slot is set by its own lambda before it is got",
            ),
            OpKind::Label(label) => {
                require(self.labels.insert(*label), "a label is unique in its lambda")
            }
            OpKind::Goto(label) => require(
                in_sight.iter().any(|labels| labels.contains(label)),
                "a jump goes to a label of its block or of one around it",
            ),
            OpKind::Break => require(exits.breaks, "a break stands in a loop"),
            OpKind::Return => require(exits.returns, "nothing jumps out of an isolated block"),
            OpKind::Loop(body) => self.block(body, in_sight, Exits { breaks: true, ..exits }),
            OpKind::Isolated(body) => {
                self.block(body, &mut Vec::new(), Exits { breaks: false, returns: false })
            }
            OpKind::ForEachItem { all, each } => {
                let is_straight = all.iter().chain(each).all(|op| op.blocks().next().is_none());
                require(is_straight, "the blocks that work through the stack do not branch")?;
                op.blocks().try_for_each(|block| self.block(block, in_sight, exits))
            }
            _ => op.blocks().try_for_each(|block| self.block(block, in_sight, exits)),
        }
    }
}

fn primitive(applied: &Primitive) -> Verdict {
    let shape = |primitive: &Primitive| (primitive.inputs.len(), primitive.outputs.len());
    let fits = match applied.code {
        Code::Function(_) => true,
        Code::Infix(_) => shape(applied) == (2, 1),
        Code::Prefix(_) | Code::Cast(_) | Code::Identity => shape(applied) == (1, 1),
    };
    require(fits, "an operator has as many inputs as C gives it, and one output")?;
    require(applied.fold.is_none() || applied.outputs.len() == 1, "what folds has one output")?;
    applied.shortcuts.iter().try_for_each(|shortcut| {
        require(shape(shortcut) == shape(applied), "a shortcut takes and gives as many items")?;
        primitive(shortcut)
    })
}

#[cfg(test)]
mod tests {
    use super::super::{Dialect, Kinds, LambdaId, Shuffle};
    use super::*;

    static DIALECT: Dialect = Dialect::new("test", Kinds::INT, &Primitive::call("f", &[], &[]));
    static LONELY_SUM: Primitive = Primitive::new(Code::Infix("+"), &[], &[]);

    #[test]
    fn each_broken_invariant_is_named() {
        let block = |kind: OpKind| vec![kind.at(Default::default())];
        for (kind, invariant) in [
            (OpKind::Invoke(LambdaId(0)), "exists"),
            (OpKind::Shuffle(Shuffle { takes: 1, gives: &[1] }), "a shuffle"),
            (OpKind::Apply(&LONELY_SUM), "an operator"),
            (OpKind::Get(Slot(0)), "a slot"),
            (OpKind::Goto(Label(0)), "a jump"),
            (OpKind::Loop(block(OpKind::Isolated(block(OpKind::Break)))), "a break"),
            (OpKind::Isolated(block(OpKind::Return)), "isolated"),
        ] {
            let program = Program { main: block(kind), ..Program::new(&DIALECT) };
            let message = verify(&program, "a test").unwrap_err().message;
            assert!(message.contains(invariant), "{message}");
        }
    }
}
