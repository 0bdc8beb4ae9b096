// SPDX-License-Identifier: GPL-2.0-or-later
// SCHEME = generating: the machine rolls the cutter along Z, and its edge generates the contour.
#ifndef CUPCUT_MODEL_CONTROL_GENERATING_SYNC_H
#define CUPCUT_MODEL_CONTROL_GENERATING_SYNC_H

#include "model/control/load_meter.h"

struct generating {
    double command;            // turns
    double error;              // mm along the pitch line by which the cutter leads its command
    double ideal_speed, speed; // turns/s, signed: of the command and of the cutter

    bool tracking;     // the two above have a period before them
    double lately;     // what the meter makes of the resistance, lagged
    double effort;     // feed_factor(), delayed as the meter is
    double resistance; // N mm of cutting for each unit of that
};

// `datum` is the tip's Z in mm at a cutter angle of zero; `revs` is the cutter's encoder.
enum fault generating_roll(struct generating *generating, const struct cycle_data *cycle,
                           double datum, double revs);

// The edge's shape is not known here, so the limits are held by the meter alone.
struct feed_limit generating_feed_limit(struct generating *generating,
                                        const struct cycle_data *cycle, struct meter *meter,
                                        double load_in);

// N mm of spindle torque, by the meter.
double generating_torque(const struct cycle_data *cycle, const struct meter *meter);

#endif
