//! Looks back from a statement for those that make its operands, to move their work into it.

use super::super::usage::Usage;
use crate::stack::flow::{Expr, Place, Stmt, StmtKind, walk};

/// How many statements back the making of a value is sought.
const MAX_DISTANCE: usize = 60;

pub struct Makers<'a> {
    pub usage: &'a Usage,
    pub mentions: Vec<usize>,
}

pub fn value(stmt: &Stmt) -> &Expr {
    &stmt.exprs()[0]
}

impl Makers<'_> {
    /// The index among the earlier statements of the one that makes an operand for this use alone.
    pub fn of(&self, earlier: &[Stmt], operand: &Expr) -> Option<usize> {
        let local =
            operand.local().filter(|local| self.mentions.get(local.0 as usize) == Some(&2))?;
        let mut recent = earlier.iter().enumerate().rev().take(MAX_DISTANCE);
        Some(recent.find(|(_, stmt)| stmt.targets() == [Place::Local(local)])?.0)
    }

    /// Whether the statement at `index` would read the same after all that follows it.
    pub fn may_wait(&self, earlier: &[Stmt], index: usize) -> bool {
        let (mut read, mut may_wait) = (Vec::new(), true);
        earlier[index].for_each_read(|place| read.push(place));
        walk(&earlier[index + 1..], &mut |later| {
            may_wait &= !matches!(later.kind, StmtKind::Label(_));
            may_wait &= !later.targets().iter().any(|target| read.contains(target));
            for expr in later.exprs() {
                let written = self.usage.hidden(expr).writes;
                may_wait &= !read
                    .iter()
                    .filter_map(Place::variable)
                    .any(|variable| written.may_hold(variable));
            }
        });
        may_wait
    }
}

pub fn remove_all(earlier: &mut Vec<Stmt>, mut indices: Vec<usize>) {
    indices.sort_unstable();
    indices.into_iter().rev().for_each(|index| _ = earlier.remove(index));
}
