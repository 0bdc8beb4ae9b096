// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/spindle_trend.h"

#include "model/base/units.h"

#define SLIGHT_LEAD 0.004 // that of a change of 5% a second; it may be noise, until it has lasted
#define PLAIN_LEAD 0.032  // more than any encoder's error, so it counts at once
#define LASTING 0.1       // s over which an encoder's error averages out
#define CREEP 1e-3        // turns/s; keeps the lead finite at rest

void spindle_trend_step(struct spindle_trend *trend, double speed, double period)
{
    follow(&trend->lagged, speed, SPINDLE_LAG, period);
    trend->lead = (speed - trend->lagged) / (greater(speed, trend->lagged) + CREEP);
    follow(&trend->lasting, trend->lead, LASTING, period);
}

static bool is_change(double lead, double lasting)
{
    return lead > PLAIN_LEAD || lesser(lead, lasting) > SLIGHT_LEAD;
}

bool spindle_speeds_up(const struct spindle_trend *trend)
{
    return is_change(trend->lead, trend->lasting);
}

bool spindle_slows_down(const struct spindle_trend *trend)
{
    return is_change(-trend->lead, -trend->lasting);
}
