// SPDX-License-Identifier: GPL-2.0-or-later
#include "text/problems.h"

#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "text/words.h"

enum { MESSAGE_SIZE = 2 * PATH_MAX };

// True the first time that it sees a message.
static bool remember(struct problems *problems, const char *message)
{
    uint64_t hash = 14695981039346656037U; // FNV-1a
    for (; *message; message++)
        hash = (hash ^ (unsigned char)*message) * 1099511628211U;
    for (int i = 0; i < problems->shown; i++)
        if (problems->hashes[i] == hash)
            return false;
    problems->hashes[problems->shown++] = hash;
    return true;
}

static void show(struct problems *problems, struct place place, const char *kind,
                 const char *format, va_list arguments)
{
    if (problems->shown == PROBLEMS_MAX_SHOWN)
        return;
    char message[MESSAGE_SIZE];
    int length = place.line ? snprintf(message, PATH_MAX, "%.4000s:%d: ", place.file, place.line)
                            : snprintf(message, PATH_MAX, "%.4000s: ", place.file);
    length += snprintf(message + length, sizeof message - length, "%s", kind);
    vsnprintf(message + length, sizeof message - length, format, arguments);
    make_printable(message);
    if (!remember(problems, message))
        return;
    fprintf(stderr, "%s\n", message);
    if (problems->copy)
        fprintf(problems->copy, "%s\n", message);
    if (problems->shown == PROBLEMS_MAX_SHOWN)
        fputs("No more problems are shown; mend these first.\n", stderr);
}

void complain(struct problems *problems, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    show(problems, place, "", format, arguments);
    va_end(arguments);
    problems->errors++;
}

void caution(struct problems *problems, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    show(problems, place, "warning: ", format, arguments);
    va_end(arguments);
}

void *allocated(void *memory)
{
    if (memory)
        return memory;
    fputs("cupcut: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}
