// SPDX-License-Identifier: GPL-2.0-or-later
// Latches the first fault, and decides what reaches the machine.
#ifndef CUPCUT_MODEL_MONITOR_FAULT_LATCH_H
#define CUPCUT_MODEL_MONITOR_FAULT_LATCH_H

#include "model/base/fault_codes.h"
#include "model/base/pins.h"

struct fault_latch {
    int32_t fault;   // enum fault
    bool in_charge;  // enabled, or was when this move began
    bool rapid_held; // this rapid has run into the stock
    bool reset;      // the pin in the period before
    double override; // as last put out
};

static inline bool is_feed_move(int motion_type)
{
    return motion_type == MOTION_FEED || motion_type == MOTION_ARC || motion_type == MOTION_PROBE;
}

static inline bool is_rapid_move(int motion_type)
{
    return motion_type == MOTION_RAPID || motion_type == MOTION_TOOL_CHANGE;
}

// Call first in each period. True if a reset has just counted, which clears `fault`.
bool latch_begin(struct fault_latch *latch, const struct inputs *in);

void latch_raise(struct fault_latch *latch, enum fault fault);

static inline void latch_raise_if(struct fault_latch *latch, bool condition, enum fault fault)
{
    if (condition)
        latch_raise(latch, fault);
}

// Call last, with the override and the limit that the model wants in `out`.
void latch_finish(struct fault_latch *latch, const struct inputs *in, struct outputs *out);

#endif
