// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/interlocks.h"

void interlocks_track_spindle(struct interlocks *interlocks, const struct cycle_data *cycle)
{
    if (cycle->spindle->gained > 0 || !cycle->feeding) {
        interlocks->unturned = interlocks->unturned_cut = 0;
        return;
    }
    interlocks->unturned += cycle->motion->advance;
    if (cycle->cut.engaged)
        interlocks->unturned_cut += cycle->motion->advance;
}

// A spindle that runs down may turn this far, and a few counts more, after it seems to have
// stopped.
#define LAST_TURNS 0.2
#define LAST_COUNTS 3.0
#define LEAST_RUN_OUT 0.005 // mm that the axes take to notice
#define COARSEST_FEED 1.0 // mm a turn; a spindle that has all but stopped makes any feed seem more

// mm that a feed which runs down with the spindle may still make after its last count.
static double run_out(const struct cycle_data *cycle)
{
    double feed = lesser(vec2_length(cycle->motion->feed), COARSEST_FEED);
    return LEAST_RUN_OUT + 2 * cycle->motion->resolution +
           feed * (LAST_TURNS + LAST_COUNTS / cycle->cutter->settings.spindle_counts);
}

bool interlocks_feeding_at_rest(const struct interlocks *interlocks, const struct cycle_data *cycle)
{
    return cycle->spindle_stuck && interlocks->unturned > run_out(cycle) / 2;
}

bool interlocks_cutting_at_rest(const struct interlocks *interlocks, const struct cycle_data *cycle)
{
    return cycle->spindle_stuck && interlocks->unturned_cut > run_out(cycle);
}

bool interlocks_too_deep(const struct cycle_data *cycle)
{
    return cycle->feeding && !cycle->threading && cycle->motion->advance > 0 && cycle->cut.too_deep;
}

bool interlocks_overload(const struct cycle_data *cycle, const struct meter *meter)
{
    return cycle->feeding && meter_is_overloaded(meter);
}
