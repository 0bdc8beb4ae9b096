// SPDX-License-Identifier: GPL-2.0-or-later
// The work, as slices around its axis. Each slice remembers what the edge has left of it, so the
// chip is whatever stands in the edge's way when the slice comes round again.
#ifndef CUPCUT_PLANT_WORKPIECE_H
#define CUPCUT_PLANT_WORKPIECE_H

#include "plant/edge.h"

#define SHAFT_PITCH 0.05 // mm between nodes along Z
enum { WORK_SLICES = 24, SHAFT_MAX_NODES = 32768, SHAFT_MAX_SWEEP = 4096 };

// Where the tip is, in mm.
struct work_tip {
    double z, radius;
};

// How far one slice stood above the edge, at a run of nodes.
struct sweep {
    double ahead; // mm from the tip to bite[0], towards the headstock
    int count;
    int bitten; // nodes with a positive bite
    float bite[SHAFT_MAX_SWEEP];
};

struct shaft {
    double face; // mm, machine Z; node i lies at face - (i + 1/2) SHAFT_PITCH
    double largest_radius;
    int node_count;
    struct sweep sweep; // too large for a realtime stack
    float radius[WORK_SLICES][SHAFT_MAX_NODES];
};

// A spherical seat that the edge meets all at once, and deepens.
struct seat {
    double floor[WORK_SLICES]; // mm: the lowest Z that the tip has had in each slice
};

void shaft_mount(struct shaft *shaft, const struct plant_inputs *in);
void seat_mount(struct seat *seat, const struct plant_inputs *in);

// Both take from one slice what the edge overlaps, and say where it did so.
void shaft_cut(struct shaft *shaft, const struct plant_inputs *in, int slice, struct work_tip tip,
               struct plant_contact *contact);
void seat_cut(struct seat *seat, const struct plant_inputs *in, int slice, struct work_tip tip,
              struct plant_contact *contact);

#endif
