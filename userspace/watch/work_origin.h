// SPDX-License-Identifier: GPL-2.0-or-later
// The work offsets that moves really use. LinuxCNC's status misses those of the lines that a
// run-from-line skips, and may miss those that it starts with. But its interpreter saves the
// parameter file at both of these times, and only ever while it is in step with the machine.
#ifndef CUPCUT_WATCH_WORK_ORIGIN_H
#define CUPCUT_WATCH_WORK_ORIGIN_H

#include <limits.h>
#include <sys/stat.h>

#include "watch_block.h"

enum { WORK_SYSTEMS = 9 };

// In machine units.
struct offset {
    double x, z;
};

// What the parameter file says.
struct saved_offsets {
    int32_t system; // 1 for G54; 0: the file has not been read
    bool g92_on;    // if not, G92 may apply all the same
    struct offset g92;
    struct offset systems[WORK_SYSTEMS];
};

struct origin {
    int32_t system;
    struct offset g5x, g92;
};

// Starts as all zeros.
struct work_origin {
    struct origin reported; // by the status before
    struct origin in_force;
    struct saved_offsets saved;
    char path[PATH_MAX];
    struct stat file; // when that was last read
};

void work_origin_find_file(struct work_origin *origin, const char *ini_path);
// Call after each status has been fetched. It reads the file only if that has been written again.
void work_origin_read_file(struct work_origin *origin);
void work_origin_take_saved(struct work_origin *origin, const struct saved_offsets *saved);

// Puts right the offsets of a status. `moving_system` is that of the move under way, or 0.
void work_origin_correct(struct work_origin *origin, struct watch_status *status,
                         int32_t moving_system);

#endif
