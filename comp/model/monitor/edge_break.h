// SPDX-License-Identifier: GPL-2.0-or-later
// Finds a broken or missing edge: the meter's load is gone where this edge has shown that there is
// stock. The cup's encoder, or else the spindle's drag, tells that from a meter that has died.
#ifndef CUPCUT_MODEL_MONITOR_EDGE_BREAK_H
#define CUPCUT_MODEL_MONITOR_EDGE_BREAK_H

#include "model/monitor/edge_load.h"

struct edge_break {
    double width;        // mm of chip with which this cut last showed its load; 0: it has not
    double rolling;      // the cup's share of its ideal speed then
    struct range turned; // mm, axial: where the tip last showed one, going along this blank
    double due;          // s for which the model has had a load that the meter must show
    double gone;         // s for which the load has been gone; negative: that proves nothing here
    double believed;     // s of those for which the meter has been in good order
};

// In each tick of a metered tool, after edge_load_step(). `tick` is in s. True for the fault.
bool edge_break_step(struct edge_break *watch, const struct cycle_data *cycle,
                     const struct cut_sums *sums, const struct edge_load *load,
                     const struct meter *meter, double tick);

#endif
