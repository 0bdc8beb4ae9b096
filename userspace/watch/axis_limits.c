// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/axis_limits.h"

#include "model/base/units.h"

#define LEAST_JERK 1.0 // machine units/s3; LinuxCNC takes less for no limit

// 0 stands for none, and so does anything else that is no limit.
static double tighter(double one, double other)
{
    bool has_one = usable(one) && one > 0, has_other = usable(other) && other > 0;
    if (has_one && has_other)
        return lesser(one, other);
    return has_one ? one : has_other ? other : 0;
}

static double jerk_limit(double pin)
{
    return pin > LEAST_JERK ? pin : 0;
}

// G64 R switches the planner, and no pin shows that. So a jerk limit counts wherever it could.
static double path_jerk(const struct limit_pins *pins)
{
    double of_axes = tighter(jerk_limit(pins->x_jerk), jerk_limit(pins->z_jerk));
    return of_axes > 0 ? tighter(of_axes, jerk_limit(pins->path_jerk)) : 0;
}

void axis_limits_follow(struct watch_status *status, const struct watch_status *before,
                        const struct limit_pins *pins, const struct status_source *source)
{
    status->acceleration = tighter(pins->x_acceleration * source->x_program_share,
                                   pins->z_acceleration * source->z_program_share);
    status->jerk = path_jerk(pins);
    // A move keeps the limits under which it was read ahead, so higher ones wait for the run's end.
    if (before->program_running || before->mdi_running) {
        status->acceleration = tighter(status->acceleration, before->acceleration);
        status->jerk = tighter(status->jerk, before->jerk);
    }
}
