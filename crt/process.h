/* The start and the end of a program. */
#pragma once
#include "output.h"

/* The first call of every program. `name` is that of its source file. */
static void bfc_start(const char *name) {
    bfc_program_name = name;
#if BFC_LIBRARY == 0
    bfc_os_start();
    bfc_interactive = bfc_os_is_terminal(BFC_STDOUT);
#if BFC_WITH_C == 0
    if (bfc_interactive) bfc_os_on_tick(bfc_on_tick);
#endif
    bfc_os_on_ending(bfc_on_signal);
#endif
}

static _Noreturn void bfc_exit(int status) {
#if BFC_LIBRARY
    if (status != 0 || bfc_library_state != BFC_STARTING) {
        bfc_fail_showing("the program has ended with status %", status, 0, bfc_program_name);
    }
    bfc_return_to_host();
#else
    bfc_flush();
    exit(status);
#endif
}
