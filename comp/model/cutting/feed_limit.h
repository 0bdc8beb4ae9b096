// SPDX-License-Identifier: GPL-2.0-or-later
// The highest feed that MAX_FORCE, MAX_POWER, MAX_TORQUE and MAX_CHIP allow, in closed form.
#ifndef CUPCUT_MODEL_CUTTING_FEED_LIMIT_H
#define CUPCUT_MODEL_CUTTING_FEED_LIMIT_H

#include "model/base/fault_codes.h"
#include "model/cutting/forces.h"

// What a cut asks of the machine at a feed of 1 mm a turn; see struct edge_loads.
struct demand {
    struct vec3 chip_force, flank_force; // N
    double chip_torque, flank_torque;    // N mm
    double chip;                         // mm
};

struct feed_limit {
    double feed; // mm a turn; infinite when no limit applies
    enum limit limit;
};

static inline struct demand demand_scaled(const struct demand *demand, double load, double chip)
{
    return (struct demand){vec3_scale(demand->chip_force, load),
                           vec3_scale(demand->flank_force, load), demand->chip_torque * load,
                           demand->flank_torque * load, demand->chip * chip};
}

struct demand demand_of(const struct edge_loads *loads, double top_chip);

// `scale` is true load over modelled load; `spindle` is in radians/s.
struct feed_limit feed_limit_for(const struct cutter *cutter, const struct demand *demand,
                                 double scale, double spindle);

// The feed_factor() at which the resultant reaches `force`, in N.
double factor_for_force(const struct demand *demand, double force);

bool has_limits(const struct tool_settings *settings);

#endif
