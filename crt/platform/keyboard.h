/* Keys from a terminal, as they are pressed and without echo. */
#pragma once
#include "platform/signals.h"

/* Whether a read of a standard stream would return at once. */
#if defined(_WIN32)
#include <conio.h>
static bool bfc_os_has_input(int stream) { return !isatty(stream) || _kbhit(); }
#else
#include <poll.h>
static bool bfc_os_has_input(int stream) {
    struct pollfd wanted = {.fd = stream, .events = POLLIN};
    return poll(&wanted, 1, 0) > 0;
}
#endif

/* Sets the rows and the columns, if standard output is a terminal that tells them. */
#if defined(_WIN32) || defined(__wasi__)
static void bfc_os_window(int size[2]) { (void)size; }
#else
#include <sys/ioctl.h>
static void bfc_os_window(int size[2]) {
    struct winsize window;
    if (ioctl(BFC_STDOUT, TIOCGWINSZ, &window) != 0 || window.ws_row == 0) return;
    size[0] = window.ws_row;
    size[1] = window.ws_col;
}
#endif

/* `bfc_os_start_keys` says whether standard input gives keys, until `bfc_os_end_keys` brings lines
 * back. `bfc_os_key` then gives a byte, or -1 for the key that ends the input. */
#if defined(_WIN32)
#include <conio.h>
static bool bfc_os_start_keys(void) { return isatty(BFC_STDIN) != 0; }
static void bfc_os_end_keys(void) {}
static int bfc_os_key(void) {
    int key = _getch();
    if (key == 'C' - '@') raise(SIGINT);
    return key == 'Z' - '@' ? -1 : key;
}
#elif defined(__wasi__)
static bool bfc_os_start_keys(void) { return false; }
static void bfc_os_end_keys(void) {}
static int bfc_os_key(void) { return -1; }
#else
#include <termios.h>
static struct termios bfc_os_line_mode;
static bfc_shared bfc_os_gives_keys;
static void bfc_os_end_keys(void) {
    if (bfc_os_gives_keys) tcsetattr(BFC_STDIN, TCSANOW, &bfc_os_line_mode);
    bfc_os_gives_keys = false;
}
#if BFC_LIBRARY == 0
static void bfc_os_suspend(int number);
#endif
static bool bfc_os_start_keys(void) {
    static bool is_prepared;
    if (bfc_os_gives_keys) return true;
    /* A job in the background stops at the first call, and so does not save its shell's mode. */
    if (tcdrain(BFC_STDIN) != 0 && errno != EINTR) return false;
    if (tcgetattr(BFC_STDIN, &bfc_os_line_mode) != 0) return false;
    if (!is_prepared) is_prepared = atexit(bfc_os_end_keys) == 0;
#if BFC_LIBRARY == 0
    bfc_os_handle(SIGTSTP, bfc_os_suspend);
#endif
    struct termios mode = bfc_os_line_mode;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    mode.c_iflag &= ~(tcflag_t)(ICRNL | INLCR);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    bfc_os_gives_keys = true;
    return tcsetattr(BFC_STDIN, TCSANOW, &mode) == 0;
}
#if BFC_LIBRARY == 0
static void bfc_os_suspend(int number) {
    int error = errno;
    bool gave_keys = bfc_os_gives_keys;
    bfc_os_end_keys();
    signal(number, SIG_DFL);
    raise(number);
    if (gave_keys) (void)bfc_os_start_keys();
    errno = error;
}
#endif
static int bfc_os_key(void) {
    unsigned char key;
    return bfc_os_read(BFC_STDIN, &key, 1) == 1 && key != bfc_os_line_mode.c_cc[VEOF] ? key : -1;
}
#endif
