/* Direct threading: each step of an interpreter holds the address of its code.
 *
 * The interpreter is a `switch` on the step's `code`, after a label `dispatch`. Where C has no
 * addresses of labels, every step goes through it. Elsewhere a step does so once. */
#pragma once
#include "platform/base.h"

#if defined(__GNUC__) && !defined(__wasi__)
#define BFC_DISPATCH_LABEL (__extension__ && dispatch)
#define BFC_STEP(step, code, name)             \
    case code:                                 \
        (step)->label = __extension__ && name; \
    name:
#define BFC_GO_TO(step) __extension__({ goto *(step)->label; })
#else
#define BFC_DISPATCH_LABEL NULL
#define BFC_STEP(step, code, name) case code:
#define BFC_GO_TO(step) goto dispatch
#endif
