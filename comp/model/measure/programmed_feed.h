// SPDX-License-Identifier: GPL-2.0-or-later
// The programmed feed. No pin tells it truly, so it is the tip's speed over the overrides.
//
// Too high a figure only slows the cut, so it rises at the first evidence. It falls only when the
// speed is steady, and therefore not in a pause or at the end of a move.
#ifndef CUPCUT_MODEL_MEASURE_PROGRAMMED_FEED_H
#define CUPCUT_MODEL_MEASURE_PROGRAMMED_FEED_H

#include "model/measure/cycle_data.h"
#include "model/measure/settling.h"

enum { OVERRIDE_HISTORY = 8 };

struct feed_window {
    double time;     // s
    double distance; // mm
    double turns;    // of the spindle
    double asked;    // the same, each weighted by the overrides that were in force
    double at_most;  // the same, by the highest that they can have been
};

struct programmed_feed {
    double feed; // mm a turn with every override at 100%; 0 until the move has begun
    bool steady; // it is more than a lower bound
    // If a window has ended in this period: the true feed over it, in mm a turn, and its length in
    // s.
    double sampled_feed, sampled_time;

    uint32_t now;
    double shares[OVERRIDE_HISTORY]; // override times knob, in the last few periods
    struct feed_settling settling;
    double highest_share; // that the axes may still be following
    struct feed_window window, surplus;
    double last_lead;   // mm by which the last period outran the known F
    double last_sample; // mm a turn
    double last_steady; // mm a turn
};

// `override` is what the last period put out.
void programmed_feed_step(struct programmed_feed *programmed, const struct cycle_data *cycle,
                          double override);

// The programmed feed to plan with, which leans to the high side while it is in doubt.
double programmed_feed_assumed(const struct programmed_feed *programmed,
                               const struct cycle_data *cycle);

#endif
