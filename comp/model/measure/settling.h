// SPDX-License-Identifier: GPL-2.0-or-later
// Under a jerk limit the axes answer the override late, and after a fall they swing below it. Their
// speed then says little of F. With no such limit `onset` is 0, and neither test holds anything up.
#ifndef CUPCUT_MODEL_MEASURE_SETTLING_H
#define CUPCUT_MODEL_MEASURE_SETTLING_H

#include "model/base/units.h"

#define CALM_BAND 0.03 // share; an S-curve's turning point stays so flat for only half the onset
// Times its lower bound that F may be, until the speed has settled. An S-curve goes on gathering
// speed long after it is told not to, so the override cannot wait to see more.
#define UNSEEN_IN_S_CURVE 20

struct feed_settling {
    double since_fall;   // s for which the override has been under what the axes may still follow
    double speed, share; // mm/s, and the override with the knob, when they were last found to move
    double calm;         // s since then
};

// Whether the axes must by now be following a fall of the override.
static inline bool settling_follows_fall(struct feed_settling *settling, bool fallen, double period,
                                         double onset)
{
    settling->since_fall = fallen ? settling->since_fall + period : 0;
    return settling->since_fall >= onset;
}

// Whether the speed belongs to this share. Both are means over `time`, and the speed may be off by
// the share `noise`.
static inline bool settling_is_over(struct feed_settling *settling, double speed, double share,
                                    double noise, double time, double onset)
{
    bool calm = fabs(speed - settling->speed) < (CALM_BAND + noise) * speed &&
                fabs(share - settling->share) < CALM_BAND * share;
    if (calm)
        settling->calm += time;
    else
        *settling = (struct feed_settling){settling->since_fall, speed, share, 0};
    return settling->calm >= onset;
}

#endif
