// SPDX-License-Identifier: GPL-2.0-or-later
// Messages about a file's content, as `file:line: what, and how to mend it` on stderr.
#ifndef CUPCUT_TEXT_PROBLEMS_H
#define CUPCUT_TEXT_PROBLEMS_H

#include <stdint.h>
#include <stdio.h>

struct place {
    const char *file;
    int line; // from 1; 0: the file as a whole
};

enum { PROBLEMS_MAX_SHOWN = 200 };

// Starts as all zeros. A message is shown once, however often it is raised.
struct problems {
    int errors;
    int shown;
    FILE *copy; // gets what is shown too; may be NULL
    uint64_t hashes[PROBLEMS_MAX_SHOWN];
};

void complain(struct problems *problems, struct place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The same, marked as a warning and not counted among the errors.
void caution(struct problems *problems, struct place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Passes on what malloc or its like returned; ends the command if that was NULL.
void *allocated(void *memory) __attribute__((returns_nonnull));

#endif
