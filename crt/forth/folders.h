/* Forth's folders. One that is open is known by its place in a table. */
#pragma once
#include "forth/files.h"
#include "platform/directory.h"

#include <dirent.h>
static DIR *bfc_forth_folders[BFC_FORTH_MAX_FILES];

/* NULL, with errno set, unless it is open. */
static DIR *bfc_forth_folder(bfc_int id) {
    errno = EBADF;
    return (uint64_t)id < BFC_FORTH_MAX_FILES ? bfc_forth_folders[id] : NULL;
}

static void bfc_forth_open_folder(bfc_int address, bfc_int count, bfc_int *id, bfc_int *ior,
                                  const char *at) {
    char room[BFC_FORTH_PATH_BYTES];
    const char *path = bfc_forth_path(address, count, room, at);
    int slot = 1;
    while (bfc_forth_folder(slot)) slot++;
    errno = EMFILE;
    bool is_open = slot < BFC_FORTH_MAX_FILES && (bfc_forth_folders[slot] = opendir(path));
    *ior = bfc_forth_ior(is_open);
    *id = is_open ? slot : 0;
}

/* A name that does not fit is cut, and that is an error. */
static void bfc_forth_read_folder(bfc_int address, bfc_int room, bfc_int id, bfc_int *count,
                                  bfc_int *found, bfc_int *ior, const char *at) {
    unsigned char *bytes = bfc_forth_range(address, room, at);
    DIR *folder = bfc_forth_folder(id);
    const struct dirent *entry = folder ? readdir(folder) : NULL;
    size_t length = entry ? strlen(entry->d_name) : 0;
    bool fits = length <= bfc_forth_count(room);
    if (!fits) errno = ENAMETOOLONG;
    *ior = bfc_forth_ior(folder && fits);
    *count = (bfc_int)(fits ? length : bfc_forth_count(room));
    *found = bfc_flag(entry);
    if (entry) memcpy(bytes, entry->d_name, (size_t)*count);
}

static bfc_int bfc_forth_close_folder(bfc_int id) {
    DIR *folder = bfc_forth_folder(id);
    if (folder) bfc_forth_folders[id] = NULL;
    return bfc_forth_ior(folder && closedir(folder) == 0);
}

/* Gives 0 0 if the name does not fit. */
static void bfc_forth_get_folder(bfc_int address, bfc_int room, bfc_int *name, bfc_int *length,
                                 const char *at) {
    char *path = (char *)bfc_forth_range(address, room, at);
    bool fits =
        room > 0 && bfc_os_working_directory(path, room < INT32_MAX ? (int)room : INT32_MAX);
    *name = fits ? address : 0;
    *length = fits ? (bfc_int)strlen(path) : 0;
}

static bfc_int bfc_forth_set_folder(bfc_int address, bfc_int count, const char *at) {
    char path[BFC_FORTH_PATH_BYTES];
    return bfc_forth_ior(bfc_os_change_directory(bfc_forth_path(address, count, path, at)));
}

static bfc_int bfc_forth_make_folder(bfc_int address, bfc_int count, bfc_int mode, const char *at) {
    char path[BFC_FORTH_PATH_BYTES];
    return bfc_forth_ior(
        bfc_os_make_directory(bfc_forth_path(address, count, path, at), (int)mode));
}
