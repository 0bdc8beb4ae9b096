// SPDX-License-Identifier: GPL-2.0-or-later
// Notices a free cup being set rolling, which shows where its edge has met the bar.
#ifndef CUPCUT_MODEL_MONITOR_BAR_TOUCH_H
#define CUPCUT_MODEL_MONITOR_BAR_TOUCH_H

#include "model/measure/cycle_data.h"

// The encoder's own speed is smooth, and so too late for this. Here it is taken over a short span.
struct cup_touch {
    bool slow;    // no cut is driving the cup: it has not been fast since it last was slow
    bool started; // it has become fast in this period

    double time, owed;   // s of this span, and the turns that a rolling cup would have made in it
    double mark;         // the cup's turns when the span began
    double pace;         // its share of the ideal speed in the span before
    double fast_mark;    // its turns when it last was fast
    double fast_span;    // turns of the span that showed that
    double slow_at;      // tool_motion.distance up to which it was slow, and gained no speed
    struct range travel; // likewise, between which the edge touched, if `started`
};

static inline bool cup_shows_touch(const struct cycle_data *cycle)
{
    return cycle->cutter->settings.cutter_counts > 0 && !cutter_is_driven(cycle->cutter) &&
           cutter_scheme(cycle->cutter)->rolls;
}

// In every period, for a cup that shows it.
void cup_touch_step(struct cup_touch *touch, const struct cycle_data *cycle);

// It shows the touch, and a cut would turn it. One that is fed with its side may not roll.
bool cup_must_roll(const struct cycle_data *cycle);

// For a slow cup: the tool_motion.distance up to which it surely had not touched.
double cup_untouched_until(const struct cup_touch *touch, const struct cycle_data *cycle);

// For a cup that now stands still: whether it lost its speed faster than any coasting cup does.
// A coarse encoder cannot tell.
enum cup_stop { STOP_UNKNOWN, STOP_ABRUPT, STOP_GRADUAL };
enum cup_stop cup_stop_kind(const struct cup_touch *touch, const struct cycle_data *cycle);

#endif
