// SPDX-License-Identifier: GPL-2.0-or-later
// Lowers the feed for a moment, when it is worth knowing whether a load is the stock's or the
// flank's.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_TRIAL_H
#define CUPCUT_MODEL_MONITOR_EDGE_TRIAL_H

#include "model/monitor/edge_force.h"

struct edge_trial {
    double feed;      // mm a turn; 0: none is under way
    double time;      // s that it has lasted
    double full_chip; // edge_load.full_chip when it began
};

// In each tick of a metered tool, of so many s.
void edge_trial_step(struct edge_trial *trial, const struct edge_force *force,
                     const struct cycle_data *cycle, const struct edge_load *load,
                     struct edge_record *record, double tick);

#endif
