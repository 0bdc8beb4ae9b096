// SPDX-License-Identifier: GPL-2.0-or-later
// What loads the spindle at this moment, as far as the rest of the model knows.
#ifndef CUPCUT_MODEL_CONTROL_METER_CAUSES_H
#define CUPCUT_MODEL_CONTROL_METER_CAUSES_H

#include "model/control/lookahead.h"
#include "model/control/meter_response.h"

struct meter_history {
    double speed;             // turns/s at the tick before
    double turning;           // s since it was last at rest
    double since_start;       // s for which it has been measured well
    double steady;            // s since the spindle's speed last changed
    double distance;          // mm of feed moves at the tick before
    struct load_range demand; // N m at 1 mm a turn, lagged along the path
    double heaviest;          // N m: the most that has been expected or read in this blank
};

// The meter's unit for each N m of spindle torque.
static inline double meter_unit(const struct cycle_data *cycle)
{
    return cycle->cutter->settings.load_type == LOAD_TYPE_POWER ? spindle_rate(cycle) : 1;
}

// Gives the spindle's part. `tick` is the s since the last call.
struct meter_causes meter_causes_of_spindle(struct meter_history *history,
                                            const struct cycle_data *cycle, double tick);

// Adds the cut, by the model.
void meter_causes_add_cut(struct meter_causes *causes, struct meter_history *history,
                          const struct cycle_data *cycle, const struct lookahead_summary *ahead);

#endif
