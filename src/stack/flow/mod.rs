//! The flow IR: the program once the stack is resolved into locals, arguments and results.
//!
//! It is close to C. Conversions between representations are implicit: each operand says what kinds
//! it may have at that place, and the C generator boxes and unboxes accordingly.

mod expression;
mod listing;
pub mod memory;
mod statement;
mod variable_set;
pub mod verify;

pub use expression::{Expr, Place};
pub use statement::{Body, Label, Stmt, StmtKind, walk, walk_mut};
pub use variable_set::VariableSet;

use std::collections::BTreeMap;

use super::ir::{Dialect, Kinds, LambdaId, Program, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

pub struct Flow {
    /// The program that this came from, for its names, texts and variables.
    pub program: Program,
    /// Callees come before their callers, where recursion allows. The main function is last.
    pub functions: Vec<Function>,
    pub storage: Storage,
}

/// How values are kept outside the functions.
#[derive(Default)]
pub struct Storage {
    /// `None` for a variable that does not exist.
    pub variables: Vec<Option<Shape>>,
    /// The variables that the runtime reaches through its table.
    pub listed: Vec<VariableId>,
    /// Whether the items of the stack in memory carry tags. If not, all are integers.
    pub tagged_stack: bool,
}

impl Storage {
    /// Whether a read of the variable could find a value of these kinds.
    pub fn admits(&self, variable: VariableId, kinds: Kinds) -> bool {
        self.variables[variable.0 as usize].is_some_and(|shape| shape.kinds.contains(kinds))
    }

    pub fn item(&self) -> Shape {
        if self.tagged_stack {
            Shape { kinds: Kinds::ANY, repr: Repr::Value }
        } else {
            Shape { kinds: Kinds::INT, repr: Repr::Int }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Main,
    Lambda(LambdaId),
    /// `bfc_call_lambda`, which runs any lambda by its number.
    Dispatcher,
    /// What the entry of a library with this index does.
    Entry(usize),
}

impl Origin {
    /// Whether it only leads from C to the program's own code.
    pub fn is_glue(self) -> bool {
        matches!(self, Origin::Dispatcher | Origin::Entry(_))
    }
}

pub struct Function {
    pub origin: Origin,
    pub parameters: Vec<LocalId>,
    pub results: Vec<Shape>,
    pub locals: Vec<Local>,
    pub body: Body,
    pub effect: StackEffect,
    /// The effects of the lambdas that are inlined in it.
    pub inlined: BTreeMap<LambdaId, StackEffect>,
}

/// What a function was found to do to the stack.
#[derive(Clone, Default)]
pub struct StackEffect {
    pub takes: Vec<Kinds>,
    /// `None` if it never returns.
    pub gives: Option<Vec<Kinds>>,
    /// Why the above is not all, if it also works on the stack in memory.
    pub in_memory: Option<&'static str>,
}

#[derive(Clone)]
pub struct Local {
    pub shape: Shape,
    /// What the source calls it.
    pub name: Option<String>,
    /// False if it holds no sequence that could be freed.
    pub is_counted: bool,
}

impl Local {
    /// What it may hold a reference to.
    pub fn counted_kinds(&self) -> Kinds {
        if self.is_counted { self.shape.kinds } else { Kinds::empty() }
    }
}

/// What a place can hold, and as which C type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub kinds: Kinds,
    pub repr: Repr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    /// A comparison's result, not yet turned into a number.
    Flag,
    Int,
    Float,
    Sequence,
    /// With a tag that tells its kind.
    Value,
}

impl Shape {
    pub const FLAG: Shape = Shape { kinds: Kinds::INT, repr: Repr::Flag };

    /// The plainest shape from which a value of these kinds can be told again.
    pub fn of(kinds: Kinds, dialect: &Dialect) -> Shape {
        let repr = if dialect.tagged && !kinds.is_single() {
            Repr::Value
        } else {
            Repr::for_input(kinds, dialect)
        };
        Shape { kinds, repr }
    }
}

impl Repr {
    /// How a primitive that accepts these kinds is given a value.
    pub fn for_input(kinds: Kinds, dialect: &Dialect) -> Repr {
        if kinds == Kinds::FLOAT {
            Repr::Float
        } else if !dialect.tagged || Kinds::INTEGRAL.contains(kinds) {
            Repr::Int
        } else if (Kinds::SEQUENCE | Kinds::LAMBDA).contains(kinds) {
            Repr::Sequence
        } else {
            Repr::Value
        }
    }
}

impl Function {
    pub fn empty(origin: Origin) -> Function {
        let (parameters, results, locals, body, effect, inlined) = Default::default();
        Function { origin, parameters, results, locals, body, effect, inlined }
    }

    pub fn local(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }

    pub fn add_local(&mut self, shape: Shape, name: Option<String>) -> LocalId {
        self.locals.push(Local { shape, name, is_counted: true });
        LocalId(self.locals.len() as u32 - 1)
    }

    /// For each local, how often it is set or read. A parameter counts as set.
    pub fn mentions(&self) -> Vec<usize> {
        let mut mentions = vec![0; self.locals.len()];
        let mut count = |place: Place| {
            place.local().into_iter().for_each(|local| mentions[local.0 as usize] += 1)
        };
        self.parameters.iter().for_each(|&parameter| count(Place::Local(parameter)));
        walk(&self.body, &mut |stmt| {
            stmt.targets().iter().copied().for_each(&mut count);
            stmt.for_each_read(&mut count);
        });
        mentions
    }

    /// Calls `visit` on every expression and subexpression.
    pub fn for_each_expr(&self, mut visit: impl FnMut(&Expr)) {
        walk(&self.body, &mut |stmt| stmt.exprs().iter().for_each(|expr| expr.walk(&mut visit)));
    }
}

impl Flow {
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn for_each_expr(&self, mut visit: impl FnMut(&Expr)) {
        self.functions.iter().for_each(|function| function.for_each_expr(&mut visit));
    }

    /// What an expression that has a value may give.
    pub fn kinds_of(&self, expr: &Expr) -> Kinds {
        match expr {
            Expr::Retain(value) => self.kinds_of(value),
            Expr::Apply { kinds, .. } => *kinds,
            Expr::Call { function, .. } => {
                self.function(*function).results.iter().map(|shape| shape.kinds).collect()
            }
            _ => expr.operand_kinds().unwrap_or(Kinds::INT),
        }
    }
}
