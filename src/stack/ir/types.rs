//! What can be known of a value before the program runs.

use std::fmt;

use super::{Constant, LambdaId};

bitflags::bitflags! {
    /// A set of kinds of value. The bits are the runtime's tags.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Kinds: u8 {
        const INT = 1;
        const FLOAT = 2;
        const CHAR = 4;
        const UNDEFINED = 8;
        const STRING = 16;
        const ARRAY = 32;
        const LAMBDA = 64;
    }
}

impl Kinds {
    pub const INTEGRAL: Kinds = Kinds::INT.union(Kinds::CHAR);
    pub const NUMBER: Kinds = Kinds::INTEGRAL.union(Kinds::FLOAT);
    pub const SEQUENCE: Kinds = Kinds::STRING.union(Kinds::ARRAY);
    /// Every kind that a stack or an array can hold.
    pub const ANY: Kinds = Kinds::all().difference(Kinds::UNDEFINED);

    pub fn is_single(self) -> bool {
        self.bits().is_power_of_two()
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.iter_names().map(|(name, _)| name.to_lowercase()).collect();
        f.write_str(&names.join("|"))
    }
}

/// Through how many levels of arrays the kinds of elements are followed, the value's own included.
const LEVELS: usize = 3;

/// How many lambdas a type tells apart. A call among these is a `switch` of direct calls.
const MAX_LAMBDAS: usize = 16;

/// The values that something may have. The default has none: the place is never reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type {
    /// The kinds of the value, of its elements if it is an array, of theirs, and so on.
    levels: [Kinds; LEVELS],
    /// The lengths of the arrays at those levels.
    lengths: [Length; LEVELS],
    /// Whether it may be another string than a single.
    other_strings: bool,
    lambdas: Lambdas,
}

/// Up to which length arrays are told apart. Each length may get its own instance of a lambda.
const MAX_KNOWN_LENGTH: u8 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Length {
    #[default]
    NoArray,
    Exactly(u8),
    Any,
}

impl Length {
    fn join(self, other: Length) -> Length {
        match (self, other) {
            (Length::NoArray, only) | (only, Length::NoArray) => only,
            _ if self == other => self,
            _ => Length::Any,
        }
    }
}

/// Which lambdas a value may be, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Lambdas {
    unknown: bool,
    count: u8,
    ids: [u32; MAX_LAMBDAS],
}

impl Lambdas {
    fn unknown_if(unknown: bool) -> Lambdas {
        Lambdas { unknown, ..Lambdas::default() }
    }

    fn ids(&self) -> &[u32] {
        &self.ids[..usize::from(self.count)]
    }

    fn join(mut self, other: &Lambdas) -> Lambdas {
        if self.unknown || other.unknown {
            return Lambdas::unknown_if(true);
        }
        for &id in other.ids() {
            if let Err(index) = self.ids().binary_search(&id) {
                if usize::from(self.count) == MAX_LAMBDAS {
                    return Lambdas::unknown_if(true);
                }
                self.ids.copy_within(index..usize::from(self.count), index + 1);
                self.ids[index] = id;
                self.count += 1;
            }
        }
        self
    }
}

impl Type {
    /// Any value of these kinds.
    pub fn of(kinds: Kinds) -> Type {
        let mut levels = [Kinds::ANY; LEVELS];
        levels[0] = kinds;
        Type {
            levels,
            lengths: [Length::Any; LEVELS],
            other_strings: true,
            lambdas: Lambdas::unknown_if(true),
        }
        .only(kinds)
    }

    /// A string of at most one element, of which the runtime has one copy that it never frees.
    pub fn single() -> Type {
        Type { other_strings: false, ..Type::of(Kinds::STRING) }
    }

    /// Whether all its sequences are singles, which need no counting.
    pub fn has_only_singles(&self) -> bool {
        !self.other_strings && !self.may_be(Kinds::ARRAY | Kinds::LAMBDA)
    }

    pub fn of_constant(constant: Constant) -> Type {
        let mut ty = Type::of(constant.kind());
        if let Constant::Lambda(id) = constant {
            ty.lambdas = Lambdas { count: 1, ..Lambdas::default() };
            ty.lambdas.ids[0] = id.0;
        }
        ty
    }

    pub fn array_of(element: Type) -> Type {
        let mut levels = element.levels;
        levels.rotate_right(1);
        levels[0] = Kinds::ARRAY;
        let mut lengths = element.lengths;
        lengths.rotate_right(1);
        lengths[0] = Length::Any;
        Type { levels, lengths, ..Type::default() }
    }

    /// How many elements it has, if it is surely a short array.
    pub fn length(&self) -> Option<u8> {
        let Length::Exactly(length) = self.lengths[0] else { return None };
        self.is_within(Kinds::ARRAY).then_some(length)
    }

    /// The same type, but that an array has this length, or any.
    pub fn with_length(mut self, length: Option<u8>) -> Type {
        if self.may_be(Kinds::ARRAY) {
            let known = length.filter(|&length| length <= MAX_KNOWN_LENGTH);
            self.lengths[0] = known.map_or(Length::Any, Length::Exactly);
        }
        self
    }

    pub fn kinds(&self) -> Kinds {
        self.levels[0]
    }

    pub fn is_empty(&self) -> bool {
        self.kinds().is_empty()
    }

    pub fn may_be(&self, kinds: Kinds) -> bool {
        self.kinds().intersects(kinds)
    }

    pub fn is_within(&self, kinds: Kinds) -> bool {
        kinds.contains(self.kinds())
    }

    /// The elements, if this is an array or a string.
    pub fn element(&self) -> Type {
        let mut levels = self.levels;
        levels.rotate_left(1);
        let nested = self.levels[LEVELS - 1].contains(Kinds::ARRAY);
        levels[LEVELS - 1] = if nested { Kinds::ANY } else { Kinds::empty() };
        levels[0]
            .set(Kinds::CHAR, self.may_be(Kinds::STRING) || self.levels[1].contains(Kinds::CHAR));
        let mut lengths = self.lengths;
        lengths.rotate_left(1);
        lengths[LEVELS - 1] = if nested { Length::Any } else { Length::NoArray };
        Type {
            levels,
            lengths,
            other_strings: levels[0].contains(Kinds::STRING),
            lambdas: Lambdas::unknown_if(levels[0].contains(Kinds::LAMBDA)),
        }
    }

    /// The lambdas that this may be, or `None` if it may be any.
    pub fn lambdas(&self) -> Option<impl Iterator<Item = LambdaId>> {
        (!self.lambdas.unknown).then(|| self.lambdas.ids().iter().copied().map(LambdaId))
    }

    /// The value, if the type allows only one.
    pub fn constant(&self) -> Option<Constant> {
        match (self.kinds(), self.lambdas.ids()) {
            (Kinds::LAMBDA, &[id]) => Some(Constant::Lambda(LambdaId(id))),
            (Kinds::UNDEFINED, _) => Some(Constant::Undefined),
            _ => None,
        }
    }

    /// The part of this type that is of the given kinds.
    pub fn only(mut self, kinds: Kinds) -> Type {
        self.levels[0] &= kinds;
        if !self.may_be(Kinds::ARRAY) {
            self.levels[1..].fill(Kinds::empty());
            self.lengths.fill(Length::NoArray);
        }
        self.other_strings &= self.may_be(Kinds::STRING);
        if !self.may_be(Kinds::LAMBDA) {
            self.lambdas = Lambdas::default();
        }
        self
    }

    pub fn join(mut self, other: Type) -> Type {
        self.widen(&other);
        self
    }

    /// Makes room for the values of `other`, and says whether that changed anything.
    pub fn widen(&mut self, other: &Type) -> bool {
        if self == other {
            return false;
        }
        let before = *self;
        self.levels.iter_mut().zip(other.levels).for_each(|(mine, theirs)| *mine |= theirs);
        self.lengths
            .iter_mut()
            .zip(other.lengths)
            .for_each(|(mine, theirs)| *mine = mine.join(theirs));
        self.other_strings |= other.other_strings;
        self.lambdas = self.lambdas.join(&other.lambdas);
        *self != before
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lambda(id: u32) -> Type {
        Type::of_constant(Constant::Lambda(LambdaId(id)))
    }

    #[test]
    fn lambdas_are_told_apart_up_to_the_limit() {
        let most = (0..MAX_LAMBDAS as u32).rev().map(lambda).fold(Type::default(), Type::join);
        assert_eq!(most.lambdas().map(Iterator::count), Some(MAX_LAMBDAS));
        assert!(most.join(lambda(99)).lambdas().is_none());
    }

    #[test]
    fn a_length_is_known_while_all_arrays_share_it() {
        let ints = |length| Type::array_of(Type::of(Kinds::INT)).with_length(Some(length));
        assert_eq!(
            Type::array_of(ints(2)).join(Type::array_of(ints(2))).element().length(),
            Some(2)
        );
        assert_eq!(ints(2).join(ints(3)).length(), None);
        assert_eq!(ints(2).join(Type::of(Kinds::STRING)).length(), None);
        assert_eq!(ints(MAX_KNOWN_LENGTH + 1).length(), None);
    }

    #[test]
    fn elements_are_known_through_two_arrays_and_unknown_below() {
        let int = Type::of(Kinds::INT);
        let matrix = Type::array_of(Type::array_of(int));
        assert_eq!(matrix.element().element(), int);
        assert_eq!(Type::array_of(matrix).element().element().element(), Type::of(Kinds::ANY));
    }
}
