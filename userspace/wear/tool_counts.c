// SPDX-License-Identifier: GPL-2.0-or-later
#include "wear/tool_counts.h"

#include <stdlib.h>
#include <string.h>

#include "model/monitor/bearing_wear.h"
#include "text/problems.h"

#define SHORTEST_STEP 0.02 // minutes between two points

#define FIELD_ROW(...) PIN_ROW(edge_counts, __VA_ARGS__)
static const struct pin_row field_rows[] = {EDGE_COUNTS(FIELD_ROW, , )};
const struct pin_table edge_count_fields = PIN_TABLE(field_rows);

struct tool_counts *tool_list_find(const struct tool_list *list, int32_t tool)
{
    for (int i = 0; i < list->count; i++)
        if (list->tools[i].counts.tool == tool)
            return &list->tools[i];
    return NULL;
}

struct tool_counts *tool_list_take(struct tool_list *list, int32_t tool)
{
    struct tool_counts *found = tool_list_find(list, tool);
    if (found)
        return found;
    list->tools = allocated(reallocarray(list->tools, list->count + 1, sizeof *list->tools));
    int place = list->count++;
    for (; place > 0 && list->tools[place - 1].counts.tool > tool; place--)
        list->tools[place] = list->tools[place - 1];
    list->tools[place] = (struct tool_counts){.counts.tool = tool};
    return &list->tools[place];
}

void tool_list_free(struct tool_list *list)
{
    free(list->tools);
    *list = (struct tool_list){0};
}

struct trend_point trend_point_of(const struct edge_counts *counts)
{
    return (struct trend_point){counts->minutes, edge_counts_wear(counts),
                                bearing_drag_ratio(counts)};
}

// Drops the point that is missed least, so that the rest stay evenly spread.
static void thin_out(struct tool_counts *tool)
{
    struct trend_point *points = tool->points;
    int closest = 1;
    for (int i = 2; i < tool->point_count - 1; i++)
        if (points[i + 1].minutes - points[i - 1].minutes <
            points[closest + 1].minutes - points[closest - 1].minutes)
            closest = i;
    tool->point_count--;
    memmove(points + closest, points + closest + 1, (tool->point_count - closest) * sizeof *points);
}

static bool are_same(const struct edge_counts *one, const struct edge_counts *other)
{
    for (int i = 0; i < edge_count_fields.count; i++)
        if (pin_get(&field_rows[i], one) != pin_get(&field_rows[i], other))
            return false;
    return true;
}

bool tool_counts_update(struct tool_counts *tool, const struct edge_counts *counts)
{
    if (are_same(&tool->counts, counts))
        return false;
    if (counts->edge != tool->counts.edge || counts->minutes < tool->counts.minutes / 2)
        tool->point_count = 0;
    tool->counts = *counts;
    double last = tool->point_count ? tool->points[tool->point_count - 1].minutes : 0;
    if (counts->minutes - last < greater(SHORTEST_STEP, counts->minutes / TREND_POINTS))
        return true;
    if (tool->point_count == TREND_POINTS)
        thin_out(tool);
    tool->points[tool->point_count++] = trend_point_of(counts);
    return true;
}
