// SPDX-License-Identifier: GPL-2.0-or-later
// The shortest time that a job's limits allow: at every point the feed that meets the nearest
// limit in the true stock, or the programmed feed if that is less. It takes no time to change feed.
#ifndef CUPCUT_RIG_BOUND_H
#define CUPCUT_RIG_BOUND_H

#include "rig/job.h"

#define BOUND_STEP 0.05 // mm of feed moves
enum { BOUND_MAX_STEPS = 20000 };

struct bound {
    double seconds;          // in feed moves, at the operator's knob, without pauses
    double tolerant_seconds; // the same if the blank may be off by STOCK_TOLERANCE along Z
    double constant_seconds; // the same at the best safe constant override
    double least_override;
    int count;
    float override[BOUND_MAX_STEPS];     // the ideal one at each step
    float at_full_feed[BOUND_MAX_STEPS]; // s that the step takes with no override
};

void bound_reckon(struct bound *bound, const struct rig_job *job);
double bound_override(const struct bound *bound, double travel);

#endif
