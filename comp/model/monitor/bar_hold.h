// SPDX-License-Identifier: GPL-2.0-or-later
// Holds the feed back for the bars that the sensors have not ruled out yet.
#ifndef CUPCUT_MODEL_MONITOR_BAR_HOLD_H
#define CUPCUT_MODEL_MONITOR_BAR_HOLD_H

#include "model/monitor/bar_survey.h"

// All zero, it holds nothing.
struct bar_hold {
    double turns;     // of the spindle for each mm of feed, at least
    double needed_at; // tool_motion.distance at which that was last needed
    bool waits;       // short of the bar, for the meter to show air
    double waited;    // s of that
};

// After each verdict. `meter` is NULL if there is none that can be read, and `touched` is whether a
// sensor has shown a cut.
void bar_hold_follow(struct bar_hold *hold, const struct bar_survey *survey,
                     const struct cycle_data *cycle, const struct meter *meter, bool touched);

// Before that. True if `meter` cannot yet tell a cut from air; NULL: there is none to wait for.
bool bar_hold_wait(struct bar_hold *hold, const struct bar_survey *survey,
                   const struct cycle_data *cycle, const struct meter *meter);

static inline void bar_hold_release(struct bar_hold *hold)
{
    hold->turns = 0;
    hold->waits = false;
}

static inline void bar_hold_limit_feed(const struct bar_hold *hold, struct feed_limit *allowed)
{
    if (hold->waits)
        *allowed = (struct feed_limit){0, LIMIT_START};
    else if (hold->turns > 0 && 1 / hold->turns < allowed->feed)
        *allowed = (struct feed_limit){1 / hold->turns, LIMIT_START};
}

#endif
