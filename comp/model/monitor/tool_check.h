// SPDX-License-Identifier: GPL-2.0-or-later
// Whether LinuxCNC's word on the tool can be trusted: that there is one, and that its offsets
// apply.
#ifndef CUPCUT_MODEL_MONITOR_TOOL_CHECK_H
#define CUPCUT_MODEL_MONITOR_TOOL_CHECK_H

#include "model/base/pins.h"
#include "model/base/vector.h"

struct tool_check {
    int32_t cut_by;       // the tool that last fed under the offsets in force
    bool have_cut;        // one has
    bool from_table;      // they are, or once were, those of the loaded tool's row
    bool missing_g43;     // they are not this tool's, and no G43 chose them for it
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
