// SPDX-License-Identifier: GPL-2.0-or-later
// The one way in for INI files: LinuxCNC's #INCLUDE and continued lines, around inih.
#ifndef CUPCUT_TEXT_INI_FILE_H
#define CUPCUT_TEXT_INI_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "text/problems.h"

enum { INI_MAX_DEPTH = 16, INI_MAX_FILES = 1000 };

enum ini_kind {
    INI_SECTION,     // `name` is the section's
    INI_KEY,         // `name` = `value`, without a trailing comment or quotes
    INI_BAD_SECTION, // `name` is the whole line, which starts with '['
    INI_BAD_LINE,    // `name` is the whole line
};

// Its strings last for the call only, but the file's name lasts until ini_close().
struct ini_line {
    enum ini_kind kind;
    struct place place;
    const char *name, *value;
};

// Set the first three fields and zero the rest. The reader complains only of files that it cannot
// read: whether an odd line matters is for `visit` to say.
struct ini_reader {
    void (*visit)(void *user, const struct ini_line *line);
    void *user;
    struct problems *problems;

    bool from_memory, failed;
    int depth, file_count;
    size_t bytes;
    char *paths[INI_MAX_FILES];
};

// Each returns false if some of the text could not be read.
bool ini_read(struct ini_reader *reader, const char *path);
// #INCLUDE is refused in text from memory.
bool ini_read_bytes(struct ini_reader *reader, const char *name, const char *bytes, size_t length);

void ini_close(struct ini_reader *reader);

// The path, for the caller to free, that `#INCLUDE name` means in the file `from`.
char *ini_locate_include(const char *from, const char *name);

#endif
