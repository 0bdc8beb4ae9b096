// SPDX-License-Identifier: GPL-2.0-or-later
// The flank's wear, as the load that it adds. Each tool number has its own.
#ifndef CUPCUT_PLANT_WEAR_H
#define CUPCUT_PLANT_WEAR_H

#include "plant/edge.h"

enum { PLANT_EDGES = 128 }; // numbers that differ by this many share one

struct plant_wear {
    bool edge_new;              // the pin in the period before
    double flanks[PLANT_EDGES]; // N/mm
};

// N/mm on the flank of the tool in use, over flank-load.
double plant_wear_of(const struct plant_wear *wear, const struct plant_inputs *in);

// `turned` is the radians by which the spindle has turned against this contact.
void plant_wear_step(struct plant_wear *wear, const struct plant_inputs *in,
                     const struct plant_contact *contact, double turned);

#endif
