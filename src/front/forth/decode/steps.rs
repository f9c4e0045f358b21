//! Reads one token of threaded code, with its operands, as operations.

use super::decoder::Decoder;
use super::instruction::{Body, Guard, Instruction, Obstacle, Op, Origin, Role, Value};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::{BODY, CELL, EXTRA_FIELD, aligned};
use crate::front::forth::kernel::memory::FETCH;
use crate::front::forth::kernel::{Action, Behaviour, Control, Kind};

/// A straight word of the library, or one that calls C, with up to this many operations is put in place of its call.
const MAX_INLINED_OPS: usize = 12;

/// How many aliases and children may lead from one token to the code that it runs.
const MAX_INDIRECTIONS: usize = 16;

impl Decoder {
    /// The operations of the token at `address`, and the address after its operands.
    pub(super) fn read_step(
        &mut self,
        words: Words,
        own: i64,
        address: i64,
        body: &mut Body,
    ) -> Result<(Vec<Op>, i64), Obstacle> {
        let (xt, at) = (words.memory.peek(address), address + CELL);
        let operand = words.memory.peek(at);
        body.cells.push((address, Role::Token));
        let Some(Behaviour::Kernel(&Action::Control(control))) = words.behaviour(xt) else {
            let mut ops = Vec::new();
            return self.expand(words, xt, &mut ops, &mut body.names_compiler).map(|()| (ops, at));
        };
        let target = |unit: i64| at.wrapping_add(operand.wrapping_mul(unit));
        let op = match control {
            Control::Exit => return Ok((vec![Op::Exit], at)),
            Control::Literal => Op::Literal(Value { number: operand, origin: Origin::Cell(at) }),
            Control::FloatLiteral => Op::Float(Value { number: operand, origin: Origin::Cell(at) }),
            Control::String | Control::Print => return read_text(words, own, at, control, body),
            Control::Branch => Op::Jump(target(1)),
            Control::CellBranch => Op::Jump(target(CELL)),
            Control::ZeroBranch => Op::JumpIfZero(target(1), Guard::Plain),
            Control::CellZeroBranch => Op::JumpIfZero(target(CELL), Guard::Plain),
            Control::LocalFetch
            | Control::LocalStore
            | Control::FloatLocalFetch
            | Control::FloatLocalStore
            | Control::LocalAddress => Op::Local(control, operand, own),
            _ => return plain_control(control).map(|op| (vec![op], at)),
        };
        let is_literal = matches!(op, Op::Literal(_) | Op::Float(_));
        body.cells.push((at, if is_literal { Role::Literal } else { Role::Fixed }));
        Ok((vec![op], at + CELL))
    }

    /// Adds the operations of a token that has no operands.
    pub(super) fn expand(
        &mut self,
        words: Words,
        mut xt: i64,
        ops: &mut Vec<Op>,
        names_compiler: &mut bool,
    ) -> Result<(), Obstacle> {
        for _ in 0..MAX_INDIRECTIONS {
            let kind = match words.behaviour(xt).ok_or(Obstacle::NotCode)? {
                Behaviour::Defined(kind) => kind,
                Behaviour::Kernel(action) => return kernel_ops(action, ops),
            };
            let data = Op::Literal(Value { number: xt + BODY, origin: Origin::Word(xt) });
            *names_compiler |= words.in_compiler(xt);
            match kind {
                Kind::Colon => ops.extend(self.inlined(words, xt).unwrap_or(vec![Op::Call(xt)])),
                Kind::Create | Kind::Does => ops.push(data),
                // A constant that the binary computes is read from its cell, like a value.
                Kind::Constant if !words.late_constants.contains(&xt) => {
                    let number = words.memory.peek(xt + BODY);
                    ops.push(Op::Literal(Value { number, origin: Origin::Constant(xt) }));
                }
                Kind::Constant | Kind::Value => ops.extend([data, Op::Apply(&FETCH)]),
                Kind::Defer => ops.extend([data, Op::Apply(&FETCH), Op::Control(Control::Execute)]),
                Kind::Alias => {}
            }
            if !matches!(kind, Kind::Does | Kind::Alias) {
                return Ok(());
            }
            xt = words.memory.peek(xt + EXTRA_FIELD);
        }
        Err(Obstacle::NotCode)
    }

    fn inlined(&mut self, words: Words, xt: i64) -> Option<Vec<Op>> {
        // So `cell+ @` and its like show their parts to the passes that follow.
        let is_plain = match words.system.words.get(&xt) {
            Some(word) => !word.in_compiler && word.locals.is_empty(),
            None => words.is_foreign(xt),
        };
        let body = is_plain.then(|| self.body(words, xt))?.ok()?;
        let (Instruction { op: Op::Exit, .. }, rest) = body.instructions.split_last()? else {
            return None;
        };
        let is_straight = |op: &Op| op.falls_through() && op.target().is_none();
        let ops = rest.iter().map(|instruction| instruction.op.clone());
        let ops: Vec<Op> = ops.collect();
        let is_leaf = ops.iter().all(|op| is_straight(op) && !matches!(op, Op::Call(_)));
        (is_leaf && ops.len() <= MAX_INLINED_OPS).then_some(ops)
    }
}

fn read_text(
    words: Words,
    own: i64,
    at: i64,
    control: Control,
    body: &mut Body,
) -> Result<(Vec<Op>, i64), Obstacle> {
    let (start, length) = (at + CELL, words.memory.peek(at));
    let fits = (0..words.body(own).end - start).contains(&length);
    let text =
        words.memory.bytes(start, length as usize).filter(|_| fits).ok_or(Obstacle::NotCode)?;
    let next = aligned(start + length);
    let ops = if control == Control::Print {
        // The C holds this text. That of `s"` stays in memory, and may differ.
        body.cells.extend((start..next).step_by(CELL as usize).map(|cell| (cell, Role::Fixed)));
        vec![Op::Print(text.into())]
    } else {
        let address = Value { number: start, origin: Origin::Text { word: own, length } };
        vec![Op::Literal(address), Op::number(length)]
    };
    body.cells.push((at, Role::Fixed));
    Ok((ops, next))
}

/// The operation of a control word that has no operand and does not leave the definition.
fn plain_control(control: Control) -> Result<Op, Obstacle> {
    use Control::*;
    match control {
        Loop | PlusLoop | Execute | Catch | Pick | Roll | Depth | ClearStack => {
            Ok(Op::Control(control))
        }
        // Run as a token, it would leave its caller.
        Exit => Err(Obstacle::ReturnStack),
        _ => Err(Obstacle::NotCode),
    }
}

fn kernel_ops(action: &Action, ops: &mut Vec<Op>) -> Result<(), Obstacle> {
    match *action {
        Action::Control(control) => ops.push(plain_control(control)?),
        Action::Shuffle(shuffle) => ops.push(Op::Shuffle(shuffle)),
        Action::FloatShuffle(shuffle) => ops.push(Op::FloatShuffle(shuffle)),
        Action::Transfer(transfer) => ops.push(Op::Transfer(transfer)),
        Action::Compute(primitive, _) => ops.push(Op::Apply(primitive)),
        Action::ComputeWith(primitive, last) => {
            ops.extend([Op::number(last), Op::Apply(primitive)])
        }
    }
    Ok(())
}
