//! Drops a check if a scan then takes the pointer further that way, and is checked itself.
//!
//! Like lifting, this must follow every pass that relies on a loop's cell having been checked.

use crate::tape::ir::{Block, Op, Side};

pub fn drop_overtaken(block: Block) -> Block {
    let mut reversed = Vec::with_capacity(block.nodes().len());
    // For each side, the reach that is sure to be checked before anything shows.
    let mut ahead: [Option<i64>; 2] = [None; 2];
    // The padding is sized for one scan that starts unchecked.
    let mut has_scanned = false;
    for mut node in block.into_nodes().into_iter().rev() {
        node.op.rewrite_blocks(drop_overtaken);
        let stride = if let Op::Loop(repeat) = &node.op {
            super::lift::stride_into_padding(repeat)
        } else {
            None
        };
        match (&node.op, stride) {
            (Op::Check(check), _) if ahead[check.side as usize] >= Some(check.reach()) => continue,
            (Op::Check(check), _) if check.guard.is_none() => {
                ahead[check.side as usize] = Some(check.reach())
            }
            (_, Some(stride)) => {
                let keeps = |side| side == Side::of(stride) && !has_scanned;
                ahead = Side::BOTH.map(|side| ahead[side as usize].filter(|_| keeps(side)));
                has_scanned = true;
            }
            (op, None) => {
                let moved = op.drift().exact().filter(|_| !op.is_observable());
                ahead = Side::BOTH.map(|side| Some(ahead[side as usize]? + side.distance(moved?)));
            }
        }
        has_scanned &= ahead != [None; 2];
        reversed.push(node);
    }
    reversed.reverse();
    Block::new(reversed)
}
