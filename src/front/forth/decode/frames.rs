//! Puts in a frame in memory the locals that cannot be C's: those whose address is taken, and all
//! those of a word that shares them with the region of a `try`.

use super::instruction::{Body, Frame, Instruction, Obstacle, Op, Role};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::{EXTRA_FIELD, WHOLE_FRAME};
use crate::front::forth::kernel::memory::{FETCH, STORE};
use crate::front::forth::kernel::{Control, floats};

pub fn place_locals(body: &mut Body, words: Words, own: i64) -> Result<(), Obstacle> {
    let size = |word: i64| words.memory.peek(word + EXTRA_FIELD);
    let is_region = size(own) == 0 && words.outer_of(own).is_some();
    let mut addressed = Vec::new();
    for op in body.ops() {
        let &Op::Local(control, cell, word) = op else { continue };
        if word != own && control == Control::LocalAddress {
            return Err(Obstacle::Calls(word));
        } else if word == own && is_region {
            addressed = vec![WHOLE_FRAME];
        } else if control == Control::LocalAddress && (WHOLE_FRAME..size(own)).contains(&cell) {
            addressed.push(cell);
        } else if !(0..size(word)).contains(&cell) {
            return Err(Obstacle::NotCode);
        }
    }
    if addressed.is_empty() {
        return Ok(());
    }
    body.frame = Some(if is_region { Frame::Outer } else { Frame::Own(size(own)) });
    body.cells.push((own + EXTRA_FIELD, Role::Fixed));
    // A double has a second cell, which has no name.
    let is_in_memory = |cell: i64| {
        [WHOLE_FRAME, cell].iter().any(|cell| addressed.contains(cell))
            || words.local_name(own, cell).is_none()
    };
    for mut instruction in std::mem::take(&mut body.instructions) {
        if let Op::Local(control, cell, word) = instruction.op
            && let Some(access) = access_of(control).filter(|_| word == own && is_in_memory(cell))
        {
            let op = Op::Local(Control::LocalAddress, cell, own);
            body.instructions.push(Instruction { op, ..instruction });
            instruction.op = access;
        }
        body.instructions.push(instruction);
    }
    Ok(())
}

fn access_of(control: Control) -> Option<Op> {
    Some(Op::Apply(match control {
        Control::LocalFetch => &FETCH,
        Control::LocalStore => &STORE,
        Control::FloatLocalFetch => &floats::FETCH,
        Control::FloatLocalStore => &floats::STORE,
        _ => return None,
    }))
}
