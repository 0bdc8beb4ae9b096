// SPDX-License-Identifier: GPL-2.0-or-later
#include "model/monitor/tool_check.h"

#include "model/base/units.h"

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
    bool same_tool = in->tool_number == check->tool;
    bool edited = in->tool_listed && check->listed && differ(in_table, check->in_table, 0);
    check->chosen = differ(in_force, check->in_force, 0) || (check->chosen && same_tool && !edited);
    check->tool = in->tool_number;
    check->listed = in->tool_listed;
    check->in_table = in_table;
    check->in_force = in_force;
    bool deliberate = check->chosen && differ(in_force, (struct vec2){0, 0}, 0);
    check->missing_g43 = in->tool_listed && usable(in_table.axial) && usable(in_table.radial) &&
                         !deliberate && differ(in_force, in_table, WEAR_EDIT / mm_per_unit);
}
