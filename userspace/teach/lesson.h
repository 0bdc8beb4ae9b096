// SPDX-License-Identifier: GPL-2.0-or-later
// What a trial cut determines, and what it does not.
#ifndef CUPCUT_TEACH_LESSON_H
#define CUPCUT_TEACH_LESSON_H

#include "teach/trial.h"

struct lesson {
    struct finding kc, mc, idle, lag, rolling;
    struct finding drag; // N m in the cup's bearing
    double kc_scatter;   // the share of KC that a longer cut would settle: one standard error
    double misfit;       // as in struct meter_fit; NAN if there was no fit

    // The share of the load that the module would add for slip that is not there, and the parts of
    // `kc` and `mc` that make up for it. At most one of those is not 0.
    double charge, kc_offset, mc_offset;
    double force_scale; // what that does to the chip's force
};

// Changes only what the samples expect.
void lesson_learn(struct lesson *lesson, struct trial *trial);

#endif
