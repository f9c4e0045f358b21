//! The decisions about a whole program that its functions and its tables follow.

use std::collections::HashSet;

use super::values::CELL;
use crate::backend::{Passing, Positions, Results};
use crate::c::{self, Type};
use crate::source::SourceMap;
use crate::tape::ir::{Program, Variable};

/// What the C of every function needs to know of the whole program.
pub struct Plan<'a> {
    pub program: &'a Program,
    pub sources: &'a SourceMap,
    pub positions: Positions<'a>,
    pub names: Vec<String>,
    /// The calls that guard against endless recursion.
    pub guarded_calls: HashSet<(usize, usize)>,
    /// Whether the pointer can move any distance without a check, by calls or jumps.
    pub wanders: bool,
    pub lists_calls: bool,
    pub is_large: bool,
    pub holds_cells: bool,
    pub tiers: Vec<Tier>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    Hot,
    /// C that is optimised with less effort.
    Cold,
    Table,
}

pub fn in_c(variable: Variable) -> c::Variable {
    match variable {
        Variable::Pointer => CELL.pointer(),
        _ if variable.is_narrow() => CELL,
        _ => Type::named("int64_t"),
    }
    .variable(variable)
}

impl Plan<'_> {
    pub fn is_table(&self, number: usize) -> bool {
        self.tiers[number] == Tier::Table
    }

    pub fn results(&self, number: usize) -> Results<'_> {
        let variables = self.program.functions[number].outputs.iter().map(in_c).collect();
        Results { function: &self.names[number], variables, passing: Passing::Structure }
    }
}
