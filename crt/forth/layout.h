/* Where things lie in a Forth program's memory. src/front/forth/kernel/layout.rs explains them. */
#pragma once
/* These two settings are those of every Forth program. They let this folder compile alone. */
#define BFC_TAGGED 0
#define BFC_TAGGED_STACK 0
#include "stack/integer.h"

/* Whether the binary has the threaded engine and the text interpreter. */
#ifndef BFC_FORTH_ENGINE
#define BFC_FORTH_ENGINE 1
#endif

#define BFC_FORTH_ORIGIN INT64_C(0x5ab700000000)

#define BFC_FORTH_MESSAGES (BFC_FORTH_ORIGIN + 0x0)

#define BFC_FORTH_SOURCE_RECORD (BFC_FORTH_ORIGIN + 0x4000)

#define BFC_FORTH_ON_ABORT (BFC_FORTH_ORIGIN + 0x4008)

#define BFC_FORTH_LATEST (BFC_FORTH_ORIGIN + 0x4010)

#define BFC_FORTH_SP (BFC_FORTH_ORIGIN + 0x100000)
#define BFC_FORTH_RP (BFC_FORTH_ORIGIN + 0x100008)
#define BFC_FORTH_IP (BFC_FORTH_ORIGIN + 0x100010)
#define BFC_FORTH_S0 (BFC_FORTH_ORIGIN + 0x100040)
#define BFC_FORTH_R0 (BFC_FORTH_ORIGIN + 0x200040)

#define BFC_FORTH_FRAMES (BFC_FORTH_ORIGIN + 0x300000)

#define BFC_FORTH_DICTIONARY (BFC_FORTH_ORIGIN + 0x700000)

#define BFC_FORTH_STACK_CELLS 131000

/* The fields of a word, as offsets from its token. */
#define BFC_FORTH_BODY 40
#define BFC_FORTH_KIND_FIELD (-8)
#define BFC_FORTH_EXTRA_FIELD (-16)
#define BFC_FORTH_NATIVE_FIELD (-24)
