// SPDX-License-Identifier: GPL-2.0-or-later
// The work, as slices around its axis. Each slice remembers what the edge has left of it, so the
// chip is whatever stands in the edge's way when the slice comes round again.
#ifndef CUPCUT_PLANT_WORKPIECE_H
#define CUPCUT_PLANT_WORKPIECE_H

#include "plant/edge.h"
#include "plant/overlap.h"
#include "plant/shape.h"

enum { WORK_SLICES = 24 };
// mm of radius. A solid blank is hollow by this much, since a thinner stem would break: a blade
// that is fed to the axis and no farther parts off.
#define SHAFT_CORE 0.02

// Where the tool's controlled point is, in mm: machine Z, and machine X from the axis.
struct work_tip {
    double z, x;
};

// The tool in use.
struct work_tool {
    struct plant_tool pins;
    double side;  // 1 or -1: it cuts at +X or -X of the axis
    double turns; // whole turns of the spindle since the blank was mounted
};

struct shaft {
    struct plant_box blank; // round it as it was mounted
    struct plant_slice slices[WORK_SLICES];

    // Where the tool in use stood when each slice last passed it.
    bool passed[WORK_SLICES];
    struct plant_point passed_at[WORK_SLICES];

    struct plant_shape shape;
    struct plant_outline parted; // all that lies beyond a cut that has gone right through
    struct plant_overlap overlap;
};

// A spherical seat that the edge meets all at once, and deepens.
struct seat {
    double floor[WORK_SLICES]; // mm: the lowest Z that the tip has had in each slice
};

void shaft_mount(struct shaft *shaft, const struct plant_inputs *in);
void seat_mount(struct seat *seat, const struct plant_inputs *in);

// For another tool, or another side of the axis.
void shaft_forget_tool(struct shaft *shaft);

// Both take from one slice what the edge overlaps, and say where it did so.
void shaft_cut(struct shaft *shaft, const struct plant_inputs *in, const struct work_tool *tool,
               int slice, struct work_tip tip, struct plant_contact *contact);
void seat_cut(struct seat *seat, const struct plant_inputs *in, const struct work_tool *tool,
              int slice, struct work_tip tip, struct plant_contact *contact);

#endif
