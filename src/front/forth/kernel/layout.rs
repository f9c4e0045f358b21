//! Where things lie in a program's memory, at build time and in the binary alike.
//!
//! `crt/forth/layout.h` repeats what the runtime needs, and the system's Forth source is given
//! [`CONSTANTS`].

use super::Kind;

pub const CELL: i64 = 8;

/// The lowest address. It is so odd that no other number of a program is taken for an address.
pub const ORIGIN: i64 = 0x5ab7_0000_0000;

/// The variables of the library: the words that need no text interpreter.
pub const MESSAGES: i64 = ORIGIN;
pub const LIBRARY_VARIABLES: i64 = ORIGIN + CELL;

/// More of them, which no word leaves changed for the next: bounds, and scratch space.
pub const STEADY_VARIABLES: i64 = ORIGIN + 0x3000;

/// From here to the program's own definitions, memory belongs to the compiler.
pub const COMPILER_AREA: i64 = ORIGIN + 0x4000;
pub const SOURCE_RECORD: i64 = COMPILER_AREA;
pub const ON_ABORT: i64 = COMPILER_AREA + CELL;
pub const LATEST: i64 = COMPILER_AREA + 2 * CELL;
pub const COMPILER_VARIABLES: i64 = COMPILER_AREA + 3 * CELL;

/// The stacks live elsewhere. They are copied to here for a word that is given such an address.
pub const STACK_AREA: i64 = ORIGIN + 0x10_0000;
pub const SP: i64 = STACK_AREA;
pub const RP: i64 = STACK_AREA + CELL;
pub const IP: i64 = STACK_AREA + 2 * CELL;
pub const S0: i64 = STACK_AREA + 0x40;
pub const R0: i64 = S0 + 0x10_0000;

/// The locals of threaded code. A frame starts with the frame before it and a return depth.
pub const FRAMES: i64 = ORIGIN + 0x30_0000;
pub const FRAME_HEAD: i64 = 2 * CELL;

pub const DICTIONARY: i64 = ORIGIN + 0x70_0000;

/// How many items each of the three stacks holds.
pub const STACK_CELLS: usize = 131_000;

/// The fields of a word, as offsets from its token.
pub const BODY: i64 = 40;
pub const COUNT_FIELD: i64 = CELL;
pub const KIND_FIELD: i64 = -CELL;
/// The cells of a colon definition's frame, or the token that a child or an alias runs.
pub const EXTRA_FIELD: i64 = -2 * CELL;
/// The number of the C function that a colon definition is bound to, or 0.
pub const NATIVE_FIELD: i64 = -3 * CELL;
pub const BUCKET_FIELD: i64 = -4 * CELL;
pub const WORDLIST_FIELD: i64 = -5 * CELL;
/// The name's whole length in the lowest byte, and the traits above it.
pub const TRAITS_FIELD: i64 = -6 * CELL;

pub const FLAG_IMMEDIATE: u8 = 0x80;
pub const FLAG_HIDDEN: u8 = 0x40;
pub const FLAG_PRIMITIVE: u8 = 0x20;
/// How much of a name its header shows.
pub const SHOWN_NAME_BYTES: usize = 31;

pub const COMPILE_ONLY_TRAIT: i64 = 1 << 8;
pub const STATE_SMART_TRAIT: i64 = 1 << 9;
pub const IN_ROOT_TRAIT: i64 = 1 << 10;

/// What the system's source knows of the layout, beside [`PUBLIC_CONSTANTS`].
pub const CONSTANTS: &[(&str, i64)] = &[
    ("MESSAGES", MESSAGES),
    ("SOURCE-RECORD", SOURCE_RECORD),
    ("ON-ABORT", ON_ABORT),
    ("STACK-CELLS", STACK_CELLS as i64),
    ("BODY", BODY),
    ("KIND-FIELD", KIND_FIELD),
    ("EXTRA-FIELD", EXTRA_FIELD),
    ("BUCKET-FIELD", BUCKET_FIELD),
    ("WORDLIST-FIELD", WORDLIST_FIELD),
    ("TRAITS-FIELD", TRAITS_FIELD),
    ("COMPILE-ONLY-TRAIT", COMPILE_ONLY_TRAIT),
    ("STATE-SMART-TRAIT", STATE_SMART_TRAIT),
    ("IN-ROOT-TRAIT", IN_ROOT_TRAIT),
    ("COLON-KIND", Kind::Colon as i64),
    ("CREATE-KIND", Kind::Create as i64),
    ("DOES-KIND", Kind::Does as i64),
    ("CONSTANT-KIND", Kind::Constant as i64),
    ("VALUE-KIND", Kind::Value as i64),
    ("DEFER-KIND", Kind::Defer as i64),
    ("ALIAS-KIND", Kind::Alias as i64),
];

pub const PUBLIC_CONSTANTS: &[(&str, i64)] = &[
    ("latest", LATEST),
    ("sp", SP),
    ("rp", RP),
    ("ip", IP),
    ("sp0", STACK_AREA + 3 * CELL),
    ("rp0", STACK_AREA + 4 * CELL),
    ("S0", S0),
    ("R0", R0),
];

/// The bytes of data space that every program has. Its own code needs more, by its size.
const DATA_SPACE_BYTES: i64 = 64 << 20;

/// The least room for the strings that are met outside definitions, and for lines of source.
const TEXT_AREA_BYTES: i64 = 4 << 20;

/// The areas above the dictionary's start, whose sizes follow that of the source.
#[derive(Clone, Copy, Debug)]
pub struct Areas {
    pub strings: i64,
    pub lines: i64,
    pub heap: i64,
    /// How far the heap has ever grown.
    pub end: i64,
}

impl Areas {
    pub fn for_source(bytes: usize) -> Areas {
        let room = |least: i64, per_byte: i64| (least + per_byte * bytes as i64 + 0xffff) & !0xffff;
        let strings = DICTIONARY + room(DATA_SPACE_BYTES, CELL);
        let lines = strings + room(TEXT_AREA_BYTES, 1);
        let heap = lines + room(TEXT_AREA_BYTES, 2);
        Areas { strings, lines, heap, end: heap }
    }
}

pub fn aligned(address: i64) -> i64 {
    address.wrapping_add(CELL - 1) & -CELL
}

pub fn in_stack_area(address: i64) -> bool {
    (STACK_AREA..FRAMES).contains(&address)
}
