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

/* The first of the kernel's other words, which follow these. */
enum bfc_forth_access {
    BFC_FORTH_FETCH = BFC_FORTH_CLEAR_STACK + 1, /* @ */
    BFC_FORTH_STORE,                             /* ! */
    BFC_FORTH_ADD_STORE                          /* +! */
};

/* A pattern of forth/bind.h is a list of these, each with an operand. They look at one value. */
enum bfc_forth_test {
    BFC_FORTH_MATCHED = 0,
    BFC_FORTH_TAKE_CELL,    /* It, and the word at hand, become the cell at this offset. */
    BFC_FORTH_TAKE_SELF,    /* They become the definition's own token. */
    BFC_FORTH_TAKE_FIELD,   /* It becomes this field of the word at hand. */
    BFC_FORTH_FOLLOW_FIELD, /* So does the word at hand. */
    BFC_FORTH_IS,
    BFC_FORTH_IS_OLD, /* It is this token, whose word has not been forgotten. */
    BFC_FORTH_IS_SELF,
    BFC_FORTH_FILLS_SLOT
};
