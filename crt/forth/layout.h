/* Where things lie in a Forth program's memory, in the build and in the binary alike: build.rs
 * makes a Rust constant of each definition from the origin on. docs/internals/forth.md has the map.
 * The origin is so odd that no other number of a program is taken for an address. */
#pragma once
/* These two settings are those of every Forth program. They let this folder compile alone. */
#define BFC_TAGGED 0
#define BFC_TAGGED_STACK 0
#include "stack/integer.h"

/* Whether the binary has the threaded engine and the text interpreter. */
#ifndef BFC_FORTH_ENGINE
#define BFC_FORTH_ENGINE 1
#endif

/* Whether addresses pass to C and from it. */
#ifndef BFC_FORTH_IS_OPEN
#define BFC_FORTH_IS_OPEN 0
#endif

#define BFC_FORTH_ORIGIN INT64_C(0x5ab700000000)

/* How far the memory of a program that is open to C can grow. */
#define BFC_FORTH_SPAN INT64_C(0x400000000)

#define BFC_FORTH_MESSAGES (BFC_FORTH_ORIGIN + 0x0)

/* The variables of the library: the words that need no text interpreter. */
#define BFC_FORTH_LIBRARY_VARIABLES (BFC_FORTH_ORIGIN + 0x8)

/* More of them, which no word leaves changed for the next: bounds, and scratch space. */
#define BFC_FORTH_STEADY_VARIABLES (BFC_FORTH_ORIGIN + 0x3000)

/* From here to the program's own definitions, memory belongs to the compiler. */
#define BFC_FORTH_COMPILER_AREA (BFC_FORTH_ORIGIN + 0x4000)

#define BFC_FORTH_SOURCE_RECORD (BFC_FORTH_ORIGIN + 0x4000)

#define BFC_FORTH_ON_ABORT (BFC_FORTH_ORIGIN + 0x4008)

#define BFC_FORTH_LATEST (BFC_FORTH_ORIGIN + 0x4010)

#define BFC_FORTH_COMPILER_VARIABLES (BFC_FORTH_ORIGIN + 0x4018)

/* The stacks live elsewhere, and show here to a word that is given such an address: growing up
 * from S0 and R0, and down from the three bases. */
#define BFC_FORTH_STACK_AREA (BFC_FORTH_ORIGIN + 0x200000)
#define BFC_FORTH_SP0 (BFC_FORTH_ORIGIN + 0x200018)
#define BFC_FORTH_RP0 (BFC_FORTH_ORIGIN + 0x200020)

#define BFC_FORTH_SP (BFC_FORTH_ORIGIN + 0x200000)
#define BFC_FORTH_RP (BFC_FORTH_ORIGIN + 0x200008)
#define BFC_FORTH_IP (BFC_FORTH_ORIGIN + 0x200010)
#define BFC_FORTH_S0 (BFC_FORTH_ORIGIN + 0x200040)
#define BFC_FORTH_R0 (BFC_FORTH_ORIGIN + 0x300040)
#define BFC_FORTH_DOWNWARD_VIEWS (BFC_FORTH_ORIGIN + 0x400000)
#define BFC_FORTH_DATA_BASE (BFC_FORTH_ORIGIN + 0x4fff00)
#define BFC_FORTH_RETURN_BASE (BFC_FORTH_ORIGIN + 0x5fff00)
#define BFC_FORTH_FLOAT_BASE (BFC_FORTH_ORIGIN + 0x6fff00)

/* The locals of threaded code. */
#define BFC_FORTH_FRAMES (BFC_FORTH_ORIGIN + 0x700000)

/* In place of a local's cell, this says that the region of a `try` shares the frame. */
#define BFC_FORTH_WHOLE_FRAME (-1)

#define BFC_FORTH_DICTIONARY (BFC_FORTH_ORIGIN + 0xb00000)

/* Where a source file is sought: beside the one that includes it and in the working folder, or
 * on the search path, without or with the files that are gforth's own. */
#define BFC_FORTH_NEARBY 0
#define BFC_FORTH_OWN_LIBRARIES 1
#define BFC_FORTH_ALL_LIBRARIES 2

#define BFC_FORTH_STACK_CELLS 131000

/* The fields of a word, as offsets from its token. */
#define BFC_FORTH_BODY 40
#define BFC_FORTH_KIND_FIELD (-8)
#define BFC_FORTH_EXTRA_FIELD (-16)
#define BFC_FORTH_NATIVE_FIELD (-24)

/* The kind above is one of forth/instructions.h. The extra field holds the cells of a colon
 * definition's frame, or the token that a child or an alias runs. The native one holds the number
 * of the C function that a definition is bound to, or 0. Only the compiler reads those below. The
 * traits hold the name's whole length in their lowest byte. */
#define BFC_FORTH_COUNT_FIELD 8
#define BFC_FORTH_BUCKET_FIELD (-32)
#define BFC_FORTH_WORDLIST_FIELD (-40)
#define BFC_FORTH_EARLIER_FIELD (-48)
#define BFC_FORTH_TRAITS_FIELD (-56)

/* What a search looks at: a flag of the count field, a trait, and the word list that it stands for.
 * A header has room for so much of a name. A longer one also lies whole below the fields. */
#define BFC_FORTH_HIDDEN_FLAG 0x40
#define BFC_FORTH_IN_ROOT_TRAIT 0x400
#define BFC_FORTH_ROOT_WORDLIST 2
#define BFC_FORTH_NAME_BYTES 31
