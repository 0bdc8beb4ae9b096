// SPDX-License-Identifier: GPL-2.0-or-later
// Copies a program and the subroutines that it names into the workspace. The interpreter gives no
// line numbers, so each line of the copy follows a mark with its number.
#ifndef CUPCUT_PROGRAM_MARKED_COPY_H
#define CUPCUT_PROGRAM_MARKED_COPY_H

#include "program/program.h"
#include "program/workspace.h"

struct copier {
    struct program *program;
    const struct program_request *request;
    struct workspace *workspace;
    struct problems *problems;
    int32_t line; // counted through all files
    FILE *out;
};

// On failure it has printed why.
bool marked_copy_write(struct copier *copier);

#endif
