// SPDX-License-Identifier: GPL-2.0-or-later
// Stands in for LinuxCNC's trajectory planner: how fast each move may go, and how fast it may end.
#ifndef CUPCUT_SIMULATE_PLANNER_H
#define CUPCUT_SIMULATE_PLANNER_H

#include "program/program.h"

enum { PLANNER_DEPTH = 50 }; // moves, as LinuxCNC's ARC_BLEND_OPTIMIZATION_DEPTH

// In mm and s.
struct planned_step {
    struct program_step step;
    double length;
    double top_speed, acceleration;
    double entry_speed; // the highest at which the corner before it can be taken
};

struct planner {
    struct program *program;
    struct xz top_speed, acceleration; // of the axes
    double path_speed, path_acceleration;
    unsigned first, end; // the ring
    struct planned_step steps[PLANNER_DEPTH];
};

// mm/s2 of each axis.
struct xz planner_acceleration(const struct lathe_files *lathe);

void planner_begin(struct planner *planner, struct program *program,
                   const struct lathe_files *lathe);

// The next step, or NULL. It lasts until the next call.
const struct planned_step *planner_next(struct planner *planner);

// The highest speed at which that step may end, and the step after it if that is above 0.
double planner_end_speed(const struct planner *planner, const struct planned_step **following);

#endif
