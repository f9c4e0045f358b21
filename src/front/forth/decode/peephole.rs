//! Rewrites the idioms whose parts have no fixed stack effect, though the whole has one, and the
//! calls that can be jumps.

use super::instruction::{Body, Guard, Instruction, Op, Origin, Role, Value};
use crate::front::forth::kernel::Control;
use crate::front::forth::kernel::world::{RAISE, THROW};
use crate::stack::arithmetic::NOT;

/// `expand` gives the operations of a token, and may set the flag that it is given to say that
/// they use the compiler. `dup_if_nonzero` is the token of `?dup`.
pub fn simplify(
    body: &mut Body,
    dup_if_nonzero: i64,
    mut expand: impl FnMut(i64, &mut bool) -> Option<Vec<Op>>,
) {
    let is_target = body.jump_targets();
    let old = std::mem::take(&mut body.instructions);
    let mut index = 0;
    while let Some(first) = old.get(index) {
        // An idiom has up to three instructions, and no jump may lead into it.
        let run = 1 + is_target[index + 1..].iter().take(2).take_while(|is| !**is).count();
        let ops: Vec<&Op> =
            old[index..index + run].iter().map(|instruction| &instruction.op).collect();
        let (length, new) = match ops[..] {
            [&Op::Call(xt), &Op::JumpIfZero(target, _), ..] if xt == dup_if_nonzero => {
                (2, vec![Op::JumpIfZero(target, Guard::KeepsNonzero)])
            }
            [&Op::Call(xt), &Op::Apply(test), &Op::JumpIfZero(target, _)]
                if xt == dup_if_nonzero && test.code == NOT.code =>
            {
                (3, vec![Op::JumpIfZero(target, Guard::JumpsOnNonzero)])
            }
            [&Op::Literal(Value { number, origin: Origin::Cell(cell) }), next, ..] => {
                let Some((role, ops)) =
                    known_operand(number, next, |xt| expand(xt, &mut body.names_compiler))
                else {
                    body.instructions.push(first.clone());
                    index += 1;
                    continue;
                };
                // The C now depends on this very value, so a pattern must compare it.
                body.cells.push((cell, role));
                (2, ops)
            }
            _ => (1, vec![first.op.clone()]),
        };
        let Instruction { place, address, depth, .. } = *first;
        // The new operations leave the return stack as the old ones did.
        _ = body.append(new, place, address, depth);
        index += length;
    }
}

/// Makes a loop of each call that a word makes of itself just before it returns.
pub fn loop_tail_calls(body: &mut Body, own: i64) {
    /// The `else`s of nested `if`s jump one to the other.
    const MAX_JUMPS: usize = 32;
    let op = |index: usize| body.instructions.get(index).map(|instruction| &instruction.op);
    let returns_from = |index: usize| {
        let mut path = std::iter::successors(op(index), |next| match next {
            Op::Jump(target) => op(body.index_of(*target)),
            _ => None,
        });
        path.by_ref().take(MAX_JUMPS).any(|op| matches!(op, Op::Exit))
    };
    // The callee may have been given the address of a local.
    let is_tail_call = |&index: &usize| {
        matches!(op(index), Some(&Op::Call(xt)) if xt == own)
            && body.frame.is_none()
            && returns_from(index + 1)
    };
    let calls = Vec::from_iter((0..body.instructions.len()).filter(is_tail_call));
    for index in calls.into_iter().rev() {
        let call = Instruction { op: Op::TailCall, ..body.instructions[index] };
        body.instructions[index].op = Op::Jump(0);
        body.instructions.insert(index, call);
    }
}

/// What a literal and the operation after it come to, and what that asks of the literal's cell.
fn known_operand(
    number: i64,
    next: &Op,
    expand: impl FnOnce(i64) -> Option<Vec<Op>>,
) -> Option<(Role, Vec<Op>)> {
    match next {
        Op::Control(Control::Execute) => {
            let ops = expand(number)?;
            let is_balanced =
                ops.iter().try_fold(0, |depth, op| op.return_depth_after(depth)) == Ok(0);
            is_balanced.then_some((Role::Token, ops))
        }
        // Known never to return, it takes no part in the stack effect of its branch.
        _ if next.applies(&THROW) && number != 0 => {
            Some((Role::Fixed, vec![Op::number(number), Op::Apply(&RAISE)]))
        }
        _ => None,
    }
}
