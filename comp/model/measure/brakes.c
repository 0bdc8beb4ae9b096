// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/brakes.h"

#include "model/base/units.h"

#define TREND_LAG 0.004  // s; enough for a position that is read in steps
#define REACTION 6       // periods until motion acts on what is seen now, at most
#define CRAWL 0.1        // mm/s; a slower tool is taken to go so fast, to keep the times finite
#define LEAST_SHARE 1e-9 // of ACCELERATION, likewise
#define LINE_SHARE 0.5   // of the axes' acceleration, which braking() counts on in a line

// mm/s2 by which the tool may be gathering speed when motion reacts.
static double most_gain(struct speed_trend *trend, double speed, double jerk, double period)
{
    follow(&trend->smoothed, speed, TREND_LAG, period);
    follow(&trend->lagged, trend->smoothed, TREND_LAG, period);
    return (trend->smoothed - trend->lagged) / TREND_LAG +
           jerk * (2 * TREND_LAG + REACTION * period);
}

// The planner first runs `gain` down to 0, and the speed rises to a peak meanwhile. An S-curve from
// there is never longer than braking at an even `rate` that begins rate / jerk later.
static double onset(double speed, double gain, double rate, double jerk)
{
    double peak = speed + square(gain) / (2 * jerk);
    return (peak * (gain + rate) / jerk + (square(peak) - square(speed)) / (2 * rate)) / speed;
}

struct brakes brakes_step(struct speed_trend *trend, struct axis_limits limits, struct vec2 step,
                          double period)
{
    bool known = usable(limits.acceleration) && limits.acceleration > 0;
    double share = known ? clamp(limits.acceleration / limits.stated, LEAST_SHARE, 1) : 1;
    if (!(usable(limits.jerk) && limits.jerk > 0))
        return (struct brakes){.loss = 1 - share};

    double speed = vec2_length(step) / period;
    double most = known ? limits.acceleration : limits.stated;
    double gain = clamp(most_gain(trend, speed, limits.jerk, period), 0, most);
    speed = greater(speed, CRAWL);
    // A stop from a low speed is over before the full rate is reached. This is the rate at its
    // peak.
    double line = LINE_SHARE * limits.stated;
    share = clamp(sqrt(limits.jerk * speed) / line, LEAST_SHARE, share);
    return (struct brakes){1 - share, onset(speed, gain, share * line, limits.jerk)};
}
