// SPDX-License-Identifier: GPL-2.0-or-later
// The loads of a cut that is still to come.
#ifndef CUPCUT_MODEL_CONTROL_PLANNED_DEMAND_H
#define CUPCUT_MODEL_CONTROL_PLANNED_DEMAND_H

#include "model/cutting/feed_limit.h"
#include "model/measure/cycle_data.h"

// What a cut asks of the machine, with the cup turning as the limits are solved for.
struct demand planned_demand(const struct cycle_data *cycle, const struct chip_section *section,
                             double tip_radius);

#endif
