// SPDX-License-Identifier: GPL-2.0-or-later
// Shares the chips of one slice among pieces of the edge, for the force law.
#ifndef CUPCUT_PLANT_CHIP_H
#define CUPCUT_PLANT_CHIP_H

#include "plant/edge.h"
#include "plant/overlap.h"

// One slice as it passes the tool, before anything is taken from it.
struct plant_pass {
    const struct plant_inputs *in;
    const struct plant_outline *outline;
    const struct plant_slice *slice;
    const struct plant_overlap *overlap;
    bool two_lips;
    bool second_turn;           // the slice has passed this tool before
    struct plant_point advance; // mm that the tool has moved since then
};

// Adds to the contact's pieces, its thickest chip and its removal.
void plant_chips_measure(const struct plant_pass *pass, struct plant_contact *contact);

#endif
