// SPDX-License-Identifier: GPL-2.0-or-later
// The shortest time that a job's limits allow: at every point the feed that meets the nearest
// limit in the true stock, or the programmed feed if that is less. It takes no time to change feed.
// Threading passes, and tools that are not governed, go at their programmed feed.
#ifndef CUPCUT_RIG_BOUND_H
#define CUPCUT_RIG_BOUND_H

#include "rig/theory.h"

#define BOUND_STEP 0.05 // mm of feed moves
enum { BOUND_MAX_STEPS = 400000 };

struct bound {
    double seconds;          // in feed moves, at the operator's knob, without pauses
    double governed_seconds; // the part of them that the limits apply to
    double tolerant_seconds; // `seconds` if the blank may be off by STOCK_TOLERANCE along Z
    double constant_seconds; // the same at the best safe constant override
    double least_override;
    double rapid_cut; // mm2 of the section that rapids went through

    double travel, full_feed_seconds; // of the feed moves so far
    struct rig_tool tool;             // in use
    struct theory_stock stock;        // as the blocks so far have left it, but for `uncut`
    struct block uncut;               // the last straight feed, which the next may go on with
    int count;
    float override[BOUND_MAX_STEPS];     // the ideal one at each step
    float at_full_feed[BOUND_MAX_STEPS]; // s that the step takes with no override
};

void bound_reckon(struct bound *bound, const struct rig_job *job);
double bound_override(const struct bound *bound, double travel);

// The same a block at a time, for a program that the job does not hold.
void bound_begin(struct bound *bound, const struct rig_job *job);
void bound_add(struct bound *bound, const struct rig_job *job, const struct block *block);

#endif
