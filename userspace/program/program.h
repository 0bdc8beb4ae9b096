// SPDX-License-Identifier: GPL-2.0-or-later
// Reads a program into a list of steps, with LinuxCNC's own interpreter. It changes none of the
// user's files, and leaves a running LinuxCNC alone.
#ifndef CUPCUT_PROGRAM_PROGRAM_H
#define CUPCUT_PROGRAM_PROGRAM_H

#include <stdio.h>

#include "program/machine.h"
#include "text/problems.h"

enum { PROGRAM_MAX_FILES = 256, USUAL_REPEATS = 500000 };

struct program_request {
    const char *path;
    const struct lathe_files *lathe;
    int32_t tool;           // in use at the start, with its offsets; 0: none
    const char *hal_values; // NAME=VALUE,NAME=VALUE for #<_hal[NAME]>; may be NULL
    long most_repeats;      // lines that loops and calls may run, beyond the files' own length
    bool m52_on;            // from before it starts
    bool may_be_endless;    // a program that runs longer is no error, and is read that far
};

// The steps are in a file, so a long program takes no more memory than a short one.
struct program {
    FILE *steps;
    long step_count;
    bool states_blank;
    bool has_feed;
    struct xz first_feed_offset; // the work offset of the first feed move
    int file_count;              // the program, and the subroutines' files
    struct source_file {
        char *path;
        int32_t lines_before;
    } files[PROGRAM_MAX_FILES];
};

// What it assumed, and what LinuxCNC would refuse, goes to `problems`. After an error of the
// interpreter the steps before it are there. False if there is nothing to go by. Free it in either
// case.
bool program_read(struct program *program, const struct program_request *request,
                  struct problems *problems);
void program_free(struct program *program);

// The steps in turn.
bool program_next(struct program *program, struct program_step *step);

// The file and line of program_step.line.
struct place program_place(const struct program *program, int32_t line);

// The path of a subroutine's file as LinuxCNC would find it, to be freed; or NULL.
char *program_find_subroutine(const struct lathe_files *lathe, const char *name);

#endif
