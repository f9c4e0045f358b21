/* The output buffer, and the signals that empty it behind the program's back. */
#pragma once
#include "platform/signals.h"

#if BFC_WITH_C
#include <stdio.h>
#endif

static unsigned char bfc_output[1 << 16];

/* The bytes from `sent` to `length` are yet to be written. A handler moves only the former. */
static volatile size_t bfc_output_sent, bfc_output_length;

/* Whether a person watches standard output, and so should see it without delay. */
static bool bfc_interactive;

/* If set, it takes the bytes in the place of standard output. */
static bool (*bfc_diverted_output)(const void *bytes, size_t count);

static bool bfc_send_output(void) {
    size_t start = bfc_output_sent, end = bfc_output_length;
    bfc_output_sent = end;
    if (bfc_diverted_output) return bfc_diverted_output(bfc_output + start, end - start);
#if BFC_WITH_C
    return fflush(stdout) == 0;
#else
    return bfc_os_write(BFC_STDOUT, bfc_output + start, end - start);
#endif
}

/* While a buffer is being changed, a signal only leaves its number. */
static bfc_shared bfc_signals_are_held, bfc_waiting_signal;

/* A language sets these three, if it has use for them. */
static void (*bfc_restore_terminal)(void);

static void (*bfc_flush_files)(void);

/* It takes Ctrl-C over, and does not return. */
static void (*bfc_on_interrupt)(void);

static bool bfc_is_taken_over(int number) {
    return bfc_on_interrupt && bfc_os_is_interrupt(number);
}

BFC_COLD static void bfc_obey_signal(void) {
    if (bfc_is_taken_over(bfc_waiting_signal)) {
        bfc_waiting_signal = 0;
        bfc_on_interrupt();
    }
    bfc_signals_are_held = true;
    (void)bfc_send_output();
    if (bfc_flush_files) bfc_flush_files();
    bfc_os_die(bfc_waiting_signal);
}

#if BFC_LIBRARY
/* Signals are the host's affair. */
#define bfc_hold_signals() ((void)0)
#define bfc_release_signals() ((void)0)
#else
static inline void bfc_hold_signals(void) { bfc_signals_are_held = true; }

static inline void bfc_release_signals(void) {
    bfc_signals_are_held = false;
    if (BFC_UNLIKELY(bfc_waiting_signal)) bfc_obey_signal();
}
#endif

/* How long a reader that takes nothing may put off the end. */
enum { BFC_PATIENCE_SECONDS = 3 };

static void bfc_give_up(int timer) { (void)timer, bfc_os_die(bfc_waiting_signal); }

static void bfc_on_signal(int number) {
    if (bfc_waiting_signal && !bfc_is_taken_over(bfc_waiting_signal)) return;
    int error = errno;
    bfc_waiting_signal = number;
    if (!bfc_is_taken_over(number)) bfc_os_after(BFC_PATIENCE_SECONDS, bfc_give_up);
    if (bfc_restore_terminal) bfc_restore_terminal();
    if (!bfc_signals_are_held) bfc_obey_signal();
    errno = error;
}

/* Shows an unfinished line while the program computes. A write for each byte would be slow. */
static void bfc_on_tick(int timer) {
    (void)timer;
    if (bfc_signals_are_held || bfc_diverted_output) return;
    int error = errno;
    bfc_hold_signals();
    (void)bfc_send_output();
    bfc_release_signals();
    errno = error;
}

static bool bfc_try_flush(void) {
    bfc_hold_signals();
    bool is_written = bfc_send_output();
    bfc_output_sent = bfc_output_length = 0;
    bfc_release_signals();
    return is_written;
}
