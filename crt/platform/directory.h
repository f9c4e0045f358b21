/* The working directory. Each function that fails leaves the reason in errno. */
#pragma once
#include "platform/system.h"

static bool bfc_os_change_directory(const char *path) { return chdir(path) == 0; }

static bool bfc_os_working_directory(char *path, int capacity) {
    return getcwd(path, capacity) != NULL;
}

#include <sys/stat.h>
#if defined(_WIN32)
static bool bfc_os_make_directory(const char *path, int mode) {
    return (void)mode, mkdir(path) == 0;
}
#else
static bool bfc_os_make_directory(const char *path, int mode) {
    return mkdir(path, (mode_t)mode) == 0;
}
#endif

/* Shows `visit` the name of every entry, `.` and `..` too. */
#include <dirent.h>
static bool bfc_os_list_directory(void (*visit)(const char *name, void *context), void *context) {
    DIR *directory = opendir(".");
    if (!directory) return false;
    for (struct dirent *entry; (entry = readdir(directory));) visit(entry->d_name, context);
    return closedir(directory) == 0;
}
