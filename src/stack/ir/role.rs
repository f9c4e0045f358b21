//! What a primitive is to the passes that spare sequences and their copies.

use super::Primitive;

#[derive(Clone, Copy)]
pub enum Role {
    None,
    /// `( n -- array )` is empty. The number is only a hint of how long it will be.
    Starts {
        /// For each length, how an array takes such an array of integers without its being built.
        as_element: &'static [Option<&'static Primitive>],
    },
    /// `( seq x -- seq )` adds an element at the end.
    Appends,
    /// The same, for the one array that its command is making. No other code sees that yet.
    Collects {
        /// `( seq x flag -- seq )` does so only if the flag is true.
        on_condition: Option<&'static Primitive>,
    },
    /// `( x seq -- seq )` adds an element at the start.
    Prepends,
    /// `( seq seq -- seq )`
    Joins {
        splice: &'static Primitive,
        /// The same, with one element for the middle.
        replace: Option<&'static Primitive>,
        /// How an array takes one element of any kind.
        append: Option<&'static Primitive>,
    },
    /// `( whole m middle ... -- seq )` gives the first m elements, the middle, and the part that the
    /// remaining inputs would cut.
    Splices,
    /// `( array -- string )` gives the same elements.
    Renames,
    /// `( seq -- n )`
    Measures,
    /// `( seq ... -- seq )` gives a part, and cannot fail.
    Cuts {
        part: Part,
        lent: &'static Primitive,
    },
    /// `( seq n -- x )` gives an element.
    Indexes {
        lent: Option<&'static Primitive>,
    },
    /// The same, in a walk that takes each element in turn, one in a round. A fold takes the first
    /// before its loop, right after the test that there is one.
    Visits {
        lent: Option<&'static Primitive>,
    },
}

/// How a part is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// By the length of its start.
    First,
    /// By the length of its end.
    Last,
    /// By an index and a length.
    Between,
}

impl Role {
    /// The same without a copy or a count, for a user that only looks at the result.
    pub fn lent(self) -> Option<&'static Primitive> {
        match self {
            Role::Cuts { lent, .. } => Some(lent),
            Role::Indexes { lent } | Role::Visits { lent } => lent,
            _ => None,
        }
    }

    pub fn adds_element(self) -> bool {
        matches!(self, Role::Appends | Role::Collects { .. })
    }
}
