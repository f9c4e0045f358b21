//! Makes one text of output that is constant but for cells whose values cannot be known.
//!
//! A program builds its messages in cells that it trusts to be zero. After a scan no analysis can be
//! sure of that, and each letter would be a statement, such as `put_byte(7*[1] + [4] + 110)`.

use indexmap::IndexSet;

use crate::tape::ir::{Block, Node, Op, Primitive, Value};

/// Fewer read better as they are.
const MIN_STATEMENTS: usize = 4;

/// A shift is named by a letter of the alphabet.
const MAX_SHIFTS: usize = 26;

pub fn gather(block: Block) -> Block {
    let mut nodes = Vec::new();
    let mut rest = block.into_nodes().into_iter();
    loop {
        if let Some((text, count)) = leading_text(rest.as_slice()) {
            nodes.push(text);
            rest.nth(count - 1);
        } else if let Some(mut node) = rest.next() {
            node.op.rewrite_blocks(gather);
            nodes.push(node);
        } else {
            return Block::new(nodes);
        }
    }
}

/// The text that the first nodes print, and how many they are.
fn leading_text(nodes: &[Node]) -> Option<(Node, usize)> {
    let (mut text, mut keys, mut shifts, mut count) =
        (String::new(), String::new(), IndexSet::new(), 0);
    for (letters, shift) in nodes.iter().map_while(|node| shifted_letters(&node.op)) {
        if shifts.len() == MAX_SHIFTS {
            break;
        }
        let key = b'a' + shifts.insert_full(shift).0 as u8;
        text.extend(letters.iter().map(|&letter| char::from(letter)));
        keys.extend(letters.iter().map(|_| char::from(key)));
        count += 1;
    }
    let span = nodes.first()?.span.to(nodes[..count].last()?.span);
    let inputs = [text, keys].map(Value::Text).into_iter().chain(shifts);
    (count >= MIN_STATEMENTS)
        .then(|| (Op::act(Primitive::PutText, inputs.collect(), None).at(span), count))
}

/// The characters that an operation prints if its cells are zero, and what they add to those.
fn shifted_letters(op: &Op) -> Option<(Vec<u8>, Value)> {
    let (letters, shift) = match op {
        Op::Print(bytes) if bytes.len() < MIN_STATEMENTS => (bytes.clone(), Value::Constant(0)),
        Op::Act(action) if action.primitive == Primitive::PutByte => {
            let value = action.inputs.first()?.cells()?;
            let letter = value.constant_term() as u8;
            (vec![letter], (value - &value.width().constant(letter.into())).into())
        }
        _ => return None,
    };
    letters
        .iter()
        .all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
        .then_some((letters, shift))
}
