// SPDX-License-Identifier: GPL-2.0-or-later
// How much worse the axes brake at this moment than ACCELERATION says: because an ini.* pin has
// lowered their acceleration, or because LinuxCNC's S-curve planner limits their jerk.
#ifndef CUPCUT_MODEL_MEASURE_BRAKES_H
#define CUPCUT_MODEL_MEASURE_BRAKES_H

#include "model/base/vector.h"

// All zeros: they brake as stated.
struct brakes {
    double loss;  // the share of ACCELERATION that must not be counted on; under 1
    double onset; // s by which braking must be taken to begin later
};

struct axis_limits {
    double stated;       // mm/s2: ACCELERATION
    double acceleration; // mm/s2 of the slower axis now; 0: not known
    double jerk;         // mm/s3, likewise; 0: no limit
};

// Two lags in a row. Their difference gives the acceleration.
struct speed_trend {
    double smoothed, lagged; // mm/s
};

// `step` is the tool's in this period, in mm.
struct brakes brakes_step(struct speed_trend *trend, struct axis_limits limits, struct vec2 step,
                          double period);

#endif
