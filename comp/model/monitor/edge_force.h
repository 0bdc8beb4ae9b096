// SPDX-License-Identifier: GPL-2.0-or-later
// Holds MAX_FORCE against the worse of hard stock and a worn flank, and asks for a trial of the
// feed when it is worth knowing which of them it is.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_FORCE_H
#define CUPCUT_MODEL_MONITOR_EDGE_FORCE_H

#include "model/monitor/edge_records.h"

struct edge_force {
    double scale; // that the model must be planned with at least; 0: the meter's will do
    double loss;  // share of MAX_FORCE that is being given up to the doubt

    double trial_feed; // mm a turn; 0: no trial is under way
    double trial_time; // s that it has lasted
};

// In each tick of a metered tool. `stated_flank` is FLANK_LOAD, and `tick` is in s.
void edge_force_step(struct edge_force *force, const struct cycle_data *cycle,
                     const struct cut_sums *sums, const struct edge_load *load,
                     const struct edge_wear *wear, double stated_flank, double tick);
void edge_trial_step(struct edge_force *force, const struct cycle_data *cycle,
                     const struct edge_load *load, struct edge_record *record, double tick);

#endif
