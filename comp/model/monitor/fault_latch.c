// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/fault_latch.h"

#include "model/base/units.h"

bool latch_begin(struct fault_latch *latch, const struct inputs *in)
{
    latch->rapid_held &= is_rapid_move(in->motion_type);
    // Nothing that would let a move go on takes effect before that move has ended.
    bool in_move = is_feed_move(in->motion_type) || latch->rapid_held;
    latch->in_charge = in->enable || (latch->in_charge && in_move);
    bool reset = in->reset && !latch->reset && !in_move;
    latch->reset = in->reset;
    if (reset)
        latch->fault = FAULT_NONE;
    return reset;
}

void latch_raise(struct fault_latch *latch, enum fault fault)
{
    if (latch->fault == FAULT_NONE)
        latch->fault = fault;
    if (fault == FAULT_RAPID_INTO_STOCK && latch->in_charge)
        latch->rapid_held = true;
}

void latch_finish(struct fault_latch *latch, const struct inputs *in, struct outputs *out)
{
    bool governing = latch->in_charge && is_feed_move(in->motion_type);
    out->fault = latch->fault != FAULT_NONE;
    out->fault_code = latch->fault;
    out->hold = (governing && out->fault) || latch->rapid_held;
    if (out->hold)
        out->limit = LIMIT_FAULT;
    // motion takes NaN for full speed and a negative override for "run backwards".
    out->feed_override = !governing ? 1 : out->fault ? 0 : clamp(out->feed_override, 0, 1);
    latch->override = out->feed_override;
}
