// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the canonical calls that LinuxCNC's `rs274` prints into steps.
#ifndef CUPCUT_PROGRAM_CANON_H
#define CUPCUT_PROGRAM_CANON_H

#include "program/program.h"

struct canon {
    struct program *program;
    const struct lathe_files *lathe;
    struct problems *problems;
    struct watch_table tools; // with what the program has changed
    struct program_step next; // its line, flags and modes are those now in force
    struct xz place;
    double unit;     // mm in the program's unit
    double speed;    // the S word
    double css_most; // rev/min in G96, and else 0
    double pitch;    // while motion is locked to the spindle
    enum { PLANE_XY, PLANE_XZ, PLANE_YZ } plane;
    bool turning;
    bool to_change_place, only_number; // as this line's marks say
    int32_t selected;
    long lines_run, lines_at_step; // so far, and when the last step was made
    int32_t loop_line;             // of the last loop that has run
};

void canon_begin(struct canon *canon, struct program *program, const struct lathe_files *lathe,
                 struct problems *problems);

// One line of the interpreter's output.
void canon_take(struct canon *canon, char *text);

#endif
