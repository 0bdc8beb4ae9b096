// SPDX-License-Identifier: GPL-2.0-or-later
// The faults that each take only a few lines to judge.
#ifndef CUPCUT_MODEL_MONITOR_INTERLOCKS_H
#define CUPCUT_MODEL_MONITOR_INTERLOCKS_H

#include "model/control/load_meter.h"

struct interlocks {
    double unturned;     // mm fed since the spindle last counted
    double unturned_cut; // the part of that in stock
};

// Call once in each period, before the next two.
void interlocks_track_spindle(struct interlocks *interlocks, const struct cycle_data *cycle);
// The tool is moving with the spindle at rest; and it has gone on into the stock.
bool interlocks_feeding_at_rest(const struct interlocks *interlocks,
                                const struct cycle_data *cycle);
bool interlocks_cutting_at_rest(const struct interlocks *interlocks,
                                const struct cycle_data *cycle);

bool interlocks_too_deep(const struct cycle_data *cycle);
bool interlocks_overload(const struct cycle_data *cycle, const struct meter *meter);

#endif
