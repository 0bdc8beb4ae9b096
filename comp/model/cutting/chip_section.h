// SPDX-License-Identifier: GPL-2.0-or-later
// The part of the edge that is in the material, as a few pieces to sum over.
#ifndef CUPCUT_MODEL_CUTTING_CHIP_SECTION_H
#define CUPCUT_MODEL_CUTTING_CHIP_SECTION_H

#include "model/cutting/forces.h"

enum { MAX_ARCS = 4 };

// Turning: an arc of the edge, in mm from the tip towards the headstock.
struct arc {
    double from, to;
};

// In the sphere the one arc is always the whole band.
struct contact {
    int count;
    struct arc arcs[MAX_ARCS];
    bool too_deep; // the material stands higher than the cup's centre
    double depth;  // mm
};

// All that the loads per unit of feed depend on, the cup's and the spindle's speeds apart.
struct engagement {
    struct contact contact;
    double tip_radius;   // mm
    struct vec2 heading; // unit
};

// True if they differ by too little to show in the loads, as all along a plain cylinder.
bool engagement_is_like(const struct engagement *a, const struct engagement *b);

struct chip_section {
    int count;
    struct edge_piece pieces[MAX_ARCS * ARC_NODES];
    double length;     // mm of edge that cuts
    double top_chip;   // mm at a feed of 1 mm a turn
    double top_across; // mm per radian of the spindle
};

// `spindle` is in radians/s.
void chip_section_build(struct chip_section *cut, const struct cutter *cutter,
                        const struct engagement *engagement, double spindle);

// rolling_balance() of a sphere's whole band. `factor` is feed_factor().
double chip_section_band_balance(const struct cutter *cutter, double spindle, double factor);

// False for a graze, such as a spring pass, which may or may not turn the cup.
bool chip_section_is_firm(const struct chip_section *cut, const struct cutter *cutter);

#endif
