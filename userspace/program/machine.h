// SPDX-License-Identifier: GPL-2.0-or-later
// A machine as its files describe it: the INI and the tool table. Lengths are in mm.
#ifndef CUPCUT_PROGRAM_MACHINE_H
#define CUPCUT_PROGRAM_MACHINE_H

#include <stddef.h>

#include "program/step.h"

struct ini_key {
    char *section, *name, *value;
};

struct lathe_files {
    char *folder; // the INI's, in which LinuxCNC runs
    struct ini_key *keys;
    size_t key_count;
    double mm_per_unit;
    struct watch_table tools; // in the order of the file
    struct xz home;           // where a program is taken to start
    // The work offsets that a running LinuxCNC has in force. With a system of 0, the files rule.
    int32_t live_system;
    struct xz live_g5x, live_g92;
};

// On failure it has printed why. Free it in either case.
bool lathe_files_read(struct lathe_files *lathe, const char *ini_path, double mm_per_unit);
void lathe_files_free(struct lathe_files *lathe);

// The first value of a key, as LinuxCNC takes it; or NULL.
const char *lathe_text(const struct lathe_files *lathe, const char *section, const char *name);
double lathe_number(const struct lathe_files *lathe, const char *section, const char *name,
                    double fallback);

// The path of a file or folder that the INI names, to be freed.
char *lathe_path(const struct lathe_files *lathe, const char *name);

// [EMCIO]TOOL_CHANGE_POSITION, if there is one.
bool lathe_change_place(const struct lathe_files *lathe, struct xz *place);

// NULL if the table has no such row.
struct watch_tool *table_row(struct watch_table *table, int32_t number);

#endif
