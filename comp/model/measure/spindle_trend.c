// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/spindle_trend.h"

#include "model/base/units.h"

#define SLIGHT_LEAD 0.004 // that of a change of 5% a second; it may be noise, until it has lasted
#define PLAIN_LEAD 0.032  // more than any encoder's error, so it counts at once
#define LASTING 0.1       // s over which an encoder's error averages out
#define SPEED_ERROR 0.03  // share by which a steady speed may seem to lead
#define MOST_GROWTH 4.0   // bounds it for a spindle that starts from rest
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

double spindle_power_growth(const struct spindle_trend *trend, double speed)
{
    double acceleration = ((1 - SPEED_ERROR) * speed - trend->lagged) / SPINDLE_LAG;
    return clamp(1 + 2 * acceleration / (square(speed) + 1e-9), 1, MOST_GROWTH);
}
