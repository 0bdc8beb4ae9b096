// SPDX-License-Identifier: GPL-2.0-or-later
// Joins RETRACT to the pins, the faults and the operator.
#ifndef CUPCUT_MODEL_CYCLE_BACK_OFF_H
#define CUPCUT_MODEL_CYCLE_BACK_OFF_H

#include "model/control/retract.h"
#include "model/monitor/fault_latch.h"

// All that a touch-off changes, and whose it is.
struct touch_off {
    int32_t system, tool;
    struct vec2 work, table; // machine units
};

struct back_off {
    struct retract retract;
    struct touch_off touch_off; // as last seen
    bool faulted;               // in the period before
    bool told_unready;
    int32_t notice;     // enum notice
    double notice_left; // s for which it still stands
};

struct state;

// Call once this period's faults and notice are settled.
void back_off_step(struct state *state, const struct cycle_data *cycle, const struct inputs *in,
                   struct outputs *out);

// The operator has given a reset.
static inline void back_off_reset(struct back_off *back_off)
{
    back_off->retract.due = true;
}

static inline bool back_off_holds(const struct back_off *back_off, int motion_type)
{
    return retract_holds(&back_off->retract, is_feed_move(motion_type), is_rapid_move(motion_type));
}

#endif
