//! Primitives: the operations that C carries out, described well enough to optimise around them.
//!
//! A primitive's C function takes its inputs, deepest first. Each has the plainest C type that
//! its kinds allow: `bfc_int`, `double`, `bfc_sequence *`, or else `bfc_value`. One output is
//! returned; several are written through pointers that follow the inputs. Last comes the position,
//! if it can fail. Counted inputs are borrowed unless marked, and outputs are owned.

use std::collections::HashMap;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::{Constant, Dialect, Kinds, OpKind, Role, Type};
use crate::c::Code;

#[derive(Clone, Copy)]
pub struct Primitive {
    pub code: Code,
    pub inputs: Inputs,
    pub outputs: Outputs,
    pub effects: Effects,
    /// The type of what it puts on the stack in memory, or into a variable.
    pub stores: Option<Typing>,
    /// Its one output for integer constants, or `None` where it would fail. A flag is 0 or 1.
    pub fold: Option<Fold>,
    /// Cheaper equivalents. The first whose inputs are proved to fit takes its place.
    pub shortcuts: &'static [Primitive],
    /// Operations that stand for it, where more is known of its inputs than their kinds.
    pub expansion: Option<Expansion>,
    pub role: Role,
    /// What makes it fail, if its last input alone tells.
    pub peril: Option<Peril>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Peril {
    ZeroDivisor,
    /// It throws any code but 0.
    NonzeroCode,
}

pub type Inputs = &'static [Input];
pub type Outputs = &'static [Output];
pub type Expansion = fn(&[Type]) -> Option<Vec<OpKind>>;
pub type Fold = fn(&[i64]) -> Option<i64>;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Effects: u16 {
        /// It can end the program with an error, and so is told its position.
        const FAILS = 1;
        /// Its result depends on memory or on the world.
        const READS = 1 << 1;
        /// It changes memory or the world.
        const WRITES = 1 << 2;
        /// It never returns.
        const ENDS = 1 << 3;
        /// It looks at the current stack, which must then be in memory.
        const READS_STACK = 1 << 4;
        /// It changes the current stack, which must then be in memory.
        const WRITES_STACK = 1 << 5;
        /// It works on the float stack in memory.
        const FLOATS = 1 << 6;
        /// It may read any variable, through `bfc_variables`.
        const READS_VARIABLES = 1 << 7;
        /// It may set any variable, through `bfc_variables`.
        const WRITES_VARIABLES = 1 << 8;
        /// It may run any lambda, through `bfc_call_lambda`.
        const CALLS = 1 << 9;
        /// It needs the program's command line.
        const ARGUMENTS = 1 << 10;
        /// The lambdas that it runs get stacks of their own, with integers and floats on them.
        const KEEPS_STACKS = 1 << 11;
    }
}

impl Effects {
    /// What an evaluator of text does.
    pub const EVERYTHING: Effects = Effects::all()
        .difference(Effects::ENDS.union(Effects::ARGUMENTS).union(Effects::KEEPS_STACKS));

    /// Whether it may run a lambda on the current stacks.
    pub fn lends_stacks(self) -> bool {
        self.contains(Effects::CALLS) && !self.contains(Effects::KEEPS_STACKS)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Input {
    /// A value of another kind is the error `expected`.
    pub kinds: Kinds,
    /// What its elements must be proved to be, for a shortcut to fit.
    pub elements: Kinds,
    /// Whether a shortcut is only for singles.
    pub single: bool,
    /// The lowest and highest constant that a shortcut is for, if it is only for constants.
    pub constant: Option<(i64, i64)>,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Borrowed,
    /// Borrowed by a primitive that counts no reference to it, and gives up none to anything else.
    Looked,
    /// The primitive takes over the reference, and may reuse what nobody else holds.
    Consumed,
    /// Any number, converted to a double.
    Float,
    /// Any value, converted to a `bool`. As a shortcut's input it fits only a comparison's result.
    Flag,
    /// As a `bfc_item`, whatever the stack in memory holds.
    Item {
        consumed: bool,
    },
}

impl Input {
    pub const INT: Input = Input::of(Kinds::INT);
    pub const FLOAT: Input = Input::of(Kinds::FLOAT);
    pub const NUMBER: Input = Input::of(Kinds::NUMBER);
    pub const STRING: Input = Input::of(Kinds::STRING);
    pub const SINGLE: Input = Input { single: true, ..Input::STRING };
    pub const ANY: Input = Input::of(Kinds::ANY);
    pub const AS_FLOAT: Input = Input::NUMBER.passed(Passing::Float);
    pub const FLAG: Input = Input::ANY.passed(Passing::Flag);

    pub const fn of(kinds: Kinds) -> Input {
        Input {
            kinds,
            elements: Kinds::ANY,
            single: false,
            constant: None,
            passing: Passing::Borrowed,
        }
    }

    pub const fn constant(lowest: i64, highest: i64) -> Input {
        Input { constant: Some((lowest, highest)), ..Input::INT }
    }

    pub const fn array_of(elements: Kinds) -> Input {
        Input { elements, ..Input::of(Kinds::ARRAY) }
    }

    pub const fn passed(self, passing: Passing) -> Input {
        Input { passing, ..self }
    }

    pub const fn looked(self) -> Input {
        self.passed(Passing::Looked)
    }

    pub const fn consumed(self) -> Input {
        self.passed(Passing::Consumed)
    }

    /// Whether a shortcut that has this input is for a value of this type, and perhaps this constant.
    pub fn fits(&self, ty: &Type, value: Option<i64>) -> bool {
        match self.constant {
            Some((lowest, highest)) => {
                value.is_some_and(|value| (lowest..=highest).contains(&value))
            }
            None => {
                ty.is_within(self.kinds)
                    && ty.element().is_within(self.elements)
                    && (!self.single || ty.has_only_singles())
            }
        }
    }

    pub fn is_consumed(&self) -> bool {
        matches!(self.passing, Passing::Consumed | Passing::Item { consumed: true })
    }
}

#[derive(Clone, Copy)]
pub enum Output {
    /// Any value of these kinds.
    Of(Kinds),
    /// A value of these kinds, of which more may be known from the inputs.
    Typed(Kinds, Typing),
    /// A C truth value, which becomes the language's true or 0.
    Flag,
    /// A `bfc_item` from the stack in memory, or one of the inputs passed as items.
    Item,
}

impl Output {
    pub const INT: Output = Output::Of(Kinds::INT);
    pub const FLOAT: Output = Output::Of(Kinds::FLOAT);
    pub const STRING: Output = Output::Of(Kinds::STRING);
}

pub type Typing = fn(&Seen) -> Type;

/// The types that a primitive meets.
pub struct Seen<'a> {
    pub inputs: &'a [Type],
    /// The items of the current stack, if it works on that.
    pub stack: Type,
    /// The values of all variables, if it reads them.
    pub variables: Type,
}

/// A function of the runtime that can fail.
pub const fn failing(name: &'static str, inputs: Inputs, outputs: Outputs) -> Primitive {
    Primitive::call(name, inputs, outputs).fails()
}

impl Primitive {
    pub const fn new(code: Code, inputs: Inputs, outputs: Outputs) -> Primitive {
        let effects = Effects::empty();
        Primitive {
            code,
            inputs,
            outputs,
            effects,
            stores: None,
            fold: None,
            shortcuts: &[],
            expansion: None,
            role: Role::None,
            peril: None,
        }
    }

    pub const fn call(name: &'static str, inputs: Inputs, outputs: Outputs) -> Primitive {
        Primitive::new(Code::Function(name), inputs, outputs)
    }

    /// The call of a C function that only the build knows of.
    ///
    /// It lives as long as those of the tables. Each distinct one is made once, so a process that
    /// translates again and again does not grow.
    pub fn made(name: &str, takes: &[Kinds], gives: &[Kinds], effects: Effects) -> &'static Self {
        type Made = HashMap<(String, [Vec<Kinds>; 2], Effects), &'static Primitive>;
        static MADE: LazyLock<Mutex<Made>> = LazyLock::new(Mutex::default);
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry((name.to_owned(), [takes.to_vec(), gives.to_vec()], effects)).or_insert_with(
            || {
                let inputs = Vec::from_iter(takes.iter().copied().map(Input::of)).leak();
                let outputs = Vec::from_iter(gives.iter().copied().map(Output::Of)).leak();
                Box::leak(Box::new(
                    Primitive::call(name.to_owned().leak(), inputs, outputs).with(effects),
                ))
            },
        )
    }

    pub const fn with(self, effects: Effects) -> Primitive {
        Primitive { effects: self.effects.union(effects), ..self }
    }

    pub const fn fails(self) -> Primitive {
        self.with(Effects::FAILS)
    }

    pub const fn divides(self) -> Primitive {
        Primitive { peril: Some(Peril::ZeroDivisor), ..self.fails() }
    }

    pub const fn writes(self) -> Primitive {
        self.with(Effects::WRITES)
    }

    pub const fn storing(self, typing: Typing) -> Primitive {
        Primitive { stores: Some(typing), ..self }
    }

    pub const fn folds(self, fold: Fold) -> Primitive {
        Primitive { fold: Some(fold), ..self }
    }

    pub const fn playing(self, role: Role) -> Primitive {
        Primitive { role, ..self }
    }

    pub const fn expanding(self, expansion: Expansion) -> Primitive {
        Primitive { expansion: Some(expansion), ..self }
    }

    /// What it gives for these integers, in a dialect.
    pub fn folded(&self, inputs: &[i64], dialect: &Dialect) -> Option<Constant> {
        let result = self.fold?(inputs)?;
        Some(match self.outputs {
            [Output::Flag] => Constant::Int(result * dialect.true_value),
            [Output::Of(Kinds::CHAR)] => Constant::Char(result as u32),
            _ => Constant::Int(dialect.wrap(result)),
        })
    }

    pub const fn or(self, shortcuts: &'static [Primitive]) -> Primitive {
        Primitive { shortcuts, ..self }
    }
}

impl fmt::Debug for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code {
            Code::Function(name) => f.write_str(name.strip_prefix("bfc_").unwrap_or(name)),
            Code::Prefix(text) | Code::Infix(text) | Code::Cast(text) => f.write_str(text),
            Code::Identity => f.write_str("id"),
        }
    }
}
