// SPDX-License-Identifier: GPL-2.0-or-later
// The acceleration and the jerk that moves are planned with, from the ini.* pins of LinuxCNC's
// task.
#ifndef CUPCUT_WATCH_AXIS_LIMITS_H
#define CUPCUT_WATCH_AXIS_LIMITS_H

#include "settings/read.h"
#include "watch_block.h"

// In machine units. A pin that this release of LinuxCNC lacks is 0.
struct limit_pins {
    double x_acceleration, z_acceleration;
    double x_jerk, z_jerk, path_jerk;
};

// Sets the acceleration and the jerk of `status`, whose other fields are those just fetched.
void axis_limits_follow(struct watch_status *status, const struct watch_status *before,
                        const struct limit_pins *pins, const struct status_source *source);

#endif
