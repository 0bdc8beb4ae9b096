// SPDX-License-Identifier: GPL-2.0-or-later
// What the families of seeded jobs draw alike: the material, the lathe, its meter and the limits.
#ifndef CUPCUT_RIG_DRAW_H
#define CUPCUT_RIG_DRAW_H

#include <stddef.h>

#include "rig/theory.h"

// The outline of a job, drawn before its details.
struct plan {
    unsigned short dice[3];
    bool plain; // for a mishap: one pass, in the cut all the way, and no operator
    int passes;
    double radius;  // mm, the blank's largest
    double depth;   // mm a pass
    double feed;    // mm a turn that meets the limit at that depth
    double seconds; // roughly, in the cut
};

// Begins the job FAMILY-SEED.
struct plan draw_begin(struct rig_job *job, const char *family, int seed);

double between(struct plan *plan, double low, double high);
bool chance(struct plan *plan, double share);
double pick(struct plan *plan, const double *choices, size_t count);
#define ONE_OF(plan, ...) \
    pick(plan, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

void draw_material(struct plan *plan, struct tool_settings *truth);
void draw_lathe(struct plan *plan, struct rig_job *job);
// For a cut of about `torque` N m.
void draw_meter(struct plan *plan, struct rig_job *job, double torque);
// Sets one limit at these loads, and sometimes a second close by.
void draw_limits_at(struct plan *plan, struct tool_settings *truth, struct theory_loads loads);

#endif
