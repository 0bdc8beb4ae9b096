// SPDX-License-Identifier: GPL-2.0-or-later
// Writes a file whole or not at all: into a draft beside it, which then takes its name.
#ifndef CUPCUT_CLI_WHOLE_FILE_H
#define CUPCUT_CLI_WHOLE_FILE_H

#include <stdbool.h>
#include <stdio.h>

struct whole_file {
    FILE *stream; // write here; whole_file_close finds any error
    const char *name;
    char *target, *draft; // NULL when writing straight through
};

// NULL or "-" is standard output. That, a device, a pipe and /dev/fd/N cannot be replaced, so they
// are written straight through. A link is followed, and an old file keeps its permissions.
// On failure it has printed why, and there is nothing to close.
bool whole_file_open(struct whole_file *file, const char *path);

// Puts the file in place if `keep` is true and all of it was written, and returns whether it did.
// Otherwise any old file stays as it was. It prints why a write failed.
bool whole_file_close(struct whole_file *file, bool keep);

// Whether both paths lead to one regular file, so that an output would replace an input.
bool same_file(const char *one, const char *other);

// Whether a path ends in this extension, in either case. NULL does not.
bool has_extension(const char *path, const char *extension);

#endif
