// SPDX-License-Identifier: GPL-2.0-or-later
// The outline of each kind of tool.
#ifndef CUPCUT_PLANT_SHAPE_H
#define CUPCUT_PLANT_SHAPE_H

#include "plant/outline.h"
#include "plant/signals.h"

// All that an outline depends on besides the tool's own pins.
struct plant_stance {
    double side;  // 1 or -1: the tool is at +X or -X of the axis
    double wear;  // mm taken off all round
    double tip;   // cup: mm from the axis towards its side
    double depth; // cup: mm from the tip beyond which the edge is clear of the blank
};

struct plant_shape {
    struct plant_stance stance; // for which the outline was made
    bool made;
    struct plant_outline outline;

    int count;
    struct plant_corner corners[PLANT_MAX_CORNERS]; // too large for a realtime stack
    struct {
        double sine, rise; // rise is 1 - cosine
    } circle[PLANT_CIRCLE_SIDES / 2 + 1];
};

// Once, before any other use.
void plant_shape_start(struct plant_shape *shape);

bool plant_is_cup(const struct plant_tool *tool);

// Each fills `corners`. A cup's are from the axis at the tip's Z; the others' from the tip.
void plant_shape_cup(struct plant_shape *shape, const struct plant_tool *tool);
void plant_shape_insert(struct plant_shape *shape, const struct plant_tool *tool);
void plant_shape_blade(struct plant_shape *shape, const struct plant_tool *tool);
void plant_shape_drill(struct plant_shape *shape, const struct plant_tool *tool);

#endif
