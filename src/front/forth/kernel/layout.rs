//! Where things lie in a program's memory, at build time and in the binary alike.
//!
//! The addresses and the fields of a word come from the table in `crt/forth/layout.h`. The system's
//! Forth source is given [`CONSTANTS`].

use super::Kind;

include!(concat!(env!("OUT_DIR"), "/forth_layout.rs"));

pub const CELL: i64 = 8;

/// A frame of locals starts with the frame before it and a return depth.
pub const FRAME_HEAD: i64 = 2 * CELL;

pub const FLAG_IMMEDIATE: u8 = 0x80;
pub const FLAG_HIDDEN: u8 = HIDDEN_FLAG as u8;
pub const FLAG_PRIMITIVE: u8 = 0x20;

pub const COMPILE_ONLY_TRAIT: i64 = 1 << 8;
pub const STATE_SMART_TRAIT: i64 = 1 << 9;
/// These two are also the modes that their words ask for.
pub const BLOCKS_TRAIT: i64 = 1 << 11;
pub const SHARED_CONTROL_TRAIT: i64 = 1 << 12;

/// What the system's source knows of the layout, beside [`PUBLIC_CONSTANTS`].
pub const CONSTANTS: &[(&str, i64)] = &[
    ("MESSAGES", MESSAGES),
    ("SOURCE-RECORD", SOURCE_RECORD),
    ("ON-ABORT", ON_ABORT),
    ("STACK-CELLS", STACK_CELLS),
    ("DOWNWARD-VIEWS", DOWNWARD_VIEWS),
    ("DATA-BASE", DATA_BASE),
    ("RETURN-BASE", RETURN_BASE),
    ("FLOAT-BASE", FLOAT_BASE),
    ("NEARBY", NEARBY),
    ("OWN-LIBRARIES", OWN_LIBRARIES),
    ("ALL-LIBRARIES", ALL_LIBRARIES),
    ("WHOLE-FRAME", WHOLE_FRAME),
    ("root-wordlist", ROOT_WORDLIST),
    ("BODY", BODY),
    ("EARLIER-FIELD", EARLIER_FIELD),
    ("KIND-FIELD", KIND_FIELD),
    ("EXTRA-FIELD", EXTRA_FIELD),
    ("BUCKET-FIELD", BUCKET_FIELD),
    ("WORDLIST-FIELD", WORDLIST_FIELD),
    ("TRAITS-FIELD", TRAITS_FIELD),
    ("COMPILE-ONLY-TRAIT", COMPILE_ONLY_TRAIT),
    ("STATE-SMART-TRAIT", STATE_SMART_TRAIT),
    ("IN-ROOT-TRAIT", IN_ROOT_TRAIT),
    ("BLOCKS-TRAIT", BLOCKS_TRAIT),
    ("SHARED-CONTROL-TRAIT", SHARED_CONTROL_TRAIT),
    ("MODE-TRAITS", BLOCKS_TRAIT | SHARED_CONTROL_TRAIT),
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
    ("sp0", SP0),
    ("rp0", RP0),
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
