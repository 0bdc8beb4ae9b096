// SPDX-License-Identifier: GPL-2.0-or-later
#include "watch/tool_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/units.h"

#define FULL_CIRCLE 360.0
#define HALF_CIRCLE 180.0
enum { LAST_SIDED_ORIENTATION = 8, LAST_ORIENTATION = 9 };

// Degrees from +Z towards +X: the side of the controlled point that the tool lies on, by Q.
static const double sides[LAST_SIDED_ORIENTATION + 1] = {
    [1] = 135, [2] = 45, [3] = 315, [4] = 225, [5] = 180, [6] = 90, [7] = 0, [8] = 270};

// I330 J30 encloses 300 degrees as written, but 60 across zero. That is meant if Q agrees.
static double back_angle_meant(const struct watch_tool *tool)
{
    double written = tool->back_angle - tool->front_angle;
    if (fabs(written) <= HALF_CIRCLE || tool->orientation < 1 ||
        tool->orientation > LAST_SIDED_ORIENTATION)
        return tool->back_angle;
    double short_way = remainder(written, FULL_CIRCLE);
    double middle = tool->front_angle + short_way / 2;
    bool agrees = cos((middle - sides[tool->orientation]) * DEGREE) > 0;
    return agrees ? tool->front_angle + short_way : tool->back_angle;
}

static const char *shape_problem(const struct watch_tool *tool)
{
    if (!isfinite(tool->diameter + tool->front_angle + tool->back_angle))
        return "D, I or J is not a number; give numbers";
    if (tool->diameter < 0)
        return "D is negative; give the diameter of the nose";
    if (tool->orientation < 0 || tool->orientation > LAST_ORIENTATION)
        return "Q is no orientation; give one from 0 to 9";
    double enclosed = fabs(back_angle_meant(tool) - tool->front_angle);
    if (enclosed == 0 && tool->front_angle != 0)
        return "I and J enclose no angle; give the directions of the two edges, as in I85 J25 Q2";
    if (enclosed >= HALF_CIRCLE)
        return "I and J enclose 180 degrees or more; give the directions of the two edges, as in "
               "I85 J25 Q2";
    return NULL;
}

static bool is_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

// A touch-off changes only the offsets, and is no reason to name a row again.
static bool has_shape(const struct watch_table *table, const struct watch_tool *tool)
{
    for (const struct watch_tool *row = table->tools; row < table->tools + table->count; row++)
        if (row->number == tool->number && row->orientation == tool->orientation &&
            is_same(row->diameter, tool->diameter) &&
            is_same(row->front_angle, tool->front_angle) &&
            is_same(row->back_angle, tool->back_angle))
            return true;
    return false;
}

static struct watch_tool validated(const struct watch_tool *row, const struct watch_table *earlier)
{
    struct watch_tool tool = *row;
    tool.back_angle = back_angle_meant(row);
    const char *problem = shape_problem(row);
    if (problem && !has_shape(earlier, row))
        fprintf(stderr,
                "cupcut watch: T%d D%g I%g J%g Q%d in the tool table: %s. Until then its shape "
                "counts as unknown\n",
                row->number, row->diameter, row->front_angle, row->back_angle, row->orientation,
                problem);
    if (problem)
        tool = (struct watch_tool){.number = row->number};
    tool.x_offset = isfinite(row->x_offset) ? row->x_offset : 0;
    tool.z_offset = isfinite(row->z_offset) ? row->z_offset : 0;
    return tool;
}

// Of two rows with one number, the first that is added counts.
static void add_row(struct watch_table *table, const struct watch_tool *row,
                    const struct watch_table *earlier)
{
    int place = table->count;
    while (place > 0 && table->tools[place - 1].number > row->number)
        place--;
    if (place > 0 && table->tools[place - 1].number == row->number)
        return;
    memmove(&table->tools[place + 1], &table->tools[place], (table->count - place) * sizeof *row);
    table->tools[place] = validated(row, earlier);
    table->count++;
}

// Row 0 is the tool in the spindle. With a random changer it is that tool's only row; otherwise it
// is a copy, which may lag, so it comes last. Only a random changer has a tool 0, and an empty
// pocket has the number -1.
void tool_table_build(struct watch_table *table, const struct watch_table *fetched,
                      const struct watch_table *earlier, bool random_changer)
{
    memset(table, 0, sizeof *table);
    for (int i = 1; i <= fetched->count; i++) {
        const struct watch_tool *row = &fetched->tools[i % fetched->count];
        if (row->number > 0 || (row->number == 0 && random_changer))
            add_row(table, row, earlier);
    }
}
