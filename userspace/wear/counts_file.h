// SPDX-License-Identifier: GPL-2.0-or-later
// The file beside the INI that keeps each tool's counts, and their trend. See docs/wear.md.
#ifndef CUPCUT_WEAR_COUNTS_FILE_H
#define CUPCUT_WEAR_COUNTS_FILE_H

#include <limits.h>
#include <sys/stat.h>

#include "wear/tool_counts.h"

struct counts_file {
    char path[PATH_MAX];
    int folder;        // open while it is locked
    struct stat known; // of the file that was last read or written; all zeros: there was none
    int error;         // the errno that has been told of, so that it is told once
    struct tool_list list;
};

// Each instance of the module has a file of its own.
void counts_file_name(struct counts_file *file, const char *ini_path, const char *instance);

// Keeps `cupcut watch` and `cupcut tools` from writing over each other. The lock goes with its
// process. On failure it has said why.
bool counts_file_lock(struct counts_file *file);
void counts_file_unlock(struct counts_file *file);

// Whether another program has replaced or removed it since.
bool counts_file_is_other(const struct counts_file *file);

// These need the lock, and on failure have said why. A file that is missing leaves the list as it
// is. So does one that is damaged, which is named and set aside; neither is a failure.
bool counts_file_read(struct counts_file *file);
bool counts_file_write(struct counts_file *file);

#endif
