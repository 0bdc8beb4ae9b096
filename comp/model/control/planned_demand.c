// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/control/planned_demand.h"

#include "model/cutting/rolling_speed.h"

struct demand planned_demand(const struct cycle_data *cycle, const struct chip_section *section,
                             double tip_radius)
{
    const struct cutter *cutter = cycle->cutter;
    double rolling = cycle->cut.rolling;
    if (!cutter_is_driven(cutter)) {
        double factor = cycle->cut.factor > 0 ? cycle->cut.factor : cutter->usual_factor;
        double balance = rolling_balance(cutter, section->pieces, section->count, factor);
        rolling = rolling_for_limits(cutter, tip_radius, balance);
    }
    struct edge_loads loads = edge_loads(cutter, section->pieces, section->count, rolling);
    return demand_of(&loads, section->top_chip);
}
