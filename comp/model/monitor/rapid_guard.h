// SPDX-License-Identifier: GPL-2.0-or-later
// Stops a rapid, or the move of a tool change, short of stock that must be there.
#ifndef CUPCUT_MODEL_MONITOR_RAPID_GUARD_H
#define CUPCUT_MODEL_MONITOR_RAPID_GUARD_H

#include "model/measure/cycle_data.h"

struct rapid_guard {
    bool in_rapid;        // the rest belongs to the rapid under way
    int32_t straight;     // periods for which it has kept its heading
    double least_overlap; // mm of the tool in the stock, at least, during it
    double to_go;         // mm, in the period before
    struct vec2 heading;  // unit
};

// True if it must stop.
bool rapid_guard_step(struct rapid_guard *guard, const struct cycle_data *cycle);

#endif
