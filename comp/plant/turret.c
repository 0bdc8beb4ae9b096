// SPDX-License-Identifier: GPL-2.0-or-later
#include "plant/turret.h"

#include "model/base/units.h"

#define COPY_PIN(type, field, ...) tool.field = in->field;
#define SAME_PIN(type, field, ...) &&a->field == b->field

static struct plant_tool tool_in_use(const struct plant_inputs *in)
{
    for (const struct plant_tool *row = in->tools; row < in->tools + PLANT_TOOLS; row++)
        if (row->number >= 0 && row->number == in->tool_number)
            return *row;
    struct plant_tool tool = {.number = -1, .kind = in->scheme};
    if (!in->cup_in_use && in->scheme != PLANT_GENERATING)
        tool.kind = PLANT_NO_TOOL;
    PLANT_SHAPE_INPUTS(COPY_PIN)
    return tool;
}

static bool same_tool(const struct plant_tool *a, const struct plant_tool *b)
{
    return true PLANT_TOOL_INPUTS(SAME_PIN);
}

bool plant_turret_select(struct work_tool *tool, const struct plant_inputs *in)
{
    struct plant_tool pins = tool_in_use(in);
    if (same_tool(&pins, &tool->pins))
        return false;
    tool->pins = pins;
    return true;
}

struct work_tip plant_turret_tip(const struct work_tool *tool, const struct plant_inputs *in)
{
    double z_offset = tool->pins.own_offsets ? tool->pins.z_offset : in->z_tool_offset;
    double x_offset = tool->pins.own_offsets ? tool->pins.x_offset : in->x_tool_offset;
    return (struct work_tip){(in->z_pos - z_offset) * in->mm_per_unit,
                             (in->x_pos - x_offset - in->x_center) * in->mm_per_unit};
}

double plant_turret_side(const struct work_tool *tool, struct work_tip tip,
                         const struct plant_box *blank, bool idle)
{
    bool outside = tip.z > blank->high.z || fabs(tip.x) > blank->high.r;
    // A drill is the same on both sides of its point.
    if (tip.x != 0 && ((idle && outside) || tool->pins.kind == PLANT_DRILL))
        return copysign(1, tip.x);
    return tool->side;
}
