// SPDX-License-Identifier: GPL-2.0-or-later
// Whether LinuxCNC's word on the tool can be trusted: that there is one, and that its offsets
// apply.
#ifndef CUPCUT_MODEL_MONITOR_TOOL_CHECK_H
#define CUPCUT_MODEL_MONITOR_TOOL_CHECK_H

#include "model/base/pins.h"
#include "model/base/vector.h"

struct tool_check {
    int32_t tool;
    bool listed;          // the two below are from its row of the table
    bool chosen;          // the offsets in force were given after it was loaded, or its row changed
    bool missing_g43;     // they are not its own, and no G43 chose them
    struct vec2 in_table; // machine units
    struct vec2 in_force;
};

void tool_check_step(struct tool_check *check, const struct inputs *in, double mm_per_unit);

// Machine units. Without G43 the tip is not where LinuxCNC shows it, but where the table puts it.
static inline struct vec2 tool_check_offsets(const struct tool_check *check)
{
    return check->missing_g43 ? check->in_table : check->in_force;
}

#endif
