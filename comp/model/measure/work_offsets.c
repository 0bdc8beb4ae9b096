// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/measure/work_offsets.h"

#include "model/base/units.h"

#define SAME_OFFSET 0.001 // mm

void work_offsets_state(struct work_offsets *offsets, double x, double z)
{
    offsets->axis = x;
    offsets->holds_blank = true;
    offsets->last = (struct offsets_seen){.x = x, .z = z, .running = true};
}

double work_offsets_follow(struct work_offsets *offsets, struct offsets_seen now)
{
    struct offsets_seen before = offsets->last;
    offsets->last = now;
    bool x_moved = fabs(now.x - before.x) > SAME_OFFSET;
    // A second setup of one tool has the same X0. Another tool of a gang never has.
    bool other_tool = before.system != 0 && now.system != before.system && x_moved;
    // The end of a program puts G54 back and may clear G92, and neither is a touch-off.
    bool touched_off = !before.running && !now.running && now.system == before.system &&
                       (now.shifted || !before.shifted);
    bool far = fabs(now.x - offsets->axis) > LARGEST_ALLOWANCE;
    if (other_tool || far || (!now.running && (x_moved || !offsets->holds_blank)))
        offsets->axis = now.x;
    bool moves_stock = other_tool || (before.system == 0 && offsets->holds_blank && far) ||
                       (touched_off && offsets->holds_blank);
    return moves_stock ? now.z - before.z : 0;
}
