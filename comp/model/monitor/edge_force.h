// SPDX-License-Identifier: GPL-2.0-or-later
// Holds MAX_FORCE against the worse of hard stock and a worn flank.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_FORCE_H
#define CUPCUT_MODEL_MONITOR_EDGE_FORCE_H

#include "model/monitor/edge_records.h"
#include "model/monitor/edge_split.h"

#define BLIND 2.0        // s of cutting with nothing learnt; an entry takes less
#define WORTH_FORCE 0.05 // share of MAX_FORCE whose loss is worth a trial of the feed

struct edge_force {
    double scale; // that the model must be planned with at least; 0: the meter's will do
    double loss;  // share of MAX_FORCE that is given up to a doubt which a trial could end
};

// In each tick of a metered tool. `stated_flank` is FLANK_LOAD, and `tick` is in s.
void edge_force_step(struct edge_force *force, const struct cycle_data *cycle,
                     const struct cut_sums *sums, const struct edge_load *load,
                     const struct edge_wear *wear, double stated_flank, double tick);

#endif
