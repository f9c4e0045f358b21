//! The invariants of the tape IR, which each pass must keep and the C generator relies on.

use std::collections::HashSet;

use super::{Function, MAX_PINNED_CELLS, Op, Polynomial, Program, Role, Value};
use crate::backend::verify::{Verdict, after, require};
use crate::c::Code;
use crate::diagnostic::Result;

pub fn verify(program: &Program, pass: &str) -> Result<()> {
    after(pass, || {
        program.functions.iter().enumerate().try_for_each(|(number, one)| {
            require(
                (one.role == Role::Main) == (number == 0),
                "the top level is the first function",
            )?;
            function(one, program)
        })
    })
}

fn function(function: &Function, program: &Program) -> Verdict {
    let (mut labels, mut targets) = (HashSet::new(), HashSet::new());
    for node in function.body.all_nodes() {
        match node.op {
            Op::Label(label) => require(labels.insert(label), "a label is unique in its function")?,
            Op::Goto(label) => _ = targets.insert(label),
            ref other => op(other, program)?,
        }
    }
    require(targets.is_subset(&labels), "a jump stays within its function")
}

fn op(op: &Op, program: &Program) -> Verdict {
    if program.pinned {
        let mut fits = !matches!(op, Op::Move(_) | Op::Seek(_) | Op::Check(_));
        op.each_cell(&mut |cell| fits &= (0..MAX_PINNED_CELLS.into()).contains(&cell));
        require(fits, "without a tape there is no pointer, and each cell is a variable")?;
    }
    let canonical = |value| polynomial(value, program);
    op.values().filter_map(Value::cells).try_for_each(canonical)?;
    match op {
        Op::Update(update) => {
            require(
                update.is_sorted_by(|a, b| a.0 < b.0),
                "an update sets its cells once, in order",
            )?;
            update.iter().try_for_each(|(_, value)| canonical(value))
        }
        Op::Check(check) => check.guard.as_deref().map_or(Ok(()), canonical),
        Op::Act(action) => match (action.primitive.definition().code, action.inputs.len()) {
            (Code::Function(_), _) | (Code::Infix(_), 2) | (Code::Identity, 1) => Ok(()),
            _ => Err("an operator has as many inputs as C gives it"),
        },
        Op::Call(call) => {
            let callee = program.functions.get(call.function).filter(|one| one.role != Role::Main);
            let callee = callee.ok_or("a call names a function other than the top level")?;
            require(
                call.arguments.len() == callee.parameters.len(),
                "each parameter has an argument",
            )?;
            let reporting =
                || callee.body.all_nodes().filter(|node| node.op.has_position()).count();
            let is_part = matches!(callee.role, Role::Part { .. });
            require(!is_part || call.positions.len() == reporting(), "a part is told each position")
        }
        _ => Ok(()),
    }
}

/// Equal values must look alike, or what cancels would stay.
fn polynomial(value: &Polynomial, program: &Program) -> Verdict {
    let (width, terms) = (program.machine.width, value.terms());
    require(value.width() == width, "a value is as wide as a cell")?;
    require(terms.is_sorted_by(|a, b| a.factors < b.factors), "terms are distinct and sorted")?;
    terms.iter().try_for_each(|term| {
        require((1..=width.maximum()).contains(&term.coefficient), "no coefficient wraps or is 0")?;
        require(!term.factors.is_empty() && term.factors.is_sorted(), "a term has sorted factors")?;
        let mut operands = term.factors.iter().flat_map(|factor| factor.operands());
        operands.try_for_each(|operand| polynomial(operand, program))
    })
}

#[cfg(test)]
mod tests {
    use super::super::{Block, Machine, Primitive, Width};
    use super::*;

    #[test]
    fn each_broken_invariant_is_named() {
        let one = |bits| Width::new(bits).constant(1);
        for (op, invariant) in [
            (Op::Goto(1), "a jump"),
            (Op::Update(vec![(1, one(8)), (0, one(8))]), "in order"),
            (Op::Update(vec![(0, one(16))]), "as wide"),
            (Op::act(Primitive::And, Vec::new(), None), "an operator"),
            (Op::Call(Box::default()), "a call"),
        ] {
            let main = Function::new(Role::Main, None, Block::new(vec![op.at(Default::default())]));
            let program = Program::new(vec![main], Machine::new(Default::default()));
            let message = verify(&program, "a test").unwrap_err().message;
            assert!(message.contains(invariant), "{message}");
        }
    }
}
