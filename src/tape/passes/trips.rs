//! Does at once all rounds of a loop that carries a count across an array and comes back.
//!
//! `[<<[<<<]>>+>[>>>]<-]` scans out, adds to a cell there, and scans home. If it changes no cell that
//! the scans test, every round goes the same way, so one round can add what all of them would.

use crate::source::Span;
use crate::tape::ir::{
    Block, Comparison, Loop, Node, Offset, Op, Primitive, Relation, Target, Test, Value, Variable,
    Width,
};

pub fn fold(body: Block, width: Width) -> Block {
    body.expand(&mut |mut node, nodes| {
        if let Op::Loop(repeat) = &node.op
            && let Some(count) =
                Trip::of(repeat).and_then(|trip| trip.count(repeat.cell, width, node.span))
        {
            node.op.rewrite_blocks(|round| {
                Block::new([count.clone()].into_iter().chain(multiplied(round)).collect())
            });
        }
        nodes.push(node);
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Leg {
    Out,
    There,
    Home,
}

/// A fixed amount that a round adds to a cell.
struct Gain {
    leg: Leg,
    /// From where the round starts; or, `There`, from the zero that stopped the first scan.
    cell: Offset,
    amount: u32,
}

struct Trip {
    /// The first cell that the scan out tests.
    start: Offset,
    stride: Offset,
    gains: Vec<Gain>,
}

impl Trip {
    /// Holds only where the cell before the start is zero, which ends the scan home.
    fn of(repeat: &Loop) -> Option<Trip> {
        let (mut trip, mut leg, mut pointer) =
            (Trip { start: 0, stride: 0, gains: Vec::new() }, Leg::Out, 0);
        for Node { op, .. } in repeat.body.nodes() {
            match (op, leg) {
                (Op::Check(check), _) if check.guard.is_none() => {}
                (Op::Move(distance), _) => pointer += distance,
                (Op::Update(update), _) => {
                    for (cell, value) in update {
                        trip.gains.push(Gain {
                            leg,
                            cell: pointer + cell,
                            amount: value.gain_over(*cell)?,
                        });
                    }
                }
                (Op::Loop(scan), Leg::Out) => {
                    (trip.start, trip.stride) = (pointer, scan.scan_stride()?);
                    (leg, pointer) = (Leg::There, 0);
                }
                (Op::Loop(scan), Leg::There)
                    if pointer == -trip.stride && scan.scan_stride() == Some(pointer) =>
                {
                    (leg, pointer) = (Leg::Home, trip.start - trip.stride);
                }
                _ => return None,
            }
        }
        (leg == Leg::Home && pointer == 0).then_some(trip)
    }

    /// How many strides a distance is, if it is a whole number of them.
    fn strides(&self, distance: Offset) -> Option<i64> {
        (distance % self.stride == 0).then_some(distance / self.stride)
    }

    /// What sets `rounds` to all that are left if they are sure to be alike, and else to 1.
    fn count(&self, counter: Offset, width: Width, span: Span) -> Option<Node> {
        let compare = |cell, relation| Comparison {
            left: width.cell(cell).into(),
            relation,
            right: Value::Constant(0),
        };
        let mut test = vec![compare(self.start - self.stride, Relation::Equal)];
        let mut step = 0u32;
        for &Gain { leg, cell, amount } in &self.gains {
            let may_be_tested = if leg == Leg::There {
                // A scan that stopped on this cell would make the gain the counter's.
                let stop = counter - cell;
                if self.strides(stop - self.start) >= Some(0) {
                    test.push(compare(stop, Relation::Unequal));
                }
                self.strides(cell).is_some_and(|beyond| beyond <= 0)
            } else {
                step = step.wrapping_add(if cell == counter { amount } else { 0 });
                // Until the scans are over, the counter is not zero in any round.
                self.strides(cell - self.start) >= Some(-1) && (cell, leg) != (counter, Leg::Home)
            };
            if may_be_tested {
                return None;
            }
        }
        let all = width.cell(counter).divided(step.wrapping_neg())?;
        let set = |count| {
            Block::new(vec![
                Op::act(Primitive::Copy, vec![count], Some(Target::Variable(Variable::Rounds)))
                    .at(span),
            ])
        };
        Some(Op::branch(Test(test), set(all.into()), set(Value::Constant(1))).at(span))
    }
}

/// The round, with each gain `rounds` times over.
fn multiplied(round: Block) -> Vec<Node> {
    let mut nodes = Vec::new();
    for Node { op, span } in round.into_nodes() {
        let Op::Update(update) = op else {
            nodes.push(op.at(span));
            continue;
        };
        for (cell, value) in update {
            let amount = value.width().signed(value.constant_term());
            let mut total = Variable::Rounds;
            if amount.abs() != 1 {
                total = Variable::Gain;
                let factors = vec![Variable::Rounds.into(), Value::Constant(amount.abs())];
                nodes.push(
                    Op::act(Primitive::Multiply, factors, Some(Target::Variable(total))).at(span),
                );
            }
            let operation = if amount < 0 { Primitive::Subtract } else { Primitive::Add };
            let operands = vec![value.width().cell(cell).into(), total.into()];
            nodes.push(Op::act(operation, operands, Some(Target::Cell(cell))).at(span));
        }
    }
    nodes
}
