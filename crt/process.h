/* The start and the end of a program. */
#pragma once
#include "output.h"

/* The first call of every program. `name` is that of its source file. */
static void bfc_start(const char *name) {
    bfc_os_start();
    bfc_program_name = name;
    bfc_interactive = bfc_os_is_terminal(BFC_STDOUT);
    if (bfc_interactive) bfc_os_on_tick(bfc_on_tick);
    bfc_os_on_ending(bfc_on_signal);
}

static _Noreturn void bfc_exit(int status) {
    bfc_flush();
    exit(status);
}
