// SPDX-License-Identifier: GPL-2.0-or-later
// A private folder in which LinuxCNC's interpreter runs, on copies of the machine's files.
//
// The interpreter rewrites its parameter file, and empties the tool table that is mapped in its
// HOME, which is the one of a running LinuxCNC. So this folder is its HOME too. Some releases take
// every machine for one in inches, so the copies are in inches.
#ifndef CUPCUT_PROGRAM_WORKSPACE_H
#define CUPCUT_PROGRAM_WORKSPACE_H

#include <limits.h>
#include <stdio.h>

#include "program/machine.h"

#define WORKSPACE_INI "machine.ini"
#define WORKSPACE_TOOLS "tools.tbl"
#define WORKSPACE_PARAMETERS "parameters.var"
#define WORKSPACE_PROGRAM "program"

struct workspace {
    char path[PATH_MAX];
    int folder;
    bool failed; // some file could not be written, and that has been said
};

// Makes it, with the INI, the tool table and the parameters. On failure it has printed why, and
// there is nothing to remove.
bool workspace_make(struct workspace *workspace, const struct lathe_files *lathe);
void workspace_remove(struct workspace *workspace);

// A new file, or NULL. Close it with workspace_close().
FILE *workspace_create(struct workspace *workspace, const char *name);
void workspace_close(struct workspace *workspace, FILE *file);

// A file with no name, in the same place as a workspace. On failure it has printed why.
FILE *workspace_scratch_file(void);

// Whether a numbered parameter holds a length in machine units.
bool is_machine_length(long parameter);

#endif
