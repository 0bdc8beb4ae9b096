// SPDX-License-Identifier: GPL-2.0-or-later
// A seeded batch of like parts, turned with one edge.
#ifndef CUPCUT_WEAR_BATCH_H
#define CUPCUT_WEAR_BATCH_H

#include "rig/draw.h"

enum family {
    FAMILY_FORCE,   // MAX_FORCE rules, and the edge wears until its flank bears 150 N/mm
    FAMILY_CHIPPED, // the same load comes at once, between two parts
    FAMILY_CONTOUR, // it is there from the start, unknown, on a path that is never steady
    FAMILY_SHARP,   // MAX_FORCE rules, the edge stays sharp, and the stock varies
    FAMILY_HARD,    // the same stock, under MAX_WEAR and any limit
    FAMILY_LIFE,    // MAX_WEAR is reached late in 50 parts
    FAMILY_BROKEN,  // the edge breaks in mid-cut
    FAMILY_MISSING, // it is lost between two passes
    FAMILY_DEAD,    // the meter dies in mid-cut instead
    FAMILY_BEARING, // the bearing's drag grows from part to part until the cup stalls
    FAMILY_COUNT
};
extern const char *const family_names[FAMILY_COUNT];

struct batch {
    enum family family;
    struct plan plan;
    struct rig_job job;
    int parts;
    double length;     // mm of bar
    double scatter;    // share by which a bar's hardness may be off its batch's
    int hard_from;     // the first part of a harder batch
    double hard_by;    // and its hardness
    double first_drag; // N m, of the new bearing
    double first_bar;  // the hardness of the first part
};

void batch_draw(struct batch *batch, enum family family, int seed);
// Puts the next bar into the job. Parts count from 1.
void batch_next_bar(struct batch *batch, int part);

// By the theory: the share by which `flank` more N/mm raise the torque of the first part's cut, at
// `feed` mm a turn.
double batch_true_wear(const struct batch *batch, double feed, double flank);

#endif
