/* What the build and the binary number alike. build.rs makes a Rust enum of each list, with its
 * comments. That of a kernel word starts with the word's name. */
#pragma once

/* What a word's kind field may hold. A defined word is of one of these kinds. */
enum bfc_forth_kind {
    BFC_FORTH_COLON = 1,
    BFC_FORTH_CREATE,
    BFC_FORTH_DOES,
    BFC_FORTH_CONSTANT,
    BFC_FORTH_VALUE,
    BFC_FORTH_DEFER,
    BFC_FORTH_ALIAS
};

/* The kernel's words that steer execution. */
enum bfc_forth_control {
    BFC_FORTH_EXIT = BFC_FORTH_ALIAS + 1, /* exit */
    BFC_FORTH_LITERAL,                    /* lit */
    BFC_FORTH_FLOAT_LITERAL,              /* (flit) */
    BFC_FORTH_STRING,                     /* (s") before a length and that many bytes */
    BFC_FORTH_PRINT,                      /* (.") likewise */
    BFC_FORTH_BRANCH,                     /* (branch) before an offset in bytes */
    BFC_FORTH_CELL_BRANCH,                /* (cell-branch) before an offset in cells */
    BFC_FORTH_ZERO_BRANCH,                /* (0branch) */
    BFC_FORTH_CELL_ZERO_BRANCH,           /* (cell-0branch) */
    BFC_FORTH_LOOP,                       /* (loop) ( -- done? ) adds one to the index */
    BFC_FORTH_PLUS_LOOP,                  /* (+loop) ( n -- n index limit ) gives the old index */
    BFC_FORTH_LOCAL_FETCH,                /* (local@) before a frame cell's number, as all five */
    BFC_FORTH_LOCAL_STORE,                /* (local!) */
    BFC_FORTH_FLOAT_LOCAL_FETCH,          /* (flocal@) */
    BFC_FORTH_FLOAT_LOCAL_STORE,          /* (flocal!) */
    BFC_FORTH_LOCAL_ADDRESS,              /* (local-address) */
    BFC_FORTH_EXECUTE,                    /* execute */
    BFC_FORTH_PERFORM,                    /* (perform) is `execute` for the text interpreter */
    BFC_FORTH_PERFORMED,                  /* (performed) follows it; the build stops at both */
    BFC_FORTH_CATCH,                      /* catch */
    BFC_FORTH_RESTART,                    /* (restart) ( xt -- ) drops all calls, then runs xt */
    BFC_FORTH_PICK,                       /* pick */
    BFC_FORTH_ROLL,                       /* roll */
    BFC_FORTH_DEPTH,                      /* depth */
    BFC_FORTH_CLEAR_STACK                 /* clearstack */
};

/* The first of the kernel's other words, which follow these. The engine has fast forms of them, and
 * relies on their order: memory, operators, comparisons, the rest, and then the return stack. */
enum bfc_forth_common {
    BFC_FORTH_FETCH = BFC_FORTH_CLEAR_STACK + 1, /* @ */
    BFC_FORTH_STORE,                             /* ! */
    BFC_FORTH_ADD_STORE,                         /* +! */
    BFC_FORTH_FETCH_BYTE,                        /* c@ */
    BFC_FORTH_STORE_BYTE,                        /* c! */
    BFC_FORTH_ADD,                               /* + */
    BFC_FORTH_SUBTRACT,                          /* - */
    BFC_FORTH_MULTIPLY,                          /* * */
    BFC_FORTH_DIVIDE,                            /* (floored/) */
    BFC_FORTH_MODULO,                            /* (floored-mod) */
    BFC_FORTH_AND,                               /* and */
    BFC_FORTH_OR,                                /* or */
    BFC_FORTH_XOR,                               /* xor */
    BFC_FORTH_LEFT_SHIFT,                        /* lshift */
    BFC_FORTH_RIGHT_SHIFT,                       /* rshift */
    BFC_FORTH_SIGNED_SHIFT,                      /* arshift */
    BFC_FORTH_MINIMUM,                           /* min */
    BFC_FORTH_MAXIMUM,                           /* max */
    BFC_FORTH_EQUAL,                             /* = */
    BFC_FORTH_UNEQUAL,                           /* <> */
    BFC_FORTH_LESS,                              /* < */
    BFC_FORTH_GREATER,                           /* > */
    BFC_FORTH_AT_MOST,                           /* <= */
    BFC_FORTH_AT_LEAST,                          /* >= */
    BFC_FORTH_BELOW,                             /* u< */
    BFC_FORTH_ABOVE,                             /* u> */
    BFC_FORTH_IS_ZERO,                           /* 0= */
    BFC_FORTH_IS_NONZERO,                        /* 0<> */
    BFC_FORTH_NEGATE,                            /* negate */
    BFC_FORTH_INVERT,                            /* invert */
    BFC_FORTH_ABSOLUTE,                          /* abs */
    BFC_FORTH_DROP,                              /* drop */
    BFC_FORTH_DUP,                               /* dup */
    BFC_FORTH_SWAP,                              /* swap */
    BFC_FORTH_OVER,                              /* over */
    BFC_FORTH_NIP,                               /* nip */
    BFC_FORTH_TUCK,                              /* tuck */
    BFC_FORTH_ROT,                               /* rot */
    BFC_FORTH_UNROT,                             /* -rot */
    BFC_FORTH_DROP_TWO,                          /* 2drop */
    BFC_FORTH_DUP_TWO,                           /* 2dup */
    BFC_FORTH_SWAP_TWO,                          /* 2swap */
    BFC_FORTH_OVER_TWO,                          /* 2over */
    BFC_FORTH_FLOAT_FETCH,                       /* f@ */
    BFC_FORTH_FLOAT_STORE,                       /* f! */
    BFC_FORTH_FLOAT_ADD,                         /* f+ */
    BFC_FORTH_FLOAT_SUBTRACT,                    /* f- */
    BFC_FORTH_FLOAT_MULTIPLY,                    /* f* */
    BFC_FORTH_FLOAT_DIVIDE,                      /* f/ */
    BFC_FORTH_FLOAT_DROP,                        /* fdrop */
    BFC_FORTH_FLOAT_DUP,                         /* fdup */
    BFC_FORTH_FLOAT_SWAP,                        /* fswap */
    BFC_FORTH_FLOAT_OVER,                        /* fover */
    BFC_FORTH_TO_RETURNS,                        /* >r */
    BFC_FORTH_FROM_RETURNS,                      /* r> */
    BFC_FORTH_COPY_RETURN,                       /* r@ */
    BFC_FORTH_INDEX,                             /* i */
    BFC_FORTH_OUTER_INDEX,                       /* j */
    BFC_FORTH_DROP_RETURN,                       /* rdrop */
    BFC_FORTH_TWO_TO_RETURNS,                    /* 2>r */
    BFC_FORTH_COPY_TWO_RETURNS,                  /* 2r@ */
    BFC_FORTH_UNLOOP,                            /* unloop */
    BFC_FORTH_CROSSED                            /* (crossed?) */
};

/* A pattern of forth/bind.h is a list of these, each with an operand. They look at one value. */
enum bfc_forth_test {
    BFC_FORTH_MATCHED = 0,
    BFC_FORTH_TAKE_CELL,    /* It, and the word at hand, become the cell at this offset. */
    BFC_FORTH_MOVE_TO_SLOT, /* Offsets now count from the token in this slot. */
    BFC_FORTH_TAKE_SELF,    /* They become the definition's own token. */
    BFC_FORTH_TAKE_FIELD,   /* It becomes this field of the word at hand. */
    BFC_FORTH_FOLLOW_FIELD, /* So does the word at hand. */
    BFC_FORTH_IS,
    BFC_FORTH_IS_OLD, /* It is this token, whose word has not been forgotten. */
    BFC_FORTH_IS_SELF,
    BFC_FORTH_FILLS_SLOT
};
