// SPDX-License-Identifier: GPL-2.0-or-later
// Follows a free cup's bearing from pass to pass: how fast the cup runs down in air, and how much
// it slips in the cut. A bearing's drag shows in the first long before it does in the second.
#ifndef CUPCUT_MODEL_MONITOR_BEARING_WEAR_H
#define CUPCUT_MODEL_MONITOR_BEARING_WEAR_H

#include "model/base/edge_counts.h"
#include "model/measure/cycle_data.h"

#define BEARING_WORN_DRAG 3.0 // times the new bearing's; cold grease alone can double it

// The middle one of the last three passes counts, so that a chip caught in the cup does not.
enum { BEARING_PASSES = 3 };
struct bearing_history {
    uint32_t passes;
    double run_downs[BEARING_PASSES], slips[BEARING_PASSES];
};

// From when a cut drives the cup until it has run down.
struct bearing_watch {
    double top;        // turns/s at which the cut last drove it; 0: none has
    double speed;      // turns/s when it was last near that
    double mark;       // its turns then
    double time;       // s since
    double air_time;   // s of those with no chip to drive it
    double run_down;   // turns/s2 that it has lost since; 0: too little to tell
    double slip, held; // summed over the s for which it was driven
};

// In each tick of a free cup with an encoder. `tick` is in s.
void bearing_watch_step(struct bearing_watch *watch, const struct cycle_data *cycle,
                        struct bearing_history *history, struct edge_counts *counts, double tick);

// The cup is running down just as it does in air, so nothing touches it.
bool bearing_coasts_freely(const struct bearing_watch *watch, const struct edge_counts *counts);

// The bearing's drag over what it was when new; 0 if that is not known yet.
double bearing_drag_ratio(const struct edge_counts *counts);
bool bearing_is_worn(const struct edge_counts *counts, const struct tool_settings *settings);

#endif
