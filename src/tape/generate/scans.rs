//! Recognises the loops that only search the tape, which the runtime does by vectors.

use super::primitives::pointer;
use crate::c::{Expression, StatementKind};
use crate::source::Span;
use crate::tape::ir::{Loop, Node, Offset, Op, Width};

/// A scan with a longer stride finds too few cells in a vector.
const MAX_STRIDE_BYTES: i64 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scan {
    pub stride: Offset,
    /// What `[->+]` and its like look for; `None` for a plain scan, which looks for zero.
    pub mark: Option<u32>,
}

impl Scan {
    /// The scan that a loop is, and the position of its check if it has one.
    pub fn of(repeat: &Loop, width: Width) -> Option<(Scan, Option<Span>)> {
        let (stride, mark, check) = match repeat.body.nodes() {
            &[Node { op: Op::Move(stride), .. }] => (stride, None, None),
            [
                Node { op: Op::Check(check), span },
                Node { op: Op::Update(update), .. },
                Node { op: Op::Move(stride), .. },
            ] => {
                let gain = |cell| {
                    update
                        .iter()
                        .find(|store| store.0 == cell)
                        .and_then(|(_, value)| value.gain_over(cell))
                };
                let (mark, back) = (gain(0)?, gain(*stride)?);
                let cancels = update.len() == 2
                    && mark != 0
                    && mark.wrapping_add(back) & width.maximum() == 0;
                let is_plain = check.guard.is_none() && check.cell == *stride && check.reach() > 0;
                (cancels && is_plain).then_some((*stride, Some(mark), Some(*span)))?
            }
            _ => return None,
        };
        let fits = (1..=MAX_STRIDE_BYTES).contains(&(stride.abs() * i64::from(width.bits() / 8)));
        (fits && repeat.cell == 0).then_some((Scan { stride, mark }, check))
    }

    pub fn statement(self, position: Option<Expression>) -> StatementKind {
        let name = if self.mark.is_some() { "bfc_tape_find" } else { "bfc_tape_scan" };
        let numbers =
            [self.stride].into_iter().chain(self.mark.map(i64::from)).map(Expression::integer);
        StatementKind::assign(
            pointer(),
            Expression::call(name, [pointer()].into_iter().chain(numbers).chain(position)),
        )
    }
}
