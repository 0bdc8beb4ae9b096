// SPDX-License-Identifier: GPL-2.0-or-later
// The counts of every tool that has cut, with the trend of its present edge.
#ifndef CUPCUT_WEAR_TOOL_COUNTS_H
#define CUPCUT_WEAR_TOOL_COUNTS_H

#include "model/base/edge_counts.h"

enum { TREND_POINTS = 48 };

struct trend_point {
    double minutes, wear, bearing_drag;
};

struct tool_counts {
    struct edge_counts counts;
    int point_count;
    struct trend_point points[TREND_POINTS];
};

// Starts as all zeros.
struct tool_list {
    int count;
    struct tool_counts *tools; // by rising number
};

// NULL if it has none.
struct tool_counts *tool_list_find(const struct tool_list *list, int32_t tool);
// Adds one that is all zeros if it has none. That moves the others.
struct tool_counts *tool_list_take(struct tool_list *list, int32_t tool);
void tool_list_free(struct tool_list *list);

// Takes newer counts, and draws the trend on to them. False if they are the same.
bool tool_counts_update(struct tool_counts *tool, const struct edge_counts *counts);

// Where the trend stands with these counts.
struct trend_point trend_point_of(const struct edge_counts *counts);

extern const struct pin_table edge_count_fields;

#endif
