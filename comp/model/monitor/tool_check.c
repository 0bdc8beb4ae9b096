// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/tool_check.h"

#include "model/base/units.h"
#include "model/monitor/fault_latch.h"

#define WEAR_EDIT 0.05 // mm; a row that is off by less does not matter to the load

static bool differ(struct vec2 a, struct vec2 b, double by)
{
    return fabs(a.axial - b.axial) > by || fabs(a.radial - b.radial) > by;
}

// G43.1, G43.2 and G43 with another H give other offsets than the table's on purpose. So offsets
// count as forgotten only if there are none, or if they are left over from before.
void tool_check_step(struct tool_check *check, const struct inputs *in, double mm_per_unit)
{
    struct vec2 in_force = {in->z_tool_offset, in->x_tool_offset};
    struct vec2 in_table = {in->table_z_offset, in->table_x_offset};
    if (differ(in_force, check->in_force, 0))
        check->have_cut = check->from_table = false;
    check->in_table = in_table;
    check->in_force = in_force;
    bool listed = in->tool_listed && usable(in_table.axial) && usable(in_table.radial);
    bool other = differ(in_force, in_table, WEAR_EDIT / mm_per_unit);
    check->from_table |= listed && !other;
    if (!check->have_cut && is_feed_move(in->motion_type)) {
        check->have_cut = true;
        check->cut_by = in->tool_number;
    }
    bool left_over = check->from_table || (check->have_cut && check->cut_by != in->tool_number);
    check->missing_g43 =
        listed && other && (left_over || !differ(in_force, (struct vec2){0, 0}, 0));
}
