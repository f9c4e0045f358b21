//! Follows return addresses as they move over both stacks, and as code steps them past inline data.

use std::collections::BTreeMap;

use super::instruction::{Body, Obstacle, Op, Origin, Role, Value};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::CELL;
use crate::front::forth::kernel::memory::{FETCH, FETCH_BYTE};
use crate::front::forth::kernel::{Control, Transfer, floats};
use crate::stack::arithmetic::{ADD, BIT_AND, SUBTRACT};
use crate::stack::ir::{Output, Primitive, Shuffle};

pub const NO_ITEMS: Shuffle = Shuffle { takes: 0, gives: &[] };

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    /// The address and the callee of each call that leads here.
    pub calls: Vec<(i64, i64)>,
    pub address: i64,
}

#[derive(Clone, PartialEq, Eq)]
enum Mark {
    Return(Site),
    /// A number that may be added to one, and the cells of code that it comes from.
    Number(i64, Vec<i64>),
}

/// Both count from the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Returns(usize),
    Data(usize),
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Marks(BTreeMap<Position, Mark>);

impl Marks {
    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        self.0
            .values()
            .filter_map(|mark| if let Mark::Return(site) = mark { Some(site) } else { None })
    }

    /// Where the top of the return stack leads.
    pub fn top(&self) -> Option<&Site> {
        if let Mark::Return(site) = self.0.get(&Position::Returns(0))? { Some(site) } else { None }
    }

    pub fn set_top(&mut self, site: Site) {
        self.0.insert(Position::Returns(0), Mark::Return(site));
    }

    /// Moves the marks as an operation moves their items. `body` learns what that relies on.
    pub fn apply(&mut self, op: &Op, words: Words, body: &mut Body) -> Result<(), Obstacle> {
        match *op {
            _ if self.0.is_empty() => return Ok(()),
            Op::Transfer(transfer) => self.transfer(transfer),
            Op::Shuffle(data) => self.transfer(Transfer { returns: NO_ITEMS, data }),
            _ => self.compute(op, words, body)?,
        }
        // Numbers would only keep apart paths that could meet.
        if !self.has_return_in(|position| matches!(position, Position::Data(_))) {
            self.0.retain(|_, mark| matches!(mark, Mark::Return(_)));
        }
        Ok(())
    }

    fn has_return_in(&self, is_there: impl Fn(Position) -> bool) -> bool {
        self.0.iter().any(|(&position, mark)| matches!(mark, Mark::Return(_)) && is_there(position))
    }

    fn compute(&mut self, op: &Op, words: Words, body: &mut Body) -> Result<(), Obstacle> {
        let (effect, returns) = (data_effect(op), op.return_effect().0);
        if self.has_return_in(|position| match position {
            Position::Returns(at) => at < returns,
            Position::Data(_) => effect.is_none(),
        }) {
            return Err(Obstacle::ReturnAddress);
        }
        let (takes, gives) = effect.unwrap_or_default();
        body.reads_returns |=
            self.has_return_in(|at| (Position::Data(0)..Position::Data(takes)).contains(&at));
        let inputs = (0..takes).rev().map(|at| self.0.remove(&Position::Data(at)));
        let inputs = Vec::from_iter(inputs);
        let moved =
            std::mem::take(&mut self.0).into_iter().map(|(position, mark)| match position {
                Position::Data(at) => (Position::Data(at - takes + gives), mark),
                Position::Returns(_) => (position, mark),
            });
        self.0 = moved.collect();
        let result = match *op {
            Op::Literal(Value { number, origin }) => match origin {
                Origin::Cell(cell) => Some(Mark::Number(number, vec![cell])),
                Origin::Constant(xt) if xt >= words.system.end => None,
                Origin::Constant(_) | Origin::Fixed => Some(Mark::Number(number, Vec::new())),
                Origin::Word(_) | Origin::Text { .. } => None,
            },
            Op::Apply(primitive) => result_of(primitive, &inputs, words, body),
            _ => None,
        };
        self.0.extend(result.map(|mark| (Position::Data(0), mark)));
        Ok(())
    }

    fn transfer(&mut self, Transfer { returns, data }: Transfer) {
        let takes = [returns.takes, data.takes].map(usize::from);
        for (position, mark) in std::mem::take(&mut self.0) {
            let index = match position {
                Position::Returns(at) if at < takes[0] => takes[0] - 1 - at,
                Position::Data(at) if at < takes[1] => takes[0] + takes[1] - 1 - at,
                Position::Returns(at) => {
                    self.0.insert(Position::Returns(at - takes[0] + returns.gives.len()), mark);
                    continue;
                }
                Position::Data(at) => {
                    self.0.insert(Position::Data(at - takes[1] + data.gives.len()), mark);
                    continue;
                }
            };
            let on_returns = returns.gives.iter().rev().zip((0..).map(Position::Returns));
            let on_data = data.gives.iter().rev().zip((0..).map(Position::Data));
            let copies = on_returns.chain(on_data).filter(|&(&from, _)| usize::from(from) == index);
            self.0.extend(copies.map(|(_, position)| (position, mark.clone())));
        }
    }
}

fn result_of(
    primitive: &Primitive,
    inputs: &[Option<Mark>],
    words: Words,
    body: &mut Body,
) -> Option<Mark> {
    let fold = |a: i64, b: i64| primitive.fold?(&[a, b]);
    // The binary may have the code elsewhere, but aligned alike.
    let mut moved = |site: &Site, by: i64, cells: &[i64]| {
        let keeps_place =
            primitive.is(&ADD) || primitive.is(&SUBTRACT) || primitive.is(&BIT_AND) && by == -CELL;
        let address = fold(site.address, by).filter(|_| keeps_place)?;
        body.cells.extend(cells.iter().map(|&cell| (cell, Role::Fixed)));
        Some(Mark::Return(Site { address, calls: site.calls.clone() }))
    };
    match inputs {
        [Some(Mark::Return(Site { address, .. }))] => {
            let mask = [(&FETCH, -1), (&FETCH_BYTE, 0xff)]
                .into_iter()
                .find(|(fetch, _)| fetch.is(primitive))?
                .1;
            let is_in_one_cell = mask != -1 || address % CELL == 0;
            is_in_one_cell
                .then(|| Mark::Number(words.memory.peek(*address) & mask, vec![address & -CELL]))
        }
        [Some(Mark::Return(site)), Some(Mark::Number(by, cells))] => moved(site, *by, cells),
        [Some(Mark::Number(by, cells)), Some(Mark::Return(site))] if primitive.is(&ADD) => {
            moved(site, *by, cells)
        }
        [Some(Mark::Number(a, first)), Some(Mark::Number(b, second))]
            if matches!(primitive.outputs, [Output::Of(_)]) =>
        {
            Some(Mark::Number(fold(*a, *b)?, [&first[..], second].concat()))
        }
        _ => None,
    }
}

/// How many items of the data stack an operation looks at and how many it leaves, if that is fixed.
fn data_effect(op: &Op) -> Option<(usize, usize)> {
    Some(match op {
        Op::Literal(_) | Op::Local(Control::LocalFetch, ..) | Op::Control(Control::Loop) => (0, 1),
        Op::JumpIfZero(..) | Op::Local(Control::LocalStore, ..) => (1, 0),
        Op::Apply(primitive) => {
            let (takes, gives) = floats::effect(primitive);
            (primitive.inputs.len() - takes, primitive.outputs.len() - gives)
        }
        Op::Float(_) | Op::FloatShuffle(_) | Op::Print(_) | Op::Jump(_) => (0, 0),
        _ => return None,
    })
}
